#pragma once

#include <vector>

#include "tactics/progress/blockage.h"

namespace tlcv::progress {

struct Losses {
  bool has_held = false;                 ///< the guard, but for its threshold, so that nothing need make it hold
  bool is_near = false;                  ///< all of that is known to have held at once, or holds
  std::vector<FieldAt> conditions = {};  ///< what lets the runs that end it do so
};

/// What a guard needs may have held before. Then it holds from there on, or some run is the first to end it: the case
/// split of UNITY's `unless`. This takes that run.
Losses trace_losses(Survey& survey, const Blockage& blockage);

}  // namespace tlcv::progress
