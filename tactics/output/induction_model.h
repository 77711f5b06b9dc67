#pragma once

#include <optional>

#include "simulator/semantics/program.h"
#include "tactics/engine/steps.h"
#include "tactics/instantiate/relevant_model.h"
#include "tactics/outcome.h"

namespace tlcv {

/// A counterexample to induction, in the user's names.
struct InductionModel {
  static constexpr int kMostNodes = 5;
  static constexpr std::size_t kMostEvents = 10;

  Scenario scenario;
  int handler = Step::kRest;  ///< that runs at the step; or `Step::kStart`, or `Step::kRest` if none does
};

/// Reads a model that `ground_model` has found on so many nodes. The simulator runs each handler in it, and what is
/// shown is what that computed. Empty if it is not what the model says.
std::optional<InductionModel> read_induction_model(Theory& theory, const sim::Program& program, RelevantModel& model,
                                                   int nodes, const Clause& clause, const Step& step);

}  // namespace tlcv
