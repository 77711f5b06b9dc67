#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "tactics/learning/suspects.h"

namespace tlcv::learning {

/// Looks for the cheapest tests of a suspect that its atoms never pass together.
///
/// Each occurrence of the atoms passes some of the tests, so the answer has one that it fails. The cheapest set that
/// does for all occurrences so far is looked for in the traces, until it is not there.
class Trial {
 public:
  /// `alibis` are occurrences of the same atoms that have served before. It adds to them.
  Trial(const Suspect& suspect, Finder& finder, std::vector<Occurrence>& alibis);

  /// The next pattern that never occurs, and its cost, if that is at most `limit`.
  std::optional<Suspect> next(int limit);

 private:
  /// Some of the tests, by index.
  using Mask = std::uint64_t;

  bool note(const Occurrence& occurrence);
  void cheapest(Mask chosen, Mask allowed, int cost);

  const Suspect& suspect_;
  Finder& finder_;
  std::vector<Occurrence>& alibis_;
  std::vector<Mask> passed_;  ///< the largest sets that an occurrence passes
  std::vector<Mask> rivals_;  ///< for each test, those on the same cells, of which one is enough
  std::vector<Mask> given_;   ///< the answers so far
  std::optional<Mask> best_;
  int best_cost_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace tlcv::learning
