#include "frontend/yaml_error.h"

#include <algorithm>

#include "frontend/limits.h"
#include "frontend/problems.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

constexpr std::size_t kNowhere = std::string::npos;
constexpr const char* kUseBlock = "; write `|` after the key, and the text on the lines below it";

/// Whether the quote or bracket that starts `value` ends on its line with nothing after it, or goes on below.
enum class Ending { Clean, Trailing, Open };

Ending ending_of(std::string_view value) {
  const bool quoted = value[0] == '"' || value[0] == '\'';
  int depth = 1;
  for (std::size_t at = 1; at < value.size(); ++at) {
    if (value[0] == '"' ? value[at] == '\\' : quoted && value.substr(at, 2) == "''") {
      ++at;
    } else if (quoted ? value[at] == value[0] : value[at] == ']' || value[at] == '}') {
      --depth;
    } else if (!quoted && (value[at] == '[' || value[at] == '{')) {
      ++depth;
    }
    if (depth > 0) continue;
    const std::size_t rest = value.find_first_not_of(" \t,]}", at + 1);
    return rest == kNowhere || value[rest] == '#' ? Ending::Clean : Ending::Trailing;
  }
  return Ending::Open;
}

/// Looks at the value of a `key: value` line for what YAML reads otherwise than a formula's author does.
void blame_value(const Text& file, std::size_t start, std::string_view value) {
  const Span span = file.span(start, start + 1);
  const std::string first = ticked(value.substr(0, 1));
  if (value[0] == '"' || value[0] == '\'') {
    const Ending ending = ending_of(value);
    if (ending == Ending::Open)
      fail(span, std::string("this quote is not closed on its line; add the closing ") + value[0]);
    if (ending == Ending::Trailing) fail(span, std::string("text follows the quote that closes this one") + kUseBlock);
  } else if (value[0] == '[' || value[0] == '{') {
    if (ending_of(value) == Ending::Trailing)
      fail(span, "YAML reads a leading " + first + " as a list or a map" + kUseBlock);
  } else if (value[0] == '!') {
    fail(span, "YAML reads `!` as a tag; for a negation, write `not`");
  } else if (value[0] == '@' || value[0] == '`' || value[0] == '%') {
    fail(span, "YAML allows no value to start with " + first + kUseBlock);
  } else if (value[0] != '&') {
    value = value.substr(0, value.find(" #"));
    const std::size_t colon = value.ends_with(':') ? value.size() - 1 : value.find(": ");
    if (colon != kNowhere)
      fail(file.span(start + colon, start + colon + 1),
           std::string("YAML reads this `:` as the end of a key") + kUseBlock);
  }
}

/// Looks for what comes with pasting from a web page, and for tabs.
void blame_layout(const Text& file, std::size_t start, std::string_view line, std::size_t indent) {
  const auto blame = [&](std::size_t at, const char* message) { fail(file.span(start + at, start + at + 1), message); };
  if (line[indent] == '\t') blame(indent, "YAML allows no tab in indentation; use spaces");
  if (line.starts_with("```")) blame(0, "this is a Markdown fence, not YAML; remove the line");
  const std::size_t space = line.find("\u00A0");
  if (space != kNowhere && (space == indent || line[space - 1] == ':')) {
    blame(space, "YAML does not take a no-break space for a space; type a plain one");
  }
}

/// Blames the first line up to `offset`, outside block scalars, that shows a known mistake.
void blame_line(const Text& file, std::size_t offset) {
  const std::string_view text = file.value;
  std::size_t block_indent = kNowhere;
  for (std::size_t start = 0, end = 0; start <= offset && start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    const std::size_t indent = line.find_first_not_of(' ');
    if (line.find_first_not_of(" \t") == kNowhere || indent > block_indent || line[indent] == '#') continue;
    block_indent = kNowhere;
    blame_layout(file, start, line, indent);
    const std::size_t colon = line.find(": ");
    const std::size_t value = colon == kNowhere ? kNowhere : line.find_first_not_of(' ', colon + 1);
    if (value == kNowhere || line[value] == '#' || line.substr(0, colon).find_first_of("{[\"'") != kNowhere) continue;
    if (line[value] == '|' || line[value] == '>') {
      block_indent = indent;
    } else {
      blame_value(file, start + value, line.substr(value));
    }
  }
}

}  // namespace

void fail_yaml_syntax(const Text& file, std::size_t offset, const std::string& complaint,
                      const std::optional<Span>& open_bracket) {
  const Span span = file.span(offset, offset);
  if (complaint.find("anchor is not defined") != kNowhere) fail(span, "this alias names no anchor above it");
  blame_line(file, offset);
  if (complaint.find("in block scalar") != kNowhere)
    fail(span, "the text of a `|` or `>` block starts on the next line");
  if (open_bracket) {
    fail(*open_bracket,
         "YAML cannot find the end of this list or map; close it, and put quotes around an item that holds brackets or "
         "`: `");
  }
  if (complaint.find("illegal map value") != kNowhere) {
    fail(span,
         std::string("YAML allows no key here, so the indentation is wrong or this belongs to a text") + kUseBlock);
  }
  if (complaint.starts_with("end of"))
    fail(span, "YAML cannot place this line; indent it like the lines that it belongs with");
  fail(span, "this is not valid YAML: " + printable(complaint.substr(0, 100)));
}

void check_colon_after(const Text& file, const Span& key) {
  const auto inside = [&](Position at) {
    return std::pair(at.line, at.column) < std::pair(key.end_line, key.end_column);
  };
  const std::size_t end =
      std::partition_point(file.positions.begin(), file.positions.end(), inside) - file.positions.begin();
  const std::size_t next = file.value.find_first_not_of(" \t\n\"'", end);
  if (next == kNowhere || file.value[next] != ':')
    fail(key, "expected `key: value` here; add the colon, or indent this line further");
}

void check_directives(const Text& file) {
  const std::string_view text = file.value;
  for (std::size_t at = text.find('%'); at != kNowhere; at = text.find('%', at + 1)) {
    if ((at == 0 || text[at - 1] == '\n') && !text.substr(at).starts_with("%YAML ")) {
      fail(file.span(at, at + 1), "YAML would drop this line for its leading `%`; a comment starts with `#`");
    }
  }
}

void fail_yaml_depth(const Span& span) {
  fail(span, "lists and maps are nested deeper than the limit of " + std::to_string(kMaxYamlDepth));
}

}  // namespace tlcv::frontend
