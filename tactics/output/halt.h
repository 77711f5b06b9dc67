#pragma once

#include "tactics/engine/safety.h"

namespace tlcv {

/// Gives the failure of a claim of liveness the step at which its chain of events halts, and the steps that are proved.
/// The models that it had become leads. It changes nothing if the chain has not been seen to halt.
void explain_halt(SafetyEngine& engine, const Claim& claim, Outcome& failure);

/// Likewise for a lemma whose rank is not shown to fall: a step that raises the rank, if there is one.
void explain_rank(const Component& component, const ProverOptions& options, const Claim& lemma, Deadline deadline,
                  Outcome& failure);

}  // namespace tlcv
