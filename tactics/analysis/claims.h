#pragma once

#include <string>

#include "logic/component.h"

namespace tlcv {

/// Whether some part of the assertion, where that has the given truth value, says that something will happen.
bool promises(const Expr& expr, bool positive);
/// Whether its conclusion does.
bool is_liveness(const Expr& assertion);

/// Whether the claim's `by` leaves it to the temporal engine.
bool may_chain(const Claim& claim);
/// Whether the claim's `using` lets a proof cite this lemma or lowered property.
bool may_cite(const Claim& claim, const std::string& name);

}  // namespace tlcv
