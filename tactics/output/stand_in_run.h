#pragma once

#include <optional>

#include "encoder/solver.h"
#include "tactics/candidates/evidence.h"
#include "tactics/outcome.h"

namespace tlcv {

/// A short run that violates the claim and keeps the properties of the used interfaces, if one of the samples gives
/// one. No proof from those interfaces then exists.
std::optional<Scenario> find_stand_in_run(infer::Evidence& evidence, const Claim& claim, Deadline deadline);

}  // namespace tlcv
