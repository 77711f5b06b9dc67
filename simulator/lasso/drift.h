#pragma once

#include <optional>
#include <span>
#include <vector>

#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// A loop that goes on for ever while numbers rise and sets grow, in the symbolic values of `linear.h`.
struct DriftingLoop {
  Snapshot start;
  /// They lead from the start of any turn to that of the next. One whose message mentions `old` is taken once for each
  /// earlier turn.
  std::vector<Step> steps;
  Drift drift;
};

/// Shows by induction on the turn that `steps`, which the semantics allows from `start` to `end` in whole rounds after
/// GST, are the first turn of a drifting loop. `earlier` is from one turn before, and only guides a guess.
/// Empty if the argument does not go through.
std::optional<DriftingLoop> establish_drift(const std::shared_ptr<const Stack>& stack, const Setting& setting,
                                            const Snapshot& earlier, const Snapshot& start, const Snapshot& end,
                                            std::span<const Step> steps);

}  // namespace tlcv::sim
