#pragma once

#include <vector>

#include "simulator/monitor/plan.h"

namespace tlcv::sim::indexed {

/// Plans the search for a counterexample so that events supply its positions and values wherever they can, and so that
/// it starts from its last event. A trace has a counterexample just if one of the queries finds one.
std::vector<Query> plan_by_events(Translation translation);

}  // namespace tlcv::sim::indexed
