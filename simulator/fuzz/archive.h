#pragma once

#include <functional>
#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "simulator/fuzz/adversary.h"
#include "simulator/fuzz/coverage.h"

namespace tlcv::sim {

/// A run up to the end of a round, to come back to. It shares its first steps with the checkpoint that it grew from.
struct Checkpoint {
  std::shared_ptr<const Checkpoint> parent;
  std::vector<Step> steps;  ///< after the parent's
  std::size_t length = 0;   ///< with the parent's
  Setting setting;
  Temper temper;  ///< of the adversary that got here
};

/// One bit for each claim, modulo 64.
using ClaimSet = std::uint64_t;

/// Runs are compared only with those in the same situation.
struct Situation {
  int nodes = 1;
  ClaimSet open = 0;  ///< the claims that can still be violated
  Stage stage;
  friend auto operator<=>(const Situation&, const Situation&) = default;
};

/// For each feature seen in each situation, how often, and the shortest run that has it. Going on from rare features
/// in late stages reaches, step by step, states that no single random run would.
class Archive {
 public:
  /// Counts the features of a run of so many steps. Calls `save` if the run is worth keeping, and says whether a simple
  /// feature is new.
  bool record(const Situation& situation, const std::vector<Feature>& features, std::size_t length,
              const std::function<std::shared_ptr<const Checkpoint>()>& save);

  /// A checkpoint with so many nodes and one of the claims open. Null if there is none.
  std::shared_ptr<const Checkpoint> choose(int nodes, ClaimSet wanted, Random& random);

 private:
  struct Cell {
    std::uint32_t visits = 0;
    std::uint32_t picks = 0;
    std::shared_ptr<const Checkpoint> checkpoint;
  };
  struct Shelf {
    std::uint64_t visits = 0;
    std::unordered_map<std::uint64_t, int> index;
    std::vector<Cell> cells;
    std::vector<int> simple_cells;
    std::vector<std::uint64_t*> milestones;  ///< their visits
  };

  Shelf* choose_shelf(int nodes, ClaimSet wanted, Random& random);

  std::map<Situation, Shelf> shelves_;
  std::map<std::pair<int, std::uint64_t>, std::uint64_t> milestones_;  ///< visits, by nodes and milestone
  std::size_t cells_ = 0;
};

}  // namespace tlcv::sim
