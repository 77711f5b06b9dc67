#pragma once

#include <span>

#include "frontend/syntax.h"
#include "frontend/yaml.h"

/// Takes YAML nodes apart as the format expects them. `what` names the node in errors.
namespace tlcv::frontend {

constexpr std::string_view kFileKeys[] = {"import", "types", "functions", "interface", "component"};
constexpr std::string_view kInterfaceKeys[] = {"name",     "faults",      "constants",   "requires",
                                               "requests", "indications", "definitions", "properties"};
constexpr std::string_view kComponentKeys[] = {"name",       "implements", "uses",       "state",
                                               "durable",    "functions",  "procedures", "handlers",
                                               "properties", "possible",   "lemmas"};
constexpr std::string_view kLemmaKeys[] = {"claim", "by", "using", "decreases"};

/// A map with a fixed set of keys. Any other key is an error.
class Section {
 public:
  /// `span` is where a missing key is reported.
  Section(const YamlNode& node, Span span, std::string what, std::span<const std::string_view> keys,
          Problems& problems);

  const YamlEntry* find(std::string_view key) const;
  const Text& required_text(std::string_view key) const;
  /// Checks each entry of the map under a key, and goes on after an error. The name of a faulty entry is broken.
  void each_entry(std::string_view key, const std::function<void(const YamlEntry&)>& check) const;
  /// Likewise for a list of texts. One text alone counts as a list.
  void each_item(std::string_view key, const std::function<void(const Text&)>& check) const;

 private:
  const YamlNode& node_;
  Span span_;
  std::string what_;
  Problems& problems_;
  bool misspelt_ = false;
};

const Text& text_of(const YamlNode& node, const std::string& what);
/// A name that starts with a small letter.
std::string lower_name(const Text& text, const std::string& what);
/// The name of a claim or a component, which no expression mentions, so it may be any word.
std::string label(const Text& text, const std::string& what);
/// The name that a text starts with, whatever errors follow it.
std::string leading_name(const Text& text);
/// The value of an entry of `properties`, `definitions`, `functions` or `lemmas`.
Syntax expression_of(const YamlNode& node, const Text& key);

}  // namespace tlcv::frontend
