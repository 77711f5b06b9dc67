#include "simulator/fuzz/mutation.h"

#include "simulator/fuzz/reboots.h"
#include "simulator/fuzz/workload.h"
#include "simulator/replay/repair.h"

namespace tlcv::sim {
namespace {

constexpr int kMutationTolerance = 4;

void add_steps(const Checkpoint& checkpoint, std::vector<const Step*>& steps) {
  if (checkpoint.parent) add_steps(*checkpoint.parent, steps);
  for (const Step& step : checkpoint.steps) steps.push_back(&step);
}

/// Which steps are held up.
struct Blockade {
  Blockade(const Step& like, Random& random)
      : example(like),
        same_node(like.kind == StepKind::Request || random.percent(50)),
        same_kind(!same_node || random.percent(50)),
        same_sender(!same_node && random.percent(50)) {}

  bool stops(const Step& step) const {
    if (same_node && step.node != example.node) return false;
    if (step.kind != StepKind::Request && step.kind != StepKind::Deliver) return false;
    if (!same_kind) return true;
    if (step.kind != example.kind || (same_sender && step.from != example.from)) return false;
    return step.kind == StepKind::Request || step.envelope().kind() == example.envelope().kind();
  }

  const Step& example;
  bool same_node;
  bool same_kind;
  bool same_sender;
};

bool take_like(Run& run, Step step) {
  if (step.kind == StepKind::Deliver && !run.machine().is_forged(step)) {
    const Network::Entry* entry = closest_entry(run.machine(), step, kMutationTolerance);
    if (entry == nullptr) return false;
    step.message = entry->envelope.message;
  }
  return run.take(std::move(step));
}

}  // namespace

void retrace(const Checkpoint& checkpoint, Run& run) {
  if (checkpoint.parent) retrace(*checkpoint.parent, run);
  for (const Step& step : checkpoint.steps) run.take(step);
}

void retrace_with_straggler(const Checkpoint& checkpoint, Run& run, Random& random) {
  std::vector<const Step*> steps;
  add_steps(checkpoint, steps);
  std::vector<const Step*> deliveries = steps;
  std::erase_if(deliveries, [](const Step* step) { return step->kind != StepKind::Deliver; });
  const Step* late = deliveries.empty() ? nullptr : random.pick(deliveries);
  for (const Step* step : steps) {
    if (late == nullptr || step->kind != StepKind::Deliver || step->envelope() != late->envelope())
      take_like(run, *step);
  }
  if (late != nullptr && random.percent(50)) run.take(*late);
}

void retrace_with_edit(const Checkpoint& checkpoint, Run& run, Random& random) {
  std::vector<const Step*> steps;
  add_steps(checkpoint, steps);
  std::size_t next = random.below(steps.size());
  for (std::size_t i = 0; i < next; ++i) run.take(*steps[i]);
  if (random.percent(70)) {
    for (PlacedRequest& each : Workload::orderly(run, checkpoint.seeds.habits, random).invent_effective()) {
      run.take({.kind = StepKind::Request, .node = each.node, .requests = {std::move(each.request)}});
    }
  } else {
    while (next < steps.size() && steps[next++]->kind != StepKind::Request) run.take(*steps[next - 1]);
  }
  for (; next < steps.size(); ++next) take_like(run, *steps[next]);
}

void retrace_with_reboot(const Checkpoint& checkpoint, Run& run, Random& random) {
  std::vector<const Step*> steps;
  add_steps(checkpoint, steps);
  const std::size_t last = steps.size() - 1 - random.below(random.percent(50) ? steps.size() : (steps.size() + 3) / 4);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    take_like(run, *steps[i]);
    if (i == last) reboot(run, steps[i]->node);
  }
}

void retrace_with_delay(const Checkpoint& checkpoint, Run& run, Random& random) {
  std::vector<const Step*> steps;
  add_steps(checkpoint, steps);
  std::size_t first = random.below(steps.size());
  while (first > 0 && steps[first]->kind != StepKind::Request && steps[first]->kind != StepKind::Deliver) --first;
  const Blockade blockade(*steps[first], random);
  for (std::size_t i = 0; i < first; ++i) run.take(*steps[i]);

  const int until = run.machine().round() + random.pick({1, 2, 3, 5, 8, 1000});
  std::vector<const Step*> waiting;
  const auto held = [&](const Step& step) { return run.machine().round() < until && blockade.stops(step); };
  const auto catch_up = [&] {
    std::erase_if(waiting, [&](const Step* step) { return !held(*step) && take_like(run, *step); });
  };
  for (std::size_t i = first; i < steps.size(); ++i) {
    if (steps[i]->kind == StepKind::Round) catch_up();
    if (held(*steps[i]) || (!take_like(run, *steps[i]) && steps[i]->kind == StepKind::Deliver))
      waiting.push_back(steps[i]);
  }
  catch_up();
}

}  // namespace tlcv::sim
