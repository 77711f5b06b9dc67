#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "encoder/solver.h"
#include "tactics/plans.h"
#include "tactics/scene.h"

namespace tlcv {

/// A fact that a search may use, and how much more reluctantly than its triggers say.
struct Premise {
  std::size_t fact = 0;
  int reluctance = 0;
  std::optional<bool> only_when = {};  ///< the value that the term which calls for an instance must have
  SymbolRef anchor = nullptr;          ///< a function to positions, one of whose values an instance must be at
  int extra = 0;                       ///< more reluctance, for instances that are not free
  int delay = 0;                       ///< added to that of its triggers
};

struct Problem {
  Term goal = nullptr;
  std::vector<Premise> premises;
  Derivation seeds;        ///< instances to start from
  int horizons = 0;        ///< how many to start with; if any, more come in as the search goes deeper
  bool ceilings = false;   ///< whether each horizon has a ceiling for numbers
  int wariness = 1;        ///< the further reluctance to apply a fact to its own results
  int max_level = 40;      ///< how many steps from the goal to look
  std::size_t budget = 0;  ///< in units of work, about a microsecond each
};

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
                    const std::function<void(Scene&, SearchEnd)>& inspect = {});

/// Cuts a derivation down to what the goal needs; empty if Z3 finds that it is not enough. It tries in turn to do
/// without each group of instances that have the same non-negative `group`, the highest first.
std::optional<Derivation> trim(Theory& theory, Encoder& encoder, Term goal, const Derivation& derivation,
                               const std::function<int(const Instance&)>& group, Deadline deadline);

}  // namespace tlcv
