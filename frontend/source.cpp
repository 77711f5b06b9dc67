#include "frontend/source.h"

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "frontend/limits.h"
#include "frontend/problems.h"
#include "frontend/unicode.h"

namespace tlcv::frontend {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr char32_t kUndecodable = 0x110000;

[[noreturn]] void fail_file(const std::string& path, const std::string& message) {
  fail(Span{std::make_shared<const SourceFile>(SourceFile{path, ""})}, message);
}

struct WideEncoding {
  std::size_t width = 0;
  bool big_endian = false;
};

char32_t unit_at(std::string_view bytes, std::size_t offset, WideEncoding encoding) {
  if (offset + encoding.width > bytes.size()) return kUndecodable;
  char32_t unit = 0;
  for (std::size_t i = 0; i < encoding.width; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[offset + (encoding.big_endian ? i : encoding.width - 1 - i)]);
  }
  return unit;
}

/// A YAML file starts with a byte-order mark or with ASCII, so its first unit tells the encoding.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const char32_t first = unit_at(bytes, 0, encoding);
    if (first == kByteOrderMark || (first > 0 && first < 0x80)) return encoding;
  }
  return std::nullopt;
}

std::u32string decode_wide(std::string_view bytes, WideEncoding encoding) {
  const auto is_surrogate = [](char32_t unit, char32_t base) { return unit >= base && unit < base + 0x400; };
  std::u32string points;
  for (std::size_t offset = 0; offset < bytes.size(); offset += encoding.width) {
    char32_t unit = unit_at(bytes, offset, encoding);
    const char32_t low = unit_at(bytes, offset + encoding.width, encoding);
    if (is_surrogate(unit, 0xD800) && is_surrogate(low, 0xDC00)) {
      unit = 0x10000 + ((unit - 0xD800) << 10U) + (low - 0xDC00);
      offset += encoding.width;
    }
    points += is_surrogate(unit, 0xD800) || is_surrogate(unit, 0xDC00) ? kUndecodable : unit;
  }
  return points;
}

char32_t from_windows_1252(char byte) {
  // The code page differs from Latin-1 in these 32 places only.
  static constexpr std::u32string_view kFrom128 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  const auto code = static_cast<unsigned char>(byte);
  if (code < 0x80 || code >= 0xA0) return code;
  return kFrom128[code - 0x80] == U'?' ? kUndecodable : kFrom128[code - 0x80];
}

/// UTF-8, unless nothing beyond ASCII is valid as such. A mixture is damage, and reading it either way would garble it.
std::u32string decode_narrow(std::string_view bytes) {
  std::u32string points;
  bool has_utf8 = false;
  for (std::size_t offset = 0; offset < bytes.size();) {
    const CodePoint point = code_point_at(bytes, offset);
    points += point.valid ? point.value : kUndecodable;
    has_utf8 = has_utf8 || point.bytes > 1;
    offset += point.bytes;
  }
  if (!has_utf8) {
    for (std::size_t i = 0; i < bytes.size(); ++i) points[i] = from_windows_1252(bytes[i]);
  }
  return points;
}

/// Some editors show the last three as line breaks. To yaml-cpp they are none, so a comment would hide the next line.
bool is_forbidden(char32_t point) {
  return (point < ' ' && point != '\t' && point != '\n' && point != '\r') || point == 0x85 || point == 0x2028 ||
         point == 0x2029;
}

}  // namespace

std::string read_bytes(const std::string& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (error) fail_file(path, "cannot read this file: " + error.message());
  if (!std::filesystem::is_regular_file(status)) fail_file(path, "this is not a regular file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, 4096> chunk{};
  while (file && bytes.size() <= kMaxFileBytes) {
    const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get());
    if (count == 0) break;
    bytes.append(chunk.data(), count);
  }
  if (!file || std::ferror(file.get()))
    fail_file(path, "cannot read this file: " + std::generic_category().message(errno));
  return bytes;
}

Source decode(const std::string& path, std::string_view bytes) {
  if (bytes.size() > kMaxFileBytes) {
    fail_file(path, "this file is larger than the limit of " + std::to_string(kMaxFileBytes >> 20U) + " MiB");
  }
  const std::optional<WideEncoding> wide = wide_encoding(bytes);
  std::u32string points = wide ? decode_wide(bytes, *wide) : decode_narrow(bytes);
  if (points.ends_with(U'\x1A')) points.pop_back();  // DOS ends a file so

  const auto file = std::make_shared<SourceFile>(SourceFile{path, ""});
  std::optional<std::pair<std::size_t, char32_t>> first_bad;
  char32_t previous = 0;
  for (const char32_t point : points) {
    const bool skipped = (point == '\n' && previous == '\r') || (point == kByteOrderMark && file->text.empty());
    previous = point;
    if (skipped) continue;
    const bool bad = point >= kUndecodable || is_forbidden(point);
    if (bad && !first_bad) first_bad = {file->text.size(), point};
    append_utf8(file->text, bad ? kReplacement : point == '\r' ? U'\n' : point);
  }
  if (first_bad) {
    fail(whole_text(file).span(first_bad->first, first_bad->first + 1),
         is_forbidden(first_bad->second) ? "a control character (code " + std::to_string(first_bad->second) +
                                               ") cannot stand in a YAML file; remove it"
                                         : "these bytes are not valid in the file's encoding; save the file as UTF-8");
  }
  return file;
}

std::string_view line_of(std::string_view text, int line) {
  for (; line > 1; --line) {
    const std::size_t end = text.find('\n');
    text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
  }
  return text.substr(0, text.find('\n'));
}

std::vector<Position> positions_of(std::string_view text) {
  std::vector<Position> positions;
  Position next;
  for (const char byte : text) {
    if (is_continuation(byte) && !positions.empty()) {
      positions.push_back(positions.back());
      continue;
    }
    positions.push_back(next);
    next = byte == '\n' ? Position{next.line + 1, 1} : Position{next.line, next.column + 1};
  }
  positions.push_back(next);
  return positions;
}

Span Text::span(std::size_t begin, std::size_t end) const {
  const Position first = positions.at(begin);
  const Position last = end > begin ? positions.at(end - 1) : first;
  return {file, first.line, first.column, last.line, last.column + 1};
}

Text whole_text(const Source& file) { return {file, file->text, positions_of(file->text)}; }

}  // namespace tlcv::frontend
