#pragma once

#include <vector>

#include "simulator/replay/view.h"

namespace tlcv::sim {

/// For a view that is complete but for these.
std::vector<ShownStretch> find_stretches(const ExecutionView& view);

}  // namespace tlcv::sim
