#pragma once

#include <functional>
#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "simulator/coverage.h"
#include "simulator/random.h"
#include "simulator/schedule.h"

namespace tlcv::sim {

/// A run up to the end of a round, to come back to. It shares its first steps with the checkpoint that it grew from.
struct Checkpoint {
  std::shared_ptr<const Checkpoint> parent;
  std::vector<Step> steps;  ///< after the parent's
  std::size_t length = 0;   ///< with the parent's
  Setting setting;
  std::uint64_t temper = 0;  ///< of the adversary that got here
};

/// One bit for each claim, modulo 64.
using ClaimSet = std::uint64_t;

/// For each feature seen, how often, and the shortest run that has it. Going on from the rare ones reaches, stage by
/// stage, states that no single random run would.
class Archive {
 public:
  /// Counts the features of a run in which the `open` claims can still be violated. Calls `save` if the run is worth
  /// keeping, and says whether a feature is new.
  bool record(int nodes, ClaimSet open, const std::vector<Feature>& features, std::size_t length,
              const std::function<std::shared_ptr<const Checkpoint>()>& save);

  /// A checkpoint with a rare feature, so many nodes and one of the claims open. Null if there is none.
  std::shared_ptr<const Checkpoint> choose(int nodes, ClaimSet wanted, Random& random);

 private:
  struct Cell {
    std::uint64_t visits = 0;
    std::shared_ptr<const Checkpoint> checkpoint;
  };
  struct Aspect {
    std::unordered_map<std::uint64_t, int> index;
    std::vector<Cell> cells;
  };

  std::map<std::pair<int, ClaimSet>, std::vector<Aspect>> shelves_;
  std::size_t cells_ = 0;
};

}  // namespace tlcv::sim
