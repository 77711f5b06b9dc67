#pragma once

#include <tsl/robin_map.h>

#include <memory>
#include <optional>
#include <vector>

#include "tactics/samples/rollout.h"

namespace tlcv::infer {

/// Makes samples in which values compare in as many ways as can be found, by going on from those that showed something
/// rare. It repeats exactly from its seed.
class Sampler {
 public:
  Sampler(const StandIns& stand_ins, const Relations& relations, unsigned seed);

  /// Makes so many more rollouts, and returns those worth keeping. Each keeps the subcomponents' properties.
  /// `like` numbers a sample among all those returned so far: the rollouts then branch off from the run that made it.
  std::vector<Sample> sample(int rollouts, std::optional<std::size_t> like = std::nullopt);
  std::size_t steps() const { return steps_; }

 private:
  /// A number, node or value of a type parameter somewhere inside a value.
  struct Leaf {
    std::uint64_t place;
    std::uint64_t kind;
    std::uint64_t number;
  };
  /// A step that had an effect, as far as coverage goes. They form a list, from the latest.
  struct Footprint {
    std::uint64_t path;
    int node;
    std::vector<Leaf> leaves;
    std::shared_ptr<const Footprint> earlier;
  };
  struct Seed {
    Rollout rollout;
    std::shared_ptr<const Footprint> last = nullptr;
    std::uint64_t feature = 0;  ///< that it was the first to show
    int uses = 0;
  };

  /// Null for a new run.
  std::optional<std::size_t> choose_seed(std::optional<std::size_t> like);
  Seed start_from(std::optional<std::size_t> seed);
  std::uint64_t flatten(const Type& kind, const Value& value, std::uint64_t place, std::vector<Leaf>& leaves) const;
  /// Returns a feature of the last step that is new, or 0.
  std::uint64_t observe(Seed& run, std::uint64_t path);
  bool is_legal(const Sample& sample);

  Arena arena_;
  std::vector<Type> field_kinds_;
  std::map<EventRef, std::vector<Type>> event_kinds_;
  std::vector<Seed> corpus_;
  std::vector<std::vector<std::size_t>> branches_;  ///< by sample: the seeds that lie on its run
  tsl::robin_map<std::uint64_t, int> hits_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::infer
