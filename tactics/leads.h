#pragma once

#include "logic/component.h"
#include "simulator/fuzz/search.h"
#include "tactics/outcome.h"

namespace tlcv {

/// What a solver's model suggests to the search for executions: its requests, its numbers, and its nodes.
Lead lead_of(const Scenario& model, const Component& component);

}  // namespace tlcv
