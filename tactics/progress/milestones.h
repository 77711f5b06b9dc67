#pragma once

#include <optional>
#include <vector>

#include "tactics/progress/survey.h"

namespace tlcv::progress {

/// An output on the way to a goal. It cuts the claim's proof into the part before it and the part after.
struct Milestone {
  ExprRef output;
  std::vector<GoalVariable> variables;  ///< that it adds to those of the claim, with their values in the model
};

/// Of an output that the model has. It is known by its constructors and by the values that `names` and the constants
/// have. Other values get variables. Empty if one of the `names` may well stand for such a number.
std::optional<Milestone> reached(Survey& survey, const std::vector<GoalVariable>& names, const EventPattern& output);

/// Of a wanted output. Nodes that stand for any correct one get variables, so one proof serves them all.
/// Empty if it has another value that no name has, or if an old one would pass for it.
std::optional<Milestone> missed(Survey& survey, const std::vector<GoalVariable>& names, const EventPattern& output,
                                const Expr& claim);

/// The claim, with the further premise that the milestone is reached at some time.
ExprRef claim_from(const ExprRef& claim, const Milestone& milestone);
/// That under the claim's premises the milestone is reached, for all correct nodes in the place of its variables.
ExprRef claim_up_to(const ExprRef& claim, const Milestone& milestone);

}  // namespace tlcv::progress
