#include "simulator/replay/repair.h"

namespace tlcv::sim {
namespace {

constexpr int kUnlike = 1000;
constexpr int kMaxRepairTurns = 64;
constexpr std::uint64_t kWorkOfDraftStep = 100;

int distance(const Value& left, const Value& right) {
  if (left == right) return 0;
  if (left.size() == 0 && right.size() == 0) return 1;
  if (left.size() != right.size()) return 2;
  int sum = left.number() == right.number() ? 0 : kUnlike;
  for (std::size_t i = 0; i < left.size(); ++i) sum = std::min(kUnlike, sum + distance(left[i], right[i]));
  return sum;
}

void follow(Run& run, Step step, int tolerance, bool in_loop) {
  if (step.kind == StepKind::Round) run.finish_round();
  if (step.kind == StepKind::Deliver) run.finish_periodic();
  if (step.kind == StepKind::Deliver && !run.machine().is_forged(step)) {
    const Network::Entry* entry = closest_entry(run.machine(), step, tolerance);
    if (entry == nullptr || (in_loop && entry->owed == 0)) {
      step = {.kind = StepKind::Request, .node = step.node, .requests = std::move(step.requests)};
    } else {
      step.message = entry->envelope.message;
    }
  }
  run.take(std::move(step));
}

}  // namespace

const Network::Entry* closest_entry(const Machine& machine, const Step& step, int tolerance) {
  const std::vector<Network::Entry>& entries = machine.network().entries();
  if (const int exact = machine.network().find(step.envelope()); exact >= 0) return &entries[exact];
  const Network::Entry* closest = nullptr;
  for (const Network::Entry& entry : entries) {
    const Envelope& sent = entry.envelope;
    if (sent.link != step.link || sent.from != step.from || sent.to != step.node || entry.deliveries > 0) continue;
    if (const int apart = distance(sent.message, step.message); apart <= tolerance) {
      closest = &entry;
      tolerance = apart - 1;
    }
  }
  return closest;
}

Run repair(const std::shared_ptr<const Stack>& stack, const Schedule& draft, int tolerance, int cascade_limit) {
  Run run(stack, draft.setting, Recording::Full);
  run.work_limit = 8 * run.work_limit + kWorkOfDraftStep * draft.steps.size();
  run.machine().limit_cascades(cascade_limit);
  auto loop = draft.loop_start ? draft.steps.begin() + *draft.loop_start : draft.steps.end();
  // Closing a drifting loop plays the turn before it anew.
  if (draft.loop_start && draft.drifts)
    loop = draft.steps.begin() + start_of_turn_before(draft.steps, *draft.loop_start);
  for (auto step = draft.steps.begin(); step != loop; ++step) follow(run, *step, tolerance, false);
  if (!draft.loop_start) return run;
  if (draft.drifts) {
    run.close_drifting_loop(last_requests(draft.steps));
    return run;
  }
  run.close_loop(kMaxRepairTurns, [&] {
    if (loop == draft.steps.end() || loop->kind != StepKind::Round) run.take({StepKind::Round});
    for (auto step = loop; step != draft.steps.end(); ++step) follow(run, *step, tolerance, true);
    run.finish_round();
  });
  return run;
}

}  // namespace tlcv::sim
