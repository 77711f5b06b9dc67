#include "simulator/fuzz/reboots.h"

#include <algorithm>
#include <span>
#include <utility>

namespace tlcv::sim {

Reboots::Reboots(Run& run, std::uint64_t habits, Random& random)
    : run_(run), random_(random), seen_(run.machine().trace().handler_runs().size()) {
  Random choose(habits);
  left_ = choose.pick({0, 1, 1, 1, 2, 3, 8});
  awkward_ = choose.pick({2, 5, 10, 20, 50});
  idle_ = choose.pick({0, 10, 30});
  lingering_ = choose.pick({0, 0, 0, 40, 70});
  missing_ = choose.pick({0, 0, 0, 0, 15, 50});
}

bool Reboots::is_over() const {
  const Machine& machine = run_.machine();
  return is_finished_ || !machine.faults().recovery || machine.round() >= machine.setting().gst;
}

void Reboots::crash(int node) {
  if (left_ == 0 || !run_.take({StepKind::Crash, node})) return;
  --left_;
  if (!random_.percent(lingering_)) run_.take({StepKind::Recover, node});
}

void Reboots::bring_back(int percent, int needed_percent) {
  for (int node = 0; node < run_.machine().nodes(); ++node) {
    if (!run_.machine().is_live(node) && random_.percent(run_.is_legal() ? percent : needed_percent))
      run_.take({StepKind::Recover, node});
  }
}

void Reboots::after_step(int node) {
  if (is_over()) return;
  const Trace& trace = run_.machine().trace();
  const auto has_effect = [&](int index) {
    const Position& run = trace.positions()[index];
    return run.node == node && !run.is_recovery && (run.before != run.after || !run.outputs.empty());
  };
  const std::span<const int> runs = trace.handler_runs();
  if (std::ranges::any_of(runs.subspan(std::exchange(seen_, runs.size())), has_effect) && random_.percent(awkward_))
    crash(node);
}

void Reboots::after_round() {
  if (is_over()) return;
  if (random_.percent(idle_)) crash(random_.below(run_.machine().nodes()));
  bring_back((100 - lingering_) / 2, 100 - lingering_ / 2);
}

bool Reboots::misses_round() { return !is_over() && random_.percent(missing_); }

void Reboots::finish() {
  if (!is_over()) bring_back(random_.pick({0, 50, 100, 100}), 100);
  is_finished_ = true;
}

void reboot(Run& run, int node) {
  if (run.take({StepKind::Crash, node})) run.take({StepKind::Recover, node});
}

}  // namespace tlcv::sim
