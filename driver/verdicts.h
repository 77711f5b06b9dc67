#pragma once

#include "driver/messages.h"
#include "driver/result.h"

namespace tlcv::driver {

/// Weighs each claim's outcome against its execution and against what would make a proof empty. Sets the verdicts, and
/// adds the component's warnings and errors.
void give_verdicts(ComponentResult& result, const Audit& audit);

/// Fails the run for something that is wrong with tlcv, and not with the user's files.
void report_internal_fault(ComponentResult& result, const Span& span, const std::string& what);

Diagnostic endless_cascade_error(const Component& component);

}  // namespace tlcv::driver
