#pragma once

#include <string>
#include <vector>

#include "logic/span.h"

namespace tlcv {

enum class Severity { Error, Warning, Note };

struct Diagnostic {
  Severity severity = Severity::Error;
  Span span;  ///< with line 0 where the whole file is meant
  std::string message;
};

bool has_error(const std::vector<Diagnostic>& diagnostics);

/// `file:line:column`, or as much of it as the span has.
std::string location(const Span& span);

/// `file:line:column: error: message`, then the line and a caret. Ends in a line feed.
std::string render(const Diagnostic& diagnostic, bool colour = false);
std::string render(const std::vector<Diagnostic>& diagnostics, bool colour = false);

/// Two lines: the span's first line, cut short if it is long, and a caret below the span. Empty if it has no line.
std::string excerpt(const Span& span);

}  // namespace tlcv
