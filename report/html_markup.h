#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "driver/result.h"

namespace tlcv::html {

struct Attribute {
  const char* name;
  std::string value;
};

/// A piece of a page. A string becomes one only by being escaped, so a user's text cannot turn into markup.
class Markup {
 public:
  Markup() = default;
  Markup(std::string_view text);
  Markup(const std::string& text) : Markup(std::string_view(text)) {}
  Markup(const char* text) : Markup(std::string_view(text)) {}
  Markup(std::initializer_list<Markup> parts);

  Markup& operator+=(const Markup& more);
  bool empty() const { return html_.empty(); }
  const std::string& html() const { return html_; }

  /// Keeps the line feeds, as no other way to make markup does.
  static Markup lines(std::string_view text);

  friend Markup element(const char* tag, const std::vector<Attribute>& attributes, const Markup& content);

 private:
  std::string html_;
};

Markup element(const char* tag, const std::vector<Attribute>& attributes, const Markup& content);
Markup element(const char* tag, const Markup& content);

/// An element with just a class.
Markup styled(const char* tag, std::string style_class, const Markup& content);

/// A sentence in which `this` stands for code.
Markup prose(std::string_view sentence);

/// The label after the verdict's sign, in its colour.
Markup verdict_badge(Verdict verdict, const Markup& label);

/// The same for a claim, which is green only if its proof has no condition and is not vacuous.
Markup claim_badge(const ClaimResult& claim, const Markup& label);

/// The verdict with its condition, and whether it is vacuous.
std::string claim_standing(const ClaimResult& claim);

}  // namespace tlcv::html
