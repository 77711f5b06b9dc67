#pragma once

#include <vector>

#include "rules/theory.h"
#include "tactics/search/problem.h"
#include "tactics/search/scene.h"

namespace tlcv {

// Candidates that are likely to be satisfied along with others. Any that are not come up again in the next scene.

/// Of the conflicts between pairs of positions from `first` on, keeps the closest for each term.
void thin_out(Scene& scene, std::vector<Candidate>& candidates, std::size_t first);

/// Keeps one of the instances that ask for the same thing.
void drop_rivals(Theory& theory, Scene& scene, std::vector<Candidate>& candidates);

}  // namespace tlcv
