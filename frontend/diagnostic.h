#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "logic/span.h"

namespace tlcv {

enum class Severity { Error, Warning, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  Span span;  ///< with line 0 where the whole file is meant
  std::string message;
};

/// `file:line:column: error: message`, then the line and a caret. Ends in a line feed.
std::string render(const Diagnostic& diagnostic, bool colour = false);
std::string render(const std::vector<Diagnostic>& diagnostics, bool colour = false);

/// Two lines: the span's first line, cut short if it is long, and a caret below the span. Empty if it has no line.
std::string excerpt(const Span& span);

/// The text as valid UTF-8, without the characters that a terminal would act on.
std::string printable(std::string_view text);

/// "; did you mean `x`?" for the candidate nearest to a misspelt name. Empty if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace tlcv
