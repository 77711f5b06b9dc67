#pragma once

#include <map>
#include <optional>
#include <string>

#include "driver/messages.h"
#include "driver/result.h"
#include "tactics/cascades/cascades.h"

namespace tlcv::driver {

/// What is known of the grounds that a component's proofs stand on.
struct Grounds {
  std::optional<std::string> no_constants;  ///< why no values were found that meet the conditions
  /// It stays as the graph of events left it, unless a worker shows that cascades end.
  std::optional<OpenCascade> open_cascade;
  std::string cascade_failure;  ///< why that worker did not finish
  Audit audit;
  std::map<std::string, Vacuity> vacuous;
};

/// Weighs each claim's outcome against its execution and against what would make a proof empty. Sets the verdicts, and
/// adds the component's warnings and errors.
void give_verdicts(ComponentResult& result, const Grounds& grounds);

/// Completes the verdicts of one component from the final ones of its subcomponents. A proof assumes what the
/// properties that it cites assume, and a subcomponent is not at fault for properties that are proved of it.
void add_verdicts_of_subcomponents(RunResult& run, std::size_t component);

/// Fails the run for something that is wrong with tlcv, and not with the user's files.
void report_internal_fault(ComponentResult& result, const Span& span, const std::string& what);

Diagnostic endless_cascade_error(const Component& component);

}  // namespace tlcv::driver
