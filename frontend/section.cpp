#include "frontend/section.h"

#include <algorithm>

#include "frontend/parser.h"
#include "frontend/unicode.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

const std::vector<YamlEntry>& entries_of(const YamlNode& node, const std::string& what) {
  if (node.kind == YamlNode::Kind::List)
    fail(node.span, what + " holds `key: value` lines, not a list; remove the dashes or brackets");
  if (node.kind == YamlNode::Kind::Scalar)
    fail(node.span, what + " holds `key: value` lines, with a space after each colon");
  return node.entries;
}

}  // namespace

Section::Section(const YamlNode& node, Span span, std::string what, std::span<const std::string_view> keys,
                 Problems& problems)
    : node_(node), span_(std::move(span)), what_(std::move(what)), problems_(problems) {
  const std::vector<std::string> known(keys.begin(), keys.end());
  for (const YamlEntry& entry : entries_of(node, what_)) {
    const std::string& key = entry.key->text.value;
    if (std::ranges::find(known, key) != known.end()) continue;
    std::string advice = suggestion(key, known);
    misspelt_ = misspelt_ || !advice.empty();
    if (advice.empty()) {
      for (const std::string& name : known) advice += (advice.empty() ? "; its keys are " : ", ") + ticked(name);
    }
    problems.error(entry.key->span, "unknown key " + ticked(key) + " in " + what_ + advice);
  }
}

const YamlEntry* Section::find(std::string_view key) const {
  for (const YamlEntry& entry : node_.entries) {
    if (entry.key->text.value == key) return &entry;
  }
  return nullptr;
}

const Text& Section::required_text(std::string_view key) const {
  const YamlEntry* entry = find(key);
  if (!entry && misspelt_) throw InputError(std::nullopt);
  if (!entry) fail(span_, what_ + " needs the key " + ticked(key));
  return text_of(*entry->value, ticked(key));
}

void Section::each_entry(std::string_view key, const std::function<void(const YamlEntry&)>& check) const {
  const YamlEntry* section = find(key);
  if (!section) return;
  problems_.attempt([&] {
    for (const YamlEntry& entry : entries_of(*section->value, ticked(key))) {
      if (!problems_.attempt([&] { check(entry); }) && key != "handlers")
        problems_.mark_broken(leading_name(entry.key->text));
    }
  });
}

void Section::each_item(std::string_view key, const std::function<void(const Text&)>& check) const {
  const YamlEntry* section = find(key);
  if (!section) return;
  const YamlRef& list = section->value;
  if (list->kind == YamlNode::Kind::Map)
    return problems_.error(list->span, ticked(key) + " holds a list, with `- ` before each item");
  for (const YamlRef& item : list->kind == YamlNode::Kind::Scalar ? std::vector{list} : list->items) {
    if (!problems_.attempt([&] { check(text_of(*item, "an item of " + ticked(key))); })) {
      problems_.mark_broken(leading_name(item->text));
    }
  }
}

const Text& text_of(const YamlNode& node, const std::string& what) {
  if (node.kind == YamlNode::Kind::Scalar) return node.text;
  if (node.kind == YamlNode::Kind::Empty) fail(node.span, what + " is empty");
  const bool is_map = node.kind == YamlNode::Kind::Map;
  const std::string cause =
      node.flow ? (is_map ? "the leading `{`" : "the leading `[`") : (is_map ? "a `:`" : "the leading `-`");
  fail(node.span, what + " must be text, but " + cause + " makes YAML read it as a " + (is_map ? "map" : "list") +
                      "; put it in quotes, or write it as a `|` block");
}

std::string lower_name(const Text& text, const std::string& what) {
  return parse_all(text,
                   [&](Tokens& tokens) { return tokens.expect(Token::Kind::LowerName, "the name of " + what).text; });
}

std::string leading_name(const Text& text) {
  std::size_t end = 0;
  while (is_name_part(code_point_at(text.value, end).value)) end += code_point_at(text.value, end).bytes;
  return text.value.substr(0, end);
}

std::string label(const Text& text, const std::string& what) {
  std::size_t end = 0;
  for (CodePoint point;
       point = code_point_at(text.value, end), is_name_part(point.value) || (point.value == '-' && end > 0);) {
    end += point.bytes;
  }
  if (end == 0 || end < text.value.size())
    fail(text.span(end, end), "the name of " + what + " is one word of letters, digits, `_` and `-`");
  return text.value;
}

Syntax expression_of(const YamlNode& node, const Text& key) {
  const std::string what = ticked(key.value);
  Tokens tokens(text_of(node, what));
  if (tokens.at(Token::Kind::End)) fail(key.span(), what + " is empty");
  Syntax syntax = parse_expression(tokens);
  if (!tokens.at(Token::Kind::End)) tokens.fail_expected("an operator or the end of the text");
  return syntax;
}

}  // namespace tlcv::frontend
