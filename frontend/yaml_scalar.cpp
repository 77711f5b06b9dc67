#include "frontend/yaml_scalar.h"

#include <algorithm>

#include "frontend/problems.h"
#include "frontend/unicode.h"

namespace tlcv::frontend {
namespace {

constexpr std::string_view kBlanks = " \t\n";

bool is_blank(char byte) { return kBlanks.find(byte) != std::string_view::npos; }

std::size_t closing_quote(const Text& file, std::size_t opening) {
  const std::string& text = file.value;
  const char quote = text[opening];
  for (std::size_t at = opening + 1; at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : text.compare(at, 2, "''") == 0) {
      ++at;
    } else if (text[at] == quote) {
      return at;
    }
  }
  fail(file.span(opening, opening + 1), std::string("this quote is never closed; add the closing ") + quote);
}

/// The bytes that stand in the file for the character at `at`, and whether it is white space.
std::pair<std::size_t, bool> written_character(const std::string& text, std::size_t at, char style) {
  if (style == '\'' && text[at] == '\'') return {2, false};
  if (style != '"' || text[at] != '\\') return {code_point_at(text, at).bytes, is_blank(text[at])};
  const char escape = text[at + 1];
  const std::size_t digits = escape == 'x' ? 2 : escape == 'u' ? 4 : escape == 'U' ? 8 : 0;
  if (digits == 0) return {2, is_blank(escape) || escape == 'n' || escape == 't'};
  const unsigned long code = std::strtoul(text.substr(at + 2, digits).c_str(), nullptr, 16);
  return {2 + digits, code < 0x80 && is_blank(static_cast<char>(code))};
}

}  // namespace

std::size_t skip_node_properties(const Text& file, std::size_t offset, bool tagged) {
  const std::string& text = file.value;
  for (bool anchored = false; (text[offset] == '&' && !anchored) || (text[offset] == '!' && tagged);) {
    const std::size_t end = std::min(text.find_first_of(" \t\n,[]{}", offset), text.size());
    const std::string word = text.substr(offset, end - offset);
    if (word[0] == '&') {
      anchored = true;
    } else if (word != "!!str" && word != "!!seq" && word != "!!map" && word != "!!merge") {
      fail(file.span(offset, end),
           "YAML reads " + ticked(word) + " as a tag and drops it; for a negation, write `not`");
    }
    offset = std::min(text.find_first_not_of(kBlanks, end), text.size());
    while (text[offset] == '#') {
      offset = std::min(text.find_first_not_of(kBlanks, text.find('\n', offset)), text.size());
    }
  }
  return offset;
}

// Quoting and folding change only white space and escapes, so all other characters pair off in order.
Text locate_scalar(const Text& file, std::size_t offset, const std::string& value) {
  const std::string& text = file.value;
  const char style = text[offset];
  Text result{file.file, value, {}, style == '>'};
  std::size_t at = offset;
  std::size_t end = text.size();
  if (style == '"' || style == '\'') end = closing_quote(file, at++);
  if (style == '|' || style == '>') at = std::min(text.find('\n', at), end);
  Position after = file.positions[offset];
  while (result.positions.size() < value.size()) {
    const std::size_t index = result.positions.size();
    if (is_blank(value[index]) || at >= end) {
      result.positions.push_back(after);
      continue;
    }
    const auto [bytes, blank] = written_character(text, at, style);
    if (!blank) {
      result.positions.resize(index + code_point_at(value, index).bytes, file.positions[at]);
      after = file.positions[std::min(at + bytes, end)];
    }
    at += bytes;
  }
  result.positions.push_back(after);
  return result;
}

}  // namespace tlcv::frontend
