#pragma once

#include <chrono>
#include <memory>

#include "simulator/replay/execution.h"

namespace tlcv {

/// An execution that shows the same as `execution`, with as few nodes, faults and events and as small values as a
/// bounded effort finds. The result has been replayed.
Execution shrink(const std::shared_ptr<const Component>& component, const Execution& execution,
                 std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max());

}  // namespace tlcv
