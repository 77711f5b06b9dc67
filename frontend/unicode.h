#pragma once

#include <string>
#include <string_view>

namespace tlcv::frontend {

constexpr char32_t kReplacement = 0xFFFD;

struct CodePoint {
  char32_t value = 0;
  std::size_t bytes = 0;
  bool valid = true;
};

/// The character that starts at a byte. Invalid UTF-8 reads as `kReplacement`, one byte long; the end reads as 0.
CodePoint code_point_at(std::string_view text, std::size_t offset);
void append_utf8(std::string& text, char32_t value);
inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// Case is known for the Latin, Greek and Cyrillic alphabets.
bool is_upper(char32_t value);
bool is_lower(char32_t value);
inline bool is_digit(char32_t value) { return value >= '0' && value <= '9'; }
/// A letter of any script, an accent, a digit or `_`.
bool is_name_part(char32_t value);
bool is_space(char32_t value);
/// Whether a terminal would act on it, or reorder the line for it.
bool is_control(char32_t value);

}  // namespace tlcv::frontend
