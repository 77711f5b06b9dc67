#pragma once

#include <string>
#include <vector>

#include "rules/theory.h"
#include "tactics/instantiate/relevant_model.h"
#include "tactics/outcome.h"

namespace tlcv {

/// A scene in the user's names. With `only`, just the event at that position.
Scenario describe_scene(Theory& theory, RelevantModel& scene, const Goal& goal, Term only = nullptr);

/// What a user might do about a scene that a search could not refute.
std::string suggest_step(Theory& theory, RelevantModel& scene, bool saturated, bool liveness);

/// Shows the value of `Byzantine` after those of the claim's variables, unless it is empty.
void add_liars(Scenario& scenario, const std::vector<std::string>& liars);

}  // namespace tlcv
