#include "simulator/replay/replay.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "simulator/lasso/drift.h"
#include "simulator/monitor/conditions.h"
#include "simulator/replay/transcript.h"
#include "simulator/values/value_text.h"

namespace tlcv {
namespace {

using sim::Machine;

/// Far above what a search makes, and low enough that a damaged file cannot exhaust the memory.
constexpr std::uint64_t kMaxReplayEvents = 5'000'000;

void require_allowed(const char* objection, std::size_t step) {
  if (objection != nullptr) throw SimulationError(fmt::format("step {} is not allowed: {}", step, objection));
}

/// A loop that repeats these would not be fair to the links, or would not repeat at all.
const char* objection_in_loop(const Machine& machine, const sim::Step& step, bool first) {
  if (first && step.kind != StepKind::Round) return "a loop starts with a round";
  if (first && machine.round() + 1 < machine.setting().gst) return "a loop starts no earlier than GST";
  if (first && !machine.are_members_dormant())
    return "the members of a family that have not started would not stay idle in a loop";
  if (step.kind == StepKind::Crash) return "a node crashes only once, so not in a loop";
  if (step.kind == StepKind::Deliver && !machine.is_forged(step) &&
      machine.network().entries()[machine.network().find(step.envelope())].owed == 0) {
    return "in a loop, each delivery needs a send of its own";
  }
  return nullptr;
}

/// What a recovery of the node would reset now. `initial` has the states that the machine started with.
std::vector<Replay::LostField> fields_lost(const Machine& machine, const sim::Snapshot& initial, int node) {
  std::vector<Replay::LostField> lost;
  for (const int index : machine.stack().components) {
    const sim::Unit& unit = machine.stack().units[index];
    const Value& now = machine.state(index, node);
    const Value& first = initial.states[index * machine.nodes() + node];
    // In a family the state is a map, whose first part is that of the members that have not changed.
    const bool is_plain = unit.family < 0;
    std::vector<Value> states{is_plain ? now : now[0]};
    for (std::size_t i = 1; !is_plain && i < now.size(); ++i) states.push_back(now[i][1]);
    const Type& types = is_plain ? unit.state_type : unit.state_type.argument(1);
    for (std::size_t i = 0; i < unit.component->fields.size(); ++i) {
      const Field& field = unit.component->fields[i];
      const auto changed = std::ranges::find_if(
          states, [&](const Value& state) { return state[i] != (is_plain ? first : first[0])[i]; });
      if (!field.durable && changed != states.end())
        lost.push_back({(index == 0 ? "" : unit.path + ".") + field.name, types.argument(i), (*changed)[i]});
    }
  }
  return lost;
}

Replay::Forgery forgery_of(const Machine& machine, const sim::Step& step, int first) {
  const sim::Unit& link = machine.stack().units[step.link];
  return {
      step.from,
      step.node,
      machine.round(),
      first,
      machine.trace().size(),
      fmt::format("{}.deliver({}, {})", link.path, node_name(step.from), to_string(step.message, link.message_type))};
}

std::vector<Replay::Loss> find_losses(const Machine& machine) {
  const std::vector<Position>& positions = machine.trace().positions();
  const std::vector<sim::Network::Entry>& entries = machine.network().entries();
  std::set<std::pair<int, int>> sent;
  std::set<std::pair<int, int>> arrived;
  std::map<int, std::vector<int>> copies;  // by entry: the origins, within one round, that its next arrival serves
  for (const sim::Transfer& transfer : machine.transfers()) {
    if (transfer.origin < 0 || positions[transfer.origin].kind != PositionKind::Event) continue;
    const int to = entries[transfer.entry].envelope.to;
    std::vector<int>& origins = copies[transfer.entry];
    if (transfer.arrives) {
      for (const int origin : std::exchange(origins, {})) arrived.emplace(origin, to);
      continue;
    }
    std::erase_if(origins, [&](int origin) { return positions[origin].round + 1 < positions[transfer.origin].round; });
    origins.push_back(transfer.origin);
    sent.emplace(transfer.origin, to);
  }
  for (const auto& [entry, origins] : copies) {
    if (entries[entry].owed + entries[entry].owed_next == 0) continue;
    for (const int origin : origins) arrived.emplace(origin, entries[entry].envelope.to);
  }
  std::vector<Replay::Loss> losses;
  for (const auto& [origin, to] : sent) {
    if (!arrived.contains({origin, to})) losses.push_back({origin, to});
  }
  return losses;
}

}  // namespace

Replay replay(const std::shared_ptr<const Component>& component, const Execution& execution) {
  const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
  const sim::Schedule schedule = sim::to_schedule(*stack, execution);
  const int steps = static_cast<int>(schedule.steps.size());
  const int loop_start = schedule.loop_start.value_or(steps);
  if (schedule.loop_start && (loop_start < 0 || loop_start >= steps)) throw SimulationError("the loop has no steps");

  Machine machine(stack, schedule.setting, sim::Recording::Full);
  std::vector<Replay::Crash> crashes;
  std::vector<Replay::Recovery> recoveries;
  std::vector<Replay::Forgery> forgeries;
  const sim::Snapshot initial = machine.snapshot();
  const int turn_before = sim::start_of_turn_before(schedule.steps, loop_start);
  sim::Snapshot at_turn_before;
  sim::Snapshot at_loop_start;
  int last_step = 0;
  Ending ending{.client_stops = !schedule.loop_start};
  for (int i = 0; i < steps && machine.health() != sim::Health::TooLarge; ++i) {
    const sim::Step& step = schedule.steps[i];
    require_allowed(machine.objection(step), i);
    if (i >= loop_start) require_allowed(objection_in_loop(machine, step, i == loop_start), i);
    if (i == turn_before) at_turn_before = machine.snapshot();
    if (i == loop_start) {
      at_loop_start = machine.snapshot();
      ending.loop_start = machine.trace().size();
    }
    if (step.kind == StepKind::Crash) crashes.push_back({step.node, machine.round(), machine.trace().size()});
    last_step = machine.trace().size();
    if (step.kind == StepKind::Recover) recoveries.push_back({last_step, fields_lost(machine, initial, step.node)});
    machine.apply(step);
    if (machine.is_forged(step)) forgeries.push_back(forgery_of(machine, step, last_step));
    if (machine.health() == sim::Health::Fine && machine.choices() != step.choices)
      require_allowed("its `choices` are not one element for each `choose` that runs", i);
    if (machine.events() > kMaxReplayEvents) throw ExecutionTooLarge("the execution is too long to replay");
  }
  if (machine.health() == sim::Health::TooLarge) {
    throw ExecutionTooLarge("the execution makes a number or a set that is too large to simulate");
  }
  if (const Claim* condition = sim::Conditions(component).unmet(schedule.setting.universe, machine.trace().crashed)) {
    throw SimulationError(fmt::format("the execution does not meet the condition `{}`", condition->name));
  }
  if (schedule.loop_start) {
    if (const char* objection = machine.objection({StepKind::Round})) {
      throw SimulationError(fmt::format("the loop does not end with a whole round: {}", objection));
    }
    if (!schedule.drifts && machine.snapshot() != at_loop_start) {
      throw SimulationError("the loop does not come back to its start");
    }
  }
  if (schedule.drifts && machine.snapshot() != at_loop_start) {
    const std::optional<sim::DriftingLoop> loop =
        sim::establish_drift(stack, schedule.setting, at_turn_before, at_loop_start, machine.snapshot(),
                             std::span(schedule.steps).subspan(loop_start));
    if (!loop) throw SimulationError("the loop cannot be shown to go on for ever");
    ending.drift = loop->drift;
  }
  std::optional<CascadeCut> cut;
  if (machine.health() == sim::Health::Fine) {
    machine.trace().ending = ending;
  } else {
    cut = machine.cut();
  }
  std::vector<Replay::Loss> losses = find_losses(machine);
  return {std::move(machine.trace()), std::move(crashes),  std::move(losses),
          cut && cut->repeats,        std::move(cut),      last_step,
          std::move(recoveries),      std::move(forgeries)};
}

}  // namespace tlcv
