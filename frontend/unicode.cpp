#include "frontend/unicode.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

namespace tlcv::frontend {
namespace {

bool within(char32_t value, std::initializer_list<std::pair<char32_t, char32_t>> ranges) {
  return std::any_of(ranges.begin(), ranges.end(),
                     [&](const auto& range) { return value >= range.first && value <= range.second; });
}

}  // namespace

CodePoint code_point_at(std::string_view text, std::size_t offset) {
  if (offset >= text.size()) return {};
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) return {lead, 1};
  const CodePoint invalid{kReplacement, 1, false};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || offset + bytes > text.size()) return invalid;
  char32_t value = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(offset + 1, bytes - 1)) {
    if (!is_continuation(byte)) return invalid;
    value = value << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const char32_t least = bytes == 4 ? 0x10000 : bytes == 3 ? 0x800 : 0x80;
  if (value < least || value > 0x10FFFF || within(value, {{0xD800, 0xDFFF}})) return invalid;
  return {value, bytes};
}

void append_utf8(std::string& text, char32_t value) {
  const unsigned tail = value < 0x80 ? 0 : value < 0x800 ? 1 : value < 0x10000 ? 2 : 3;
  const unsigned marker = tail == 0 ? 0 : 0xFF80U >> tail;
  text += static_cast<char>(marker | value >> (6 * tail));
  for (unsigned left = tail; left-- > 0;) text += static_cast<char>(0x80U | (value >> (6 * left) & 0x3FU));
}

bool is_upper(char32_t value) {
  // Latin Extended-A pairs each capital with its small letter, and changes step twice.
  if (within(value, {{0x100, 0x137}, {0x14A, 0x178}})) return value % 2 == 0;
  if (within(value, {{0x139, 0x148}, {0x179, 0x17E}})) return value % 2 == 1;
  return within(value, {{'A', 'Z'}, {0xC0, 0xD6}, {0xD8, 0xDE}, {0x391, 0x3A9}, {0x400, 0x42F}});
}

bool is_lower(char32_t value) {
  return within(value, {{'a', 'z'}, {0xDF, 0xF6}, {0xF8, 0x17F}, {0x3AC, 0x3CE}, {0x430, 0x45F}}) && !is_upper(value);
}

bool is_name_part(char32_t value) {
  if (value < 0xC0) return is_upper(value) || is_lower(value) || is_digit(value) || value == '_';
  // All but the blocks of symbols, punctuation, spaces and private use.
  return value != 0x61C && within(value, {{0xC0, 0xD6},
                                          {0xD8, 0xF6},
                                          {0xF8, 0x1FFF},
                                          {0x2080, 0x2089},
                                          {0x2C00, 0x2DFF},
                                          {0x3005, 0x3007},
                                          {0x3040, 0xD7FF},
                                          {0xF900, 0xFDFF},
                                          {0xFE70, 0xFEFC},
                                          {0xFF66, 0xFFDC},
                                          {0x10000, 0x1EFFF},
                                          {0x20000, 0x3FFFF}});
}

bool is_space(char32_t value) {
  return within(value, {{'\t', '\n'}, {' ', ' '}, {0xA0, 0xA0}, {0x2000, 0x200A}, {0x202F, 0x202F}, {0x3000, 0x3000}});
}

bool is_control(char32_t value) {
  return within(value, {{0, 0x1F}, {0x7F, 0x9F}, {0x61C, 0x61C}, {0x200E, 0x200F}, {0x2028, 0x202E}, {0x2066, 0x2069}});
}

}  // namespace tlcv::frontend
