#pragma once

#include "tactics/instantiate/join.h"
#include "tactics/progress/ways.h"

namespace tlcv::progress {

/// That an output of the model is emitted. It is known by its constructors, and by those of its values which the goal's
/// variables and the constants have. Null if a number is lost that one of the variables may well stand for.
ExprRef milestone_of(Vocabulary& words, Join& join, const Goal& goal, const EventPattern& output);

/// The claim, with the further premise that the milestone is reached at some time.
ExprRef claim_given(const ExprRef& claim, const ExprRef& milestone);

}  // namespace tlcv::progress
