#include "frontend/diagnostic.h"

#include <algorithm>

#include "frontend/source.h"
#include "frontend/unicode.h"
#include "frontend/wording.h"

namespace tlcv {
namespace {

constexpr int kExcerptWidth = 120;

}  // namespace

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

bool has_error(const std::vector<Diagnostic>& diagnostics) {
  return std::ranges::count(diagnostics, Severity::Error, &Diagnostic::severity) > 0;
}

std::string location(const Span& span) {
  if (!span.file) return "tlcv";
  if (span.line == 0) return span.file->path;
  return span.file->path + ":" + std::to_string(span.line) + ":" + std::to_string(span.column);
}

std::string render(const Diagnostic& diagnostic, bool colour) {
  const Span& span = diagnostic.span;
  const std::string place = printable(location(span));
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

}  // namespace tlcv
