#pragma once

#include <vector>

#include "rules/theory.h"
#include "tactics/instantiate/problem.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

// Candidates that are likely to be satisfied along with others. Any that are not come up again in the next scene.

/// Of the conflicts between pairs of positions from `first` on, keeps the closest for each term.
void thin_out(RelevantModel& scene, std::vector<Candidate>& candidates, std::size_t first);

/// Keeps one of the instances that ask for the same thing.
void drop_rivals(Theory& theory, RelevantModel& scene, std::vector<Candidate>& candidates);

}  // namespace tlcv
