#pragma once

#include "driver/messages.h"
#include "driver/result.h"

namespace tlcv::driver {

/// Weighs each claim's outcome against its execution and against what would make a proof empty. Sets the verdicts, and
/// adds the component's warnings and errors.
void give_verdicts(ComponentResult& result, const Audit& audit);

Diagnostic endless_cascade_error(const Component& component);

}  // namespace tlcv::driver
