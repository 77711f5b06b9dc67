#pragma once

#include <vector>

#include "logic/component.h"

namespace tlcv {

/// Puts first the claims that speak most of what the goal does. A field, an event or a constructor counts for less the
/// more claims mention it.
void sort_by_relevance(const Claim& goal, std::vector<const Claim*>& claims);

}  // namespace tlcv
