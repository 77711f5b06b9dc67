#include "frontend/diagnostic.h"

#include <algorithm>
#include <cctype>

#include "frontend/source.h"
#include "frontend/unicode.h"

namespace tlcv {
namespace {

constexpr int kExcerptWidth = 120;
constexpr std::size_t kLongestSuggested = 64;

/// Edits to turn one name into the other. Swapping two neighbours is one edit, and a change of case is none.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(from[i - 1])) == std::tolower(static_cast<unsigned char>(to[j - 1]));
  };
  std::vector<std::vector<std::size_t>> cost(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      std::size_t& best = cost[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      best = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j) && same(i, j - 1)) best = std::min(best, cost[i - 2][j - 2] + 1);
    }
  }
  return cost.back().back();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const frontend::CodePoint point = frontend::code_point_at(text, offset);
    const char32_t stand_in = frontend::is_space(point.value) ? U' ' : frontend::kReplacement;
    frontend::append_utf8(result, frontend::is_control(point.value) ? stand_in : point.value);
    offset += point.bytes;
  }
  return result;
}

std::string excerpt(const Span& span) {
  if (!span.file || span.line < 1) return "";
  const std::string_view line = frontend::line_of(span.file->text, span.line);
  const int first = span.column > kExcerptWidth - 20 ? span.column - kExcerptWidth / 2 : 1;
  std::string shown = first > 1 ? "..." : "";
  std::string marks(shown.size() + std::max(span.column - first, 0), ' ');
  marks += '^';
  std::size_t offset = 0;
  for (int column = 1; offset < line.size() && column < first + kExcerptWidth; ++column) {
    const std::size_t bytes = frontend::code_point_at(line, offset).bytes;
    if (column >= first) shown += printable(line.substr(offset, bytes));
    if (column > span.column && (span.end_line > span.line || column < span.end_column)) marks += '~';
    offset += bytes;
  }
  return shown + (offset < line.size() ? "...\n" : "\n") + marks + "\n";
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  const Span& span = diagnostic.span;
  std::string place = span.file ? printable(span.file->path) : "tlcv";
  if (span.line > 0) place += ":" + std::to_string(span.line) + ":" + std::to_string(span.column);
  const auto label = [&](const std::string& word, const std::string& code) {
    const std::string head =
        colour ? "\x1b[1m" + place + ": \x1b[" + code + "m" + word + ":\x1b[0m " : place + ": " + word + ": ";
    return head + printable(diagnostic.message) + "\n" + excerpt(span);
  };
  if (diagnostic.severity == Severity::Error) return label("error", "31");
  return diagnostic.severity == Severity::Warning ? label("warning", "33") : label("note", "36");
}

std::string render(const std::vector<Diagnostic>& diagnostics, bool colour) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += render(diagnostic, colour);
  return text;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  if (name.size() > kLongestSuggested) return "";
  std::size_t too_far = (name.size() + 1) / 3 + 1;
  const std::string* nearest = nullptr;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() >= name.size() + too_far) continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance >= too_far) continue;
    too_far = distance;
    nearest = &candidate;
  }
  return nearest ? "; did you mean `" + *nearest + "`?" : "";
}

}  // namespace tlcv
