#pragma once

#include <map>
#include <vector>

#include "simulator/fuzz/coverage.h"
#include "simulator/fuzz/scheduler.h"

namespace tlcv::sim {

/// Most schedulers get nowhere with a given protocol. This keeps those whose runs reach the rarest milestones, and
/// makes new ones from their halves.
class SeedPool {
 public:
  explicit SeedPool(Random& random);

  Seeds draw(Random& random) const;
  /// Notes how far a scheduler got from the start of a run.
  void rate(Seeds seeds, const Milestones& milestones, Random& random);

 private:
  std::vector<Seeds> seeds_;
  std::map<std::uint64_t, std::uint64_t> reached_;  ///< how often, by milestone
};

}  // namespace tlcv::sim
