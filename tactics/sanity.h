#pragma once

#include <string>
#include <vector>

#include "tactics/strategy.h"

namespace tlcv {

// Checks that a success does not stand on empty grounds. Each is a short search, so it may miss; what it finds is
// proved.

/// Whether the claim has premises that never hold.
bool is_vacuous(Strategy& strategy, const Claim& claim, Deadline deadline);
/// Lowered properties that together allow no execution.
std::vector<std::string> contradictory_properties(Ledger& ledger, Deadline deadline);
/// The handlers that never run.
std::vector<int> unreachable_handlers(Ledger& ledger, Deadline deadline);

}  // namespace tlcv
