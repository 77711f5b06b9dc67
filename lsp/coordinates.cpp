#include "lsp/coordinates.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>

#include "frontend/unicode.h"

namespace tlcv::lsp {
namespace {

using frontend::code_point_at;
using frontend::CodePoint;

constexpr std::string_view kFileScheme = "file:";

int units_of(CodePoint point) { return point.value > 0xFFFF ? 2 : 1; }

std::size_t start_of_name(std::string_view line, std::size_t end) {
  while (end > 0) {
    std::size_t previous = end - 1;
    while (previous > 0 && frontend::is_continuation(line[previous])) --previous;
    if (!frontend::is_name_part(code_point_at(line, previous).value)) break;
    end = previous;
  }
  return end;
}

}  // namespace

std::string path_of_uri(const std::string& uri) {
  std::string path;
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  if (!std::ranges::equal(uri.substr(0, kFileScheme.size()), kFileScheme, {}, lower)) {
    std::ranges::replace_copy(uri, std::back_inserter(path), '/', '_');
    return path;
  }
  // The host may be left out with its slashes, as in `file:/path`.
  const bool has_host = uri.compare(kFileScheme.size(), 2, "//") == 0;
  for (std::size_t at = has_host ? uri.find('/', kFileScheme.size() + 2) : kFileScheme.size(); at < uri.size(); ++at) {
    unsigned char byte = 0;
    const bool escaped = uri[at] == '%' && at + 2 < uri.size() &&
                         std::from_chars(&uri[at + 1], &uri[at + 3], byte, 16).ptr == &uri[at + 3];
    path += escaped ? static_cast<char>(byte) : uri[at];
    if (escaped) at += 2;
  }
  return path;
}

std::string uri_of_path(const std::string& path) {
  std::string uri = std::string(kFileScheme) + "//";
  for (const unsigned char byte : std::filesystem::absolute(path).lexically_normal().string()) {
    const bool plain =
        std::isalnum(byte) || std::string_view("/-._~").find(static_cast<char>(byte)) != std::string_view::npos;
    uri += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

int units_before(std::string_view text, Position position) {
  const std::string_view line = frontend::line_of(text, position.line);
  int units = 0;
  for (std::size_t at = 0; at < line.size() && position.column > 1; --position.column) {
    units += units_of(code_point_at(line, at));
    at += code_point_at(line, at).bytes;
  }
  return units;
}

Cursor cursor_at(std::string_view text, int line, int units) {
  Cursor cursor{{std::clamp(line, 0, static_cast<int>(text.size())) + 1, 1}};
  const std::string_view content = frontend::line_of(text, cursor.position.line);
  std::size_t end = 0;
  for (; end < content.size() && units > 0; ++cursor.position.column) {
    units -= units_of(code_point_at(content, end));
    end += code_point_at(content, end).bytes;
  }
  const std::size_t start = start_of_name(content, end);
  while (frontend::is_name_part(code_point_at(content, end).value)) end += code_point_at(content, end).bytes;
  cursor.before = content.substr(0, start);
  cursor.word = content.substr(start, end - start);
  if (cursor.before.ends_with('.')) {
    const std::size_t first = start_of_name(content, start - 1);
    cursor.qualifier = content.substr(first, start - 1 - first);
  }
  return cursor;
}

bool covers(const Span& span, Position position) {
  const std::pair place(position.line, position.column);
  return std::pair(span.line, span.column) <= place && place <= std::pair(span.end_line, span.end_column);
}

}  // namespace tlcv::lsp
