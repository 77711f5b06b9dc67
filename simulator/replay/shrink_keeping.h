#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// As `shrink`, for a schedule that shows no fault. What it keeps is that the machine ends up as `wanted`.
Schedule shrink_keeping(const std::shared_ptr<const Stack>& stack, const Schedule& schedule,
                        const std::function<bool(const Machine&)>& wanted,
                        std::chrono::steady_clock::time_point deadline);

}  // namespace tlcv::sim
