#pragma once

#include <vector>

#include "simulator/monitor/conditions.h"
#include "simulator/values/random.h"
#include "tactics/analysis/relations.h"
#include "tactics/samples/stand_ins.h"

namespace tlcv::infer {

/// What all rollouts of a component share.
struct Arena {
  const StandIns& stand_ins;
  const Relations& relations;
  sim::Random random;
  sim::Evaluator evaluator = {};
  /// By port: whether an indication that has a cause can still break a property, so that each must be checked.
  std::vector<bool> is_wary = {};
  std::vector<std::vector<Type>> argument_kinds = {};  ///< by cause
  sim::ConstantSource constants{stand_ins.shared_component()};
};

/// A random run against stand-ins, under way. A copy goes its own way.
class Rollout {
 public:
  Rollout(Arena& arena, int nodes);

  /// Draws new rates for requests, deliveries and delays. A deep state needs some in plenty and others not at all.
  void change_rates();
  /// Tries one input. Returns a hash of the branches that the handler took, or 0 if the sample has not grown.
  std::uint64_t step();
  /// Lets the client draw on a number that the run has come to.
  void note_number(std::uint64_t kind, std::uint64_t number);

  const Sample& sample() const { return sample_; }
  const Value& state(int node) const { return states_[node]; }

 private:
  struct Input {
    int cause = -1;  ///< -1 for `periodic`
    int node = 0;
    Value arguments = {};
    int sender = 0;
  };

  Value draw(const Type& kind, int node);
  std::uint64_t draw_number(const Type& kind);
  Input invent(int cause);
  Input forge(int cause);
  std::uint64_t deliver();
  std::uint64_t run(const Input& input, int keep_idle_percent);
  void post(int node, const Output& output, int delay);

  Arena* arena_;
  Sample sample_;
  std::vector<Value> states_;
  std::vector<Input> pending_;
  std::vector<Input> held_;  ///< until the rates change, or longer
  std::vector<Input> delivered_;
  std::vector<Input> overheard_;  ///< by the Byzantine nodes
  std::vector<int> liars_;
  std::vector<Input> chorus_;                                     ///< the same request, for further nodes
  std::vector<Input> last_;                                       ///< by cause
  std::vector<std::pair<std::uint64_t, std::uint64_t>> numbers_;  ///< the highest so far of each kind

  // For the whole run.
  std::vector<bool> is_steady_;  ///< by cause: it always has the same arguments
  std::vector<int> only_at_;     ///< by cause: the one node that gets it, or -1
  std::uint64_t tastes_ = 0;     ///< decides for each kind of number whether it mostly rises or mostly collides
  int spread_ = 0;               ///< the chance that a request goes to several nodes
  // Until the rates change.
  std::vector<int> weights_;  ///< a delivery, a repeat, `periodic`, then each cause
  int cut_off_ = -1;
  int busy_ = -1;     ///< a node that gets most requests
  int delay_ = 0;     ///< the chance that a new message is held
  int haste_ = 0;     ///< the chance that a recent message goes first
  int agreeing_ = 0;  ///< the chance that a liar returns a message to its sender
};

std::uint64_t kind_hash(const Type& kind);

}  // namespace tlcv::infer
