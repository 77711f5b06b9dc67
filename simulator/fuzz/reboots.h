#pragma once

#include <cstdint>

#include "simulator/lasso/run.h"
#include "simulator/values/random.h"

namespace tlcv::sim {

/// Takes nodes down and brings them back. A lost field shows best right after a node has acted on it, so most crashes
/// come then. Outside the model of recovery it does nothing, and draws no random number.
class Reboots {
 public:
  /// `habits` seeds how often nodes crash, how long they stay down, and how many rounds they miss.
  Reboots(Run& run, std::uint64_t habits, Random& random);

  /// May crash the node, if its last step has changed its state or issued an output.
  void after_step(int node);
  /// May crash any node, and bring back those that are down.
  void after_round();
  bool misses_round();
  /// The last chance to come back, which most nodes take, and all that the conditions of the interface need.
  void finish();

 private:
  bool is_over() const;
  void crash(int node);
  /// The second chance is for when the conditions of the interface allow fewer nodes to stay down.
  void bring_back(int percent, int needed_percent);

  Run& run_;
  Random& random_;
  int left_ = 0;  ///< crashes
  // Chances in percent.
  int awkward_ = 0;    ///< of a crash after a step with an effect
  int idle_ = 0;       ///< of one after a round
  int lingering_ = 0;  ///< that a node stays down, for one more round
  int missing_ = 0;    ///< that a node misses its periodic handlers
  std::size_t seen_;   ///< handler runs
  bool is_finished_ = false;
};

/// Crashes the node, and has it recover at once.
void reboot(Run& run, int node);

}  // namespace tlcv::sim
