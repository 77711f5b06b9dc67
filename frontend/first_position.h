#pragma once

#include <vector>

#include "frontend/diagnostic.h"
#include "frontend/module.h"

namespace tlcv {

// A claim is read at the first position, where nothing has happened. So `p.x < 3` is no invariant.

/// An assertion about the first position alone that implies the claim: the claim, with the worst assumed of each
/// operator that looks ahead. Null unless the claim has an event or a field outside all of those.
ExprRef first_position_part(const ExprRef& claim);

/// Says that the claim is about the first position only, and offers its form with `always`.
Diagnostic first_position_warning(const Claim& claim);

/// For each of the file's own claims that has this shape, as far as can be told without a solver.
std::vector<Diagnostic> first_position_warnings(const Module& module);

}  // namespace tlcv
