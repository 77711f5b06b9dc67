#pragma once

#include <vector>

#include "rules/kernel.h"

namespace tlcv {

/// One obligation of a conjunct: one of its clauses, where one handler has just run.
struct Step {
  static constexpr int kStart = -1;
  static constexpr int kRest = -2;

  std::size_t clause = 0;
  int handler = kRest;      ///< or the initial state, or all that the other steps leave
  Term position = nullptr;  ///< where the handler runs
  Term premise = nullptr;   ///< that this is the case; for `kRest`, that none of the others is
  Derivation seeds = {};
};

/// Where a clause about states is cut into steps.
enum class Split {
  Latest,  ///< at the latest of its states, so that a step needs to know nothing of the future
  Focus,   ///< at the state of its `=>`, with any other as a prophecy
  None,    ///< nowhere, for what follows from lemmas
};

/// The steps of each clause. Only a handler that can bear on the clause gets one of its own.
std::vector<Step> steps_of(Theory& theory, const Conjunct& conjunct, Split split);
/// Those that give other steps than `Split::Latest`, the one with the fewest first.
std::vector<Split> other_splits(Theory& theory, const Conjunct& conjunct);

}  // namespace tlcv
