#pragma once

#include <optional>

#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// Guesses how three snapshots, a turn apart, go on: a symbolic snapshot that is `start` in turn 0 and `end` in turn 1.
/// Only the sets that grow need `earlier`. Empty if they follow no pattern. May throw `Unclear`.
std::optional<Snapshot> extrapolate(const Stack& stack, const Snapshot& earlier, const Snapshot& start,
                                    const Snapshot& end);

}  // namespace tlcv::sim
