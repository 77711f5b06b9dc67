#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "simulator/monitor/conditions.h"
#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// How much more work a run on so many nodes deserves: where all talk to all, it grows with the square.
constexpr std::uint64_t size_factor(int nodes) { return 1 + nodes * nodes / 32; }

/// A machine with the steps that it has taken, all of them allowed.
class Run {
 public:
  Run(std::shared_ptr<const Stack> stack, const Setting& setting, Recording recording);

  /// Takes the step if it is allowed, and says so. It takes no crash or recovery that would make a legal run
  /// illegal, but for a crash from which the node can recover.
  bool take(Step step);

  /// Runs the periodic handlers that this round cannot go on without.
  void finish_periodic();
  /// Also makes the deliveries that it still owes.
  void finish_round();

  /// Lets GST come. Then calls `play`, which must take whole rounds with no crash and only deliveries that are owed,
  /// until it brings the machine back to an earlier configuration, at most `turns` times. Says whether it did.
  bool close_loop(int turns, const std::function<void()>& play);

  /// Lets GST come. Then plays rounds that all have these requests and keep one order, until they repeat exactly or are
  /// shown to drift for ever. Says whether they do.
  bool close_drifting_loop(const std::vector<Step>& requests);

  /// The trace, as a lasso or as a prefix after which the client stops or may go on.
  const Trace& trace(bool client_stops);
  Schedule schedule() const;

  /// Whether it is well, and short enough to be worth taking further.
  bool can_go_on() const { return machine_.health() == Health::Fine && work() < work_limit; }
  /// An estimate of the time taken. The sets of messages that links keep make events dearer as they grow.
  std::uint64_t work() const { return machine_.events() * (1 + machine_.network().entries().size() / 128); }
  /// Whether its constants, nodes and crashes meet the conditions of the interface. If not, it shows nothing.
  bool is_legal() const { return is_legal_; }
  bool is_lasso() const { return loop_start_.has_value(); }
  const Machine& machine() const { return machine_; }
  /// Steps must still go through `take`.
  Machine& machine() { return machine_; }
  const std::vector<Step>& steps() const { return steps_; }
  void stabilise() { machine_.stabilise(); }

  std::uint64_t work_limit;

 private:
  static constexpr std::uint64_t kWorkOfRun = 60'000;

  /// Plays up to the end of the last round before GST, or of this one if that is later.
  void await_gst();

  Machine machine_;
  Conditions conditions_;
  bool is_legal_;
  std::vector<Step> steps_;
  std::optional<int> loop_start_;
};

}  // namespace tlcv::sim
