#pragma once

#include "simulator/semantics/cascade.h"
#include "simulator/values/universe.h"
#include "tactics/cascades/paths.h"

namespace tlcv::cascades {

/// Whether the cascade that was cut off is shown never to end, by a closed recurrent set: some vertices, each with a
/// condition on its arguments and the state, such that
///
/// - an event that waits at the cut belongs to one, and meets its condition;
/// - an event that meets its condition issues another such event;
/// - no handler that the cascade can still reach breaks the condition of a waiting event.
///
/// The conditions are those guards of the cycle that held at the cut and that Houdini's algorithm keeps.
bool has_recurrent_set(const CascadeCut& cut, const Universe& universe, Steps& steps, Paths& paths);

}  // namespace tlcv::cascades
