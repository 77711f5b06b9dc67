#pragma once

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "frontend/load.h"
#include "tests/frontend/round_trip.h"

/// What must hold of any input, beside the absence of crashes.
namespace tlcv::fuzz {

inline void require(bool holds, const std::string& complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", complaint.c_str());
  std::abort();
}

inline void check_diagnostics(const std::vector<Diagnostic>& diagnostics, bool accepted) {
  require(has_error(diagnostics) != accepted, "an input is refused exactly if it has an error");
  for (const Diagnostic& diagnostic : diagnostics) {
    const Span& span = diagnostic.span;
    const std::string shown = render(diagnostic);
    require(span.file && span.line <= std::ranges::count(span.file->text, '\n') + 1, "outside the file: " + shown);
    require(shown.size() < 3000 && shown.find('\x1b') == std::string::npos, "unfit for a terminal: " + shown);
  }
}

inline void check_round_trip(const Component& component, const ExprRef& formula) {
  const std::string fault = testing::round_trip_fault(component, formula);
  // A type annotation can take an assertion just past a limit.
  require(fault.empty() || fault.find("the limit") != std::string::npos, fault);
}

}  // namespace tlcv::fuzz
