#include "simulator/lasso/drift.h"

#include <algorithm>
#include <set>

#include "simulator/lasso/extrapolate.h"
#include "simulator/values/symbolic.h"

namespace tlcv::sim {
namespace {

/// Each delivery goes through all that is in flight.
constexpr std::size_t kMaxTurnSteps = 10'000;

void insist(bool condition) {
  if (!condition) throw Unclear();
}

template <typename Change>
Snapshot changed(Snapshot snapshot, const Change& change) {
  for (Value& state : snapshot.states) state = change(state);
  for (Envelope& envelope : snapshot.in_flight) envelope.message = change(envelope.message);
  std::sort(snapshot.in_flight.begin(), snapshot.in_flight.end());
  return snapshot;
}

/// Takes the steps of the first turn in every turn at once.
class SymbolicTurn {
 public:
  SymbolicTurn(const std::shared_ptr<const Stack>& stack, const Setting& setting, const Snapshot& start)
      : machine_(stack, setting, start) {}

  void follow(Step step) {
    // A request inside a cascade waits for a number of events, and there are more of those in each turn.
    insist(step.kind != StepKind::Crash && step.requests.size() == (step.kind == StepKind::Request ? 1 : 0));
    if (step.kind == StepKind::Round) links_of_round_.clear();
    if (step.kind == StepKind::Deliver && !machine_.is_forged(step)) {
      deliver_old_messages(step.link);
      step.message = owed_message(step.envelope());
    }
    take(std::move(step));
  }

  const Machine& machine() const { return machine_; }
  const std::vector<Step>& steps() const { return steps_; }

 private:
  void take(Step step) {
    insist(machine_.objection(step) == nullptr);
    machine_.apply(step);
    steps_.push_back(std::move(step));
  }

  Value owed_message(const Envelope& first) const {
    const std::vector<Network::Entry>& entries = machine_.network().entries();
    if (const int plain = machine_.network().find(first); plain >= 0 && entries[plain].owed > 0) return first.message;
    for (const Network::Entry& entry : entries) {
      const auto& [link, from, to, message] = entry.envelope;
      if (entry.owed == 0 || link != first.link || from != first.from || to != first.to) continue;
      if (!mentions_old(message) && in_turn(message, 0) == first.message) return message;
    }
    throw Unclear();
  }

  /// The first turn has none of these. They must leave no mark but positions inside a subcomponent, and they come just
  /// before a delivery on their link, whose first position is of the same sort.
  void deliver_old_messages(int link) {
    if (!links_of_round_.insert(link).second) return;
    const std::vector<Network::Entry>& entries = machine_.network().entries();
    for (std::size_t i = 0; i < entries.size(); ++i) {
      while (entries[i].owed > 0 && entries[i].envelope.link == link && mentions_old(entries[i].envelope.message)) {
        const std::size_t transfers = machine_.transfers().size();
        take(delivery_of(entries[i].envelope));
        insist(entries[i].inert && machine_.transfers().size() == transfers + 1);
      }
    }
  }

  Machine machine_;
  std::vector<Step> steps_;
  std::set<int> links_of_round_;  ///< that have delivered in it
};

Drift drift_of(const Machine& machine, const Snapshot& start) {
  Drift drift{.turn = std::make_shared<const Trace>(machine.trace())};
  const auto add_arguments = [&](EventRef event, const Value& arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (!is_plain(arguments[i])) drift.arguments.emplace(event, i);
    }
  };
  for (const Position& position : machine.trace().positions()) {
    add_arguments(position.event, position.arguments);
    for (const Output& output : position.outputs) add_arguments(output.event, output.arguments);
    for (std::size_t i = 0; i < position.before.size(); ++i) {
      if (!is_plain(position.before[i]) || !is_plain(position.after[i])) drift.fields.insert(i);
    }
  }
  for (std::size_t i = 0; i < start.states.size(); ++i) {
    for (std::size_t field = 0; field < start.states[i].size(); ++field) {
      const Unit& unit = machine.stack().units[i / machine.nodes()];
      if (is_plain(start.states[i][field])) continue;
      if (unit.parent < 0) drift.fields.insert(field);
      drift.growing.insert((unit.parent < 0 ? "" : unit.path + ".") + unit.component->fields[field].name);
    }
  }
  return drift;
}

}  // namespace

std::optional<DriftingLoop> establish_drift(const std::shared_ptr<const Stack>& stack, const Setting& setting,
                                            const Snapshot& earlier, const Snapshot& start, const Snapshot& end,
                                            std::span<const Step> steps) try {
  insist(steps.size() <= kMaxTurnSteps && stack->families.empty());
  const std::optional<Snapshot> guessed = extrapolate(*stack, earlier, start, end);
  if (!guessed) return std::nullopt;
  insist(changed(*guessed, [](const Value& value) { return in_turn(value, 0); }) == start);
  SymbolicTurn turn(stack, setting, *guessed);
  for (const Step& step : steps) turn.follow(step);
  const Machine& machine = turn.machine();
  insist(machine.objection({StepKind::Round}) == nullptr && machine.snapshot() == changed(*guessed, in_next_turn));
  return DriftingLoop{*guessed, turn.steps(), drift_of(machine, *guessed)};
} catch (const Unclear&) {
  return std::nullopt;
}

}  // namespace tlcv::sim
