#include "report/page.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

#include "frontend/unicode.h"
#include "frontend/wording.h"
#include "logic/print.h"

namespace tlcv {
namespace {

/// A longer cell pushes the rest of its own row to the right, and no other.
constexpr std::size_t kWidestColumn = 56;

const char* escape_code(Tone tone) {
  switch (tone) {
    case Tone::Strong: return "\033[1m";
    case Tone::Faint: return "\033[2m";
    case Tone::Good: return "\033[32m";
    case Tone::Bad: return "\033[1;31m";
    case Tone::Doubtful: return "\033[1;33m";
    case Tone::Plain: break;
  }
  return "";
}

std::size_t code_points(const std::string& text) {
  return text.size() - std::ranges::count_if(text, frontend::is_continuation);
}

}  // namespace

Tone tone_of(Verdict verdict) {
  if (verdict == Verdict::Proved || verdict == Verdict::Held) return Tone::Good;
  return verdict == Verdict::Refuted ? Tone::Bad : Tone::Doubtful;
}

void Page::line(int indent, const Row& pieces) {
  text_.append(indent, ' ');
  for (const Piece& piece : pieces) {
    const bool coloured = colour_ && piece.tone != Tone::Plain && !piece.text.empty();
    text_ += coloured ? escape_code(piece.tone) + printable(piece.text) + "\033[0m" : printable(piece.text);
  }
  while (text_.ends_with(' ')) text_.pop_back();
  text_ += '\n';
}

void Page::lines(int indent, const std::string& text) {
  std::istringstream stream(text);
  for (std::string next; std::getline(stream, next);) line(indent, {next});
}

void Page::table(int indent, std::vector<Row> rows) {
  std::vector<std::size_t> widths;
  for (Row& row : rows) {
    while (!row.empty() && row.back().text.empty()) row.pop_back();
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t column = 0; column + 1 < row.size(); ++column) {
      const std::size_t width = code_points(row[column].text);
      if (width <= kWidestColumn) widths[column] = std::max(widths[column], width);
    }
  }
  for (const Row& row : rows) {
    Row padded;
    for (std::size_t column = 0; column < row.size(); ++column) {
      const std::size_t width = code_points(row[column].text);
      const std::size_t wanted = std::max(widths[column], width);
      padded.push_back(row[column]);
      if (wanted > 0) padded.emplace_back(std::string(wanted - width + 2, ' '));
    }
    line(indent, padded);
  }
}

std::string faults_remark(const Interface& interface) {
  return interface.faults == Faults() ? "" : " under faults: " + to_string(interface.faults);
}

std::string interface_title(const Interface& interface) {
  std::vector<std::string> arguments;
  for (const Type& type : interface.type_arguments) arguments.push_back(to_string(type));
  return arguments.empty() ? interface.name : fmt::format("{}<{}>", interface.name, fmt::join(arguments, ", "));
}

}  // namespace tlcv
