#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "driver/findings.h"
#include "driver/result.h"
#include "simulator/fuzz/search.h"

namespace tlcv {

// Both throw `SimulationError` if the component's stack cannot be run.

/// Judges the component's claims on `runs` executions, or on fewer if all are refuted or a cascade does not end.
RunResult simulate(const std::shared_ptr<const Component>& component, const SearchOptions& options, std::uint64_t runs,
                   const SimulationLimits& limits = {});

/// Judges them on one execution. Throws `SimulationError` if the semantics does not allow it.
RunResult simulate(const std::shared_ptr<const Component>& component, const Execution& execution,
                   const SimulationLimits& limits = {});

}  // namespace tlcv
