#pragma once

#include "simulator/lasso/run.h"

namespace tlcv::sim {

/// The envelope that the delivery names. An edit to a schedule shifts sequence numbers, so if that was never sent, one
/// on the same way, not yet delivered, that differs in at most `tolerance` places. Null if there is none.
const Network::Entry* closest_entry(const Machine& machine, const Step& step, int tolerance);

/// Follows an edited schedule as closely as the semantics allows. It passes over steps that are not allowed, and adds
/// those that a round lacks. The steps of a loop are repeated until they close one, if they do.
Run repair(const std::shared_ptr<const Stack>& stack, const Schedule& draft, int tolerance,
           int cascade_limit = Machine::kCascadeLimit);

}  // namespace tlcv::sim
