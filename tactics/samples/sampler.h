#pragma once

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
  std::vector<Sample> sample(int rollouts);
  /// Likewise, with rollouts that go on from what has been marked, or from the last of that.
  std::vector<Sample> sample_near_marks(int rollouts, bool last_only);
  /// Marks the first steps of a sample, numbered among all those returned so far, as rare and of interest.
  void mark(std::size_t sample, std::size_t steps);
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
    bool is_marked = false;

    std::size_t length() const { return rollout.sample().steps.size(); }
  };

  /// Enough to make a run again.
  struct Recipe {
    std::optional<std::size_t> seed;  ///< null for a new run
    std::uint64_t luck = 0;
  };

  std::optional<std::size_t> choose_seed();
  Seed start(const Recipe& recipe);
  /// Tries one input. Returns a feature of the step that is new, or 0.
  std::uint64_t advance(Seed& run);
  void roll_out(const Recipe& recipe, std::vector<Sample>& kept);
  std::uint64_t flatten(const Type& kind, const Value& value, std::uint64_t place, std::vector<Leaf>& leaves) const;
  /// Returns a feature of the last step that is new, or 0.
  std::uint64_t observe(Seed& run, std::uint64_t path);
  /// Returns how often the feature has now been seen, up to some limit.
  int hit(std::uint64_t feature);
  int hits(std::uint64_t feature) const { return hits_[feature % hits_.size()]; }
  bool is_legal(const Sample& sample);

  Arena arena_;
  sim::Random random_;  ///< for all that has no bearing on how a run goes
  std::vector<Type> field_kinds_;
  std::map<EventRef, std::vector<Type>> event_kinds_;
  std::vector<Seed> corpus_;
  std::vector<Recipe> recipes_;                  ///< by sample
  std::vector<std::vector<std::size_t>> marks_;  ///< for each, its seed and those on the way there
  std::vector<std::uint8_t> hits_;               ///< by the hash of a feature
  std::size_t steps_ = 0;
};

}  // namespace tlcv::infer
