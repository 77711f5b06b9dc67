#include "simulator/lasso/run.h"

#include <algorithm>

#include "simulator/lasso/drift.h"

namespace tlcv::sim {
namespace {

constexpr int kMaxRoundsOfDriftingLoop = 6;
constexpr int kMaxRoundsToDrift = 3 * kMaxRoundsOfDriftingLoop;

}  // namespace

Run::Run(std::shared_ptr<const Stack> stack, const Setting& setting, Recording recording)
    : work_limit(kWorkOfRun * size_factor(setting.universe.nodes)),
      machine_(std::move(stack), setting, recording),
      conditions_(machine_.stack().top),
      is_legal_(conditions_.unmet(setting.universe, machine_.trace().crashed) == nullptr) {}

bool Run::take(Step step) {
  if (!can_go_on() || machine_.objection(step) != nullptr) return false;
  if (step.kind == StepKind::Crash || step.kind == StepKind::Recover) {
    std::vector<bool> crashed = machine_.trace().crashed;
    crashed[step.node] = step.kind == StepKind::Crash;
    const bool stays_legal = conditions_.unmet(machine_.setting().universe, crashed) == nullptr;
    const bool may_mend = step.kind == StepKind::Crash && machine_.faults().recovery;
    if (is_legal_ && !stays_legal && !may_mend) return false;
    is_legal_ = stays_legal;
  }
  machine_.apply(step);
  step.choices = machine_.choices();
  steps_.push_back(std::move(step));
  return true;
}

void Run::finish_periodic() {
  for (int node = 0; node < machine_.nodes() && machine_.owes_periodic(); ++node) {
    if (machine_.awaits_periodic(node)) take({StepKind::Periodic, node});
  }
}

void Run::finish_round() {
  finish_periodic();
  const std::vector<Network::Entry>& entries = machine_.network().entries();
  for (std::size_t i = 0; i < entries.size() && machine_.owes_deliveries(); ++i) {
    while (entries[i].owed > 0 && take(delivery_of(entries[i].envelope))) {
    }
  }
}

void Run::await_gst() {
  stabilise();
  finish_round();
  while (machine_.round() + 1 < machine_.setting().gst && take({StepKind::Round})) finish_round();
}

bool Run::close_loop(int turns, const std::function<void()>& play) {
  struct Mark {
    Configuration configuration;
    int step;
    int position;
  };
  await_gst();
  if (!machine_.are_members_dormant()) return false;
  std::vector<Mark> marks;
  for (; can_go_on(); play()) {
    Configuration now = machine_.configuration();
    const auto same =
        std::find_if(marks.begin(), marks.end(), [&](const Mark& mark) { return mark.configuration == now; });
    if (same != marks.end()) {
      loop_start_ = same->step;
      machine_.trace().ending.loop_start = same->position;
      return true;
    }
    if (std::cmp_greater_equal(marks.size(), turns)) break;
    marks.push_back({std::move(now), static_cast<int>(steps_.size()), machine_.trace().size()});
  }
  return false;
}

bool Run::close_drifting_loop(const std::vector<Step>& requests) {
  struct Mark {
    Snapshot snapshot;
    int step;
    int position;
  };
  await_gst();
  if (!machine_.are_members_dormant()) return false;
  std::vector<Mark> marks;
  for (int now = 0; now <= kMaxRoundsToDrift && can_go_on(); ++now) {
    marks.push_back({machine_.snapshot(), static_cast<int>(steps_.size()), machine_.trace().size()});
    for (int rounds = 1; rounds <= std::min(now / 2, kMaxRoundsOfDriftingLoop); ++rounds) {
      const Mark& start = marks[now - rounds];
      if (start.snapshot != marks[now].snapshot) {
        std::optional<DriftingLoop> loop =
            establish_drift(machine_.shared_stack(), machine_.setting(), marks[now - 2 * rounds].snapshot,
                            start.snapshot, marks[now].snapshot, std::span(steps_).subspan(start.step));
        if (!loop) continue;
        machine_.trace().ending.drift = std::move(loop->drift);
      }
      loop_start_ = start.step;
      machine_.trace().ending.loop_start = start.position;
      return true;
    }
    take({StepKind::Round});
    finish_periodic();
    for (const Step& request : requests) take(request);
    finish_round();
  }
  return false;
}

const Trace& Run::trace(bool client_stops) {
  machine_.trace().ending.client_stops = client_stops && !is_lasso();
  return machine_.trace();
}

Schedule Run::schedule() const {
  Schedule schedule{machine_.setting(), steps_, loop_start_, machine_.trace().ending.drift.has_value()};
  schedule.setting.gst = machine_.trace().gst;
  return schedule;
}

}  // namespace tlcv::sim
