#pragma once

#include <map>
#include <vector>

#include "simulator/fuzz/adversary.h"
#include "simulator/fuzz/coverage.h"

namespace tlcv::sim {

/// Most adversaries get nowhere with a given protocol. This keeps those whose runs reach the rarest milestones, and
/// makes new ones from their halves.
class Breeder {
 public:
  explicit Breeder(Random& random);

  Temper draw(Random& random) const;
  /// Notes how far an adversary got from the start of a run.
  void rate(Temper temper, const Stage& stage, Random& random);

 private:
  std::vector<Temper> herd_;
  std::map<std::uint64_t, std::uint64_t> reached_;  ///< how often, by milestone
};

}  // namespace tlcv::sim
