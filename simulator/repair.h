#pragma once

#include "simulator/run.h"

namespace tlcv::sim {

/// Follows an edited schedule as closely as the semantics allows. It passes over steps that are not allowed, and adds
/// those that a round lacks. An edit shifts sequence numbers, so in place of a message that was never sent it delivers
/// one that differs in at most `tolerance` places. The steps of a loop are repeated until they close one, if they do.
Run repair(const std::shared_ptr<const Stack>& stack, const Schedule& draft, int tolerance);

}  // namespace tlcv::sim
