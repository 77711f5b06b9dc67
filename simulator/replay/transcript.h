#pragma once

#include <string>

#include "simulator/replay/execution.h"
#include "simulator/semantics/schedule.h"

namespace tlcv::sim {

Execution to_execution(const Stack& stack, const Schedule& schedule, const std::string& claim);

/// Throws `SimulationError` where a name or a value does not fit the stack.
Schedule to_schedule(const Stack& stack, const Execution& execution);

}  // namespace tlcv::sim
