#pragma once

#include <map>
#include <vector>

#include "tactics/ledger.h"
#include "tactics/mining/conjectures.h"

namespace tlcv {

/// For a goal, its milestones and their aids: those among them that its proof may lean on.
using Route = std::map<const Conjunct*, std::vector<const Conjunct*>>;

/// Empty if there are no milestones.
Route lay_route(Ledger& ledger, const Conjunct* goal, const std::vector<Milestone>& milestones);

}  // namespace tlcv
