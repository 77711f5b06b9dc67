#pragma once

#include <string>

#include "logic/syntax.h"

namespace tlcv {

/// Whether the claim's `by` leaves it to the temporal engine.
bool may_chain(const Claim& claim);
/// Whether the claim's `using` lets a proof cite this lemma or lowered property.
bool may_cite(const Claim& claim, const std::string& name);

}  // namespace tlcv
