#pragma once

#include <vector>

#include "rules/theory.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

/// Instances of Finite that the scene violates: each puts a position below the first horizon that it does not depend
/// on, or a number below the first such ceiling. Only horizons and ceilings that are relevant count.
std::vector<Instance> unbounded_terms(Theory& theory, RelevantModel& scene);

/// The level of the first horizon that a position lies within, or else that Finite can put it below.
std::size_t horizon_over(Theory& theory, RelevantModel& scene, Term position);

}  // namespace tlcv
