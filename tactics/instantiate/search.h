#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "encoder/solver.h"
#include "tactics/instantiate/plans.h"
#include "tactics/instantiate/problem.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv {

enum class SearchEnd {
  Refuted,    ///< the goal and the derivation are unsatisfiable
  Saturated,  ///< the scene violates no fact
  Exhausted,  ///< the budget ran out
  TimedOut,
  Unknown,  ///< the solver gave no answer
};

struct SearchResult {
  SearchEnd end = SearchEnd::Unknown;
  Derivation derivation;  ///< every instance that was added
  Derivation core;        ///< of a refutation: those that it seems to need
  std::size_t work = 0;
};

/// The temporal engine. It solves the ground formulas so far, looks in the model for the instances that are violated,
/// adds those nearest to the goal, and solves again. If it fails, `inspect` is shown the last scene, if there is one.
SearchResult search(Planner& planner, Encoder& encoder, const Problem& problem, Deadline deadline,
                    const std::function<void(RelevantModel&, SearchEnd)>& inspect = {});

/// Cuts a derivation down to what the goal needs; empty if Z3 finds that it is not enough. It tries in turn to do
/// without each group of instances that have the same non-negative `group`, the highest first.
std::optional<Derivation> trim(Theory& theory, Encoder& encoder, Term goal, const Derivation& derivation,
                               const std::function<int(const Instance&)>& group, Deadline deadline);

}  // namespace tlcv
