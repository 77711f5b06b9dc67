#pragma once

#include <tsl/robin_map.h>

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "simulator/fuzz/coverage.h"
#include "simulator/fuzz/scheduler.h"

namespace tlcv::sim {

/// A run up to the end of a round, to come back to. It shares its first steps with the checkpoint that it grew from.
struct Checkpoint {
  std::shared_ptr<const Checkpoint> parent;
  std::vector<Step> steps;  ///< after the parent's
  std::size_t length = 0;   ///< with the parent's
  Setting setting;
  Seeds seeds;  ///< of the scheduler that got here
};

/// One bit for each claim, modulo 64.
using ClaimSet = std::uint64_t;

/// Runs are compared only with those in the same situation.
struct Situation {
  int nodes = 1;
  ClaimSet open = 0;  ///< the claims that can still be violated
  Milestones milestones;
  friend auto operator<=>(const Situation&, const Situation&) = default;
};

/// For each feature seen in each situation, how often, and the shortest run that has it. Going on from rare features
/// after rare milestones reaches, step by step, states that no single random run would.
class Corpus {
 public:
  /// How a run is chosen among those in one situation.
  enum class Policy {
    Varied,  ///< by one of several measures, and mostly for a simple feature
    Rarest,  ///< by its length, and how often its feature has been seen and chosen
  };
  explicit Corpus(Policy policy = Policy::Varied) : policy_(policy) {}

  /// Counts the features of a run of so many steps. Calls `save` if the run is worth keeping, and says whether a
  /// feature is new; if the policy is `Varied`, a simple one.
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
  struct Bucket {
    std::uint64_t visits = 0;
    tsl::robin_map<std::uint64_t, int> index;
    std::vector<Cell> cells;
    std::vector<int> simple_cells;
    std::vector<std::uint64_t*> milestones;  ///< their visits
  };

  Bucket* choose_bucket(int nodes, ClaimSet wanted, Random& random);

  Policy policy_;
  std::map<Situation, Bucket> buckets_;
  std::map<std::pair<int, std::uint64_t>, std::uint64_t> milestones_;  ///< visits, by nodes and milestone
  std::size_t cells_ = 0;
};

}  // namespace tlcv::sim
