#pragma once

#include <string>

#include "simulator/replay/execution.h"

namespace tlcv {

/// The execution in a saved file: an execution by itself, a claim of a JSON report, or a whole report. Of a report's
/// executions of `component`, it is the only one, or else that of `claim`. Throws `SimulationError`, which says what
/// there is to choose from.
Execution saved_execution(const std::string& text, const std::string& component, const std::string& claim);

}  // namespace tlcv
