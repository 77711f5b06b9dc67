#include "simulator/semantics/machine.h"

#include <algorithm>
#include <bit>
#include <span>

#include "simulator/semantics/world.h"
#include "simulator/values/collections.h"
#include "simulator/values/linear.h"
#include "simulator/values/natural.h"

namespace tlcv::sim {
namespace {

/// Fuel is spent on the turns of loops and on the elements that are copied.
constexpr std::int64_t kFuelOfEvent = 25;
constexpr std::int64_t kStepFuel = kFuelOfEvent * Machine::kCascadeLimit;
constexpr std::int64_t kEndlessFuel = std::int64_t{1} << 62U;
/// Most cascades have ended by then, and need not be watched for a repeat.
constexpr int kFirstWatchedEvent = 32;
constexpr int kLatestRequest = 50'000;
constexpr int kLinkDeliver = 1;
constexpr std::uint64_t kMostMembers = 4096;

Evaluator make_evaluator(const Stack& stack, const Universe& universe) {
  Evaluator evaluator{.slots = std::vector<Value>(stack.slots), .fuel = kStepFuel, .huge_numbers = true};
  evaluator.inhabit(universe);
  for (const Term& binding : stack.bindings)
    evaluator.constants = concatenated(evaluator.constants, wrap(0, evaluator.evaluate(binding)));
  return evaluator;
}

std::vector<Value> initial_states(const Stack& stack, Evaluator& evaluator) {
  std::vector<Value> states;
  for (const Unit& unit : stack.units) {
    for (const Value& node : evaluator.nodes.parts()) {
      evaluator.me = node;
      const Value fields = evaluator.tuple(0, unit.program.initial);
      states.push_back(unit.family < 0 || unit.is_link ? fields : constant_map(fields));
    }
  }
  return states;
}

const char* malformed_requests(const Step& step) {
  if (step.kind == StepKind::Request && step.requests.empty()) return "it has no request";
  if ((step.kind == StepKind::Round || step.kind == StepKind::Crash) && !step.requests.empty()) {
    return "it has no cascade for requests to join";
  }
  int after = 0;
  for (const Request& request : step.requests) {
    if (request.after < std::exchange(after, request.after)) return "its requests are out of order";
  }
  return nullptr;
}

}  // namespace

Machine::Machine(std::shared_ptr<const Stack> stack, const Setting& setting, Recording recording)
    : stack_(std::move(stack)),
      setting_(setting),
      recording_(recording),
      evaluator_(make_evaluator(*stack_, setting_.universe)),
      states_(initial_states(*stack_, evaluator_)),
      resends_(states_.size()),
      trace_(stack_->top, setting.universe, {states_.begin(), states_.begin() + nodes()}),
      branches_taken_(stack_->units[0].program.branches.size()),
      crashed_(setting.universe.byzantine) {
  if (evaluator_.undefined) health_ = Health::TooLarge;
  if (!stack_->families.empty()) members_.resize(stack_->units.size());
  start_finite_families(-1, {});
  trace_.lacks_members = std::ranges::any_of(stack_->units, &Unit::is_infinite);
  trace_.gst = setting_.gst == Setting::kUndecided ? 1 : setting_.gst;
  record({});
}

Machine::Machine(std::shared_ptr<const Stack> stack, const Setting& setting, const Snapshot& start)
    : Machine(std::move(stack), {setting.universe, setting.dispatch, 0}, Recording::Full) {
  evaluator_.symbolic.on = true;
  states_ = start.states;
  crashed_ = start.crashed;
  trace_ = Trace(stack_->top, setting.universe, {states_.begin(), states_.begin() + nodes()});
  record({});
  for (const Envelope& envelope : start.in_flight) ++network_[network_.add(envelope, round_ + 1)].owed_next;
}

void Machine::start_finite_families(int outer, const Value& member) {
  for (const int family : stack_->families) {
    const Unit& unit = stack_->units[family];
    const Type& index = unit.member_type.arguments().back();
    if (stack_->units[unit.parent].family != outer || count_values(index, {}) == kCountless) continue;
    if (count_values(index, setting_.universe) + (world_ != nullptr ? 0 : members_[family].size()) > kMostMembers) {
      health_ = Health::TooLarge;
      return;
    }
    for (const Value& each : all_values(index, setting_.universe)) start(family, concatenated(member, wrap(0, each)));
  }
}

void Machine::start(int family, const Value& member) {
  if (contains(members_[family], member)) return;
  members_[family] = set_union(members_[family], wrap(0, member));
  start_finite_families(family, member);
}

void Machine::start_around(int unit, const Value& member) {
  for (int family = stack_->units[unit].family; family >= 0;
       family = stack_->units[stack_->units[family].parent].family)
    start(family, slice(member, 0, stack_->units[family].member_type.arguments().size()));
}

void Machine::restore(int unit, int node, const Value& state) {
  states_[unit * nodes() + node] = state;
  for (std::size_t i = 1; stack_->units[unit].family >= 0 && i < state.size(); ++i) start_around(unit, state[i][0]);
}

void Machine::record(Position position) {
  position.down = crashed_;
  trace_.append(std::move(position));
}

bool Machine::are_members_dormant() const {
  if (!trace_.lacks_members) return true;
  Evaluator evaluator = make_evaluator(*stack_, setting_.universe);
  std::vector<Output> outputs;
  for (const Unit& unit : stack_->units) {
    for (int node = 0; node < nodes() && unit.is_infinite && !unit.is_link; ++node) {
      evaluator.me = Value(node);
      const Value initial = evaluator.fields = evaluator.tuple(0, unit.program.initial);
      run_handler(unit.program, std::nullopt, {}, setting_.universe, evaluator, outputs);
      const auto is_unmoved = [&] { return !evaluator.undefined && evaluator.fields == initial && outputs.empty(); };
      if (is_unmoved() && faults().recovery)
        run_handler(unit.program, recovery_event(unit.component->interface), {}, setting_.universe, evaluator, outputs);
      if (!is_unmoved()) return false;
    }
  }
  return true;
}

bool Machine::owes_periodic() const {
  return (~(crashed_ | ticked_) << (64 - nodes())) != 0 && !(faults().recovery && round_ < setting_.gst);
}

const char* Machine::objection_to_fault(const Step& step) const {
  if (setting_.universe.is_byzantine(step.node)) return "its node is Byzantine, and so has no events";
  if (step.kind == StepKind::Recover) {
    if (!faults().recovery) return "no node recovers, since the interface does not have `faults: recovery`";
    if (is_live(step.node)) return "its node is not down";
  } else if (!is_live(step.node)) {
    return "its node has crashed";
  }
  const bool is_fault = step.kind == StepKind::Crash || step.kind == StepKind::Recover;
  return is_fault && faults().recovery && round_ >= setting_.gst ? "GST comes after the last crash and recovery"
                                                                 : nullptr;
}

const char* Machine::objection(const Step& step) const {
  if (health_ != Health::Fine) return "the step before it does not end, or is too long to follow";
  if (const char* reason = malformed_requests(step)) return reason;
  if (step.kind == StepKind::Round) {
    if (owes_periodic()) return "a live node has not run its periodic handlers in this round";
    return owes_deliveries() ? "a message that was sent from GST on has not arrived in its round" : nullptr;
  }
  if (const char* reason = objection_to_fault(step)) return reason;
  if (step.kind == StepKind::Periodic && !awaits_periodic(step.node)) {
    if (round_ == 0) return "round 0 has no periodic events";
    return (ticked_ >> step.node & 1U) != 0 ? "its node has run its periodic handlers in this round"
                                            : "periodic handlers come before the round's deliveries";
  }
  if (step.kind != StepKind::Deliver) return nullptr;
  if (owes_periodic()) return "deliveries come after the round's periodic handlers";
  if (is_forged(step)) return nullptr;
  const int entry = network_.find(step.envelope());
  if (entry < 0) return "the message has not been sent";
  return network_.entries()[entry].first_round > round_ ? "the message was sent during this round's deliveries"
                                                        : nullptr;
}

void Machine::apply(const Step& step) {
  step_events_ = 0;
  admitted_ = 0;
  posted_.clear();
  evaluator_.fuel = world_ != nullptr ? kEndlessFuel : kStepFuel;
  evaluator_.me = Value(step.node);
  evaluator_.choices.given = step.choices;
  evaluator_.choices.made.clear();
  evaluator_.symbolic.old = evaluator_.symbolic.on && mentions_old(step.message);
  switch (step.kind) {
    case StepKind::Round: return begin_round();
    case StepKind::Crash: return crash(step.node);
    case StepKind::Recover: recover(step); break;
    case StepKind::Deliver: deliver(step); break;
    case StepKind::Request: break;
    case StepKind::Periodic: {
      ticked_ |= std::uint64_t{1} << step.node;
      if (world_ != nullptr) ticking_ = members_;
      const std::vector<int>& units = stack_->components;
      for (std::size_t i = 0; i < units.size(); ++i) {
        run_periodic(step, units[step.bottom_up ? units.size() - 1 - i : i]);
      }
    }
  }
  // Requests that wait for more events than the step has come at its end.
  while (admitted_ < step.requests.size() && health_ == Health::Fine) {
    step_events_ = std::max(step_events_, std::min(step.requests[admitted_].after, kLatestRequest));
    cascade(step, std::nullopt);
  }
  events_ += (kStepFuel - evaluator_.fuel) / kFuelOfEvent;
}

void Machine::stabilise() {
  if (setting_.gst == Setting::kUndecided) setting_.gst = round_ + 1;
}

std::optional<std::uint64_t> Machine::preview(int node, const Request& request) {
  evaluator_.fuel = kStepFuel;
  evaluator_.me = Value(node);
  evaluator_.fields = state(0, node);
  evaluator_.branches_taken = {};
  evaluator_.choices.given = {};
  outputs_.clear();
  const std::uint64_t path = run_handler(stack_->units[0].program, EventRef{EventRef::kOwn, request.event},
                                         request.arguments, setting_.universe, evaluator_, outputs_);
  events_ += 1 + (kStepFuel - evaluator_.fuel) / kFuelOfEvent;
  evaluator_.undefined = false;
  return outputs_.empty() && evaluator_.fields == state(0, node) ? std::nullopt : std::optional(path);
}

bool Machine::has_huge_numbers() const { return evaluator_.peak == kHuge; }

CascadeCut Machine::cut() const {
  const int node = static_cast<int>(evaluator_.me.number());
  CascadeCut cut{node, static_cast<std::uint64_t>(cascade_events_), health_ == Health::Endless};
  for (const int index : stack_->components) {
    const Unit& unit = stack_->units[index];
    if (unit.family < 0) cut.states.push_back({unit.path, unit.component, unit.state_type, state(index, node)});
  }
  for (const Pending& event : std::span(queue_).subspan(head_)) {
    const Unit& unit = stack_->units[event.unit];
    const Interface& interface =
        unit.parent < 0 ? unit.component->interface : stack_->units[unit.parent].component->uses[unit.port].interface;
    cut.queue.push_back(
        {unit.path, event.event, interface.events[event.event].name, unit.event_types[event.event], event.arguments});
  }
  if (setting_.dispatch == Dispatch::DepthFirst) std::ranges::reverse(cut.queue);
  return cut;
}

Configuration Machine::configuration() const {
  Configuration configuration{.states = states_, .crashed = crashed_, .members = members_};
  const std::vector<Network::Entry>& entries = network_.entries();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].owed_next > 0) configuration.in_flight.emplace_back(i, entries[i].owed_next);
  }
  return configuration;
}

Snapshot Machine::snapshot() const {
  Snapshot snapshot{.states = states_, .crashed = crashed_, .members = members_};
  for (const Network::Entry& entry : network_.entries()) {
    snapshot.in_flight.insert(snapshot.in_flight.end(), entry.owed_next, entry.envelope);
  }
  std::sort(snapshot.in_flight.begin(), snapshot.in_flight.end());
  return snapshot;
}

void Machine::begin_round() {
  ++round_;
  ticked_ = 0;
  ticking_ = members_;
  delivering_ = false;
  if (setting_.gst == Setting::kUndecided) trace_.gst = round_ + 1;
  for (int i = 0; round_ > setting_.gst && i < static_cast<int>(network_.entries().size()); ++i) {
    owed_ += network_[i].owed = std::exchange(network_[i].owed_next, 0);
  }
  record({.round = round_});
}

void Machine::crash(int node) {
  crashed_ |= std::uint64_t{1} << node;
  trace_.crashed[node] = true;
  for (int i = 0; i < static_cast<int>(network_.entries().size()); ++i) {
    if (network_[i].envelope.to != node) continue;
    owed_ -= std::exchange(network_[i].owed, 0);
    network_[i].owed_next = 0;
  }
}

void Machine::recover(const Step& step) {
  crashed_ &= ~(std::uint64_t{1} << step.node);
  trace_.crashed[step.node] = false;
  cascade(step, Pending{.event = Pending::kRecovery});
}

void Machine::deliver(const Step& step) {
  const bool in_family = stack_->units[step.link].family >= 0;
  const Value arguments = pair_of(Value(step.from), in_family ? step.message[1] : step.message);
  Pending delivery{step.link, kLinkDeliver, false, -1, arguments, in_family ? step.message[0] : Value()};
  delivering_ = world_ == nullptr;
  if (world_ != nullptr || is_forged(step)) {
    // The member has started, though perhaps by no request that this machine has seen.
    start_around(step.link, delivery.member);
    return cascade(step, std::move(delivery));
  }
  const int index = network_.find(step.envelope());
  Network::Entry& entry = network_[index];
  if (entry.owed > 0) {
    --entry.owed;
    --owed_;
  }
  ++entry.deliveries;
  had_effect_ = false;
  if (recording_ == Recording::Full) transfers_.push_back({index, entry.origin, true});
  delivery.origin = entry.origin;
  cascade(step, std::move(delivery));
  network_[index].inert = !had_effect_;
}

void Machine::send(const Pending& event, int node) {
  const Value message =
      stack_->units[event.unit].family < 0 ? event.arguments[1] : pair_of(event.member, event.arguments[1]);
  const Envelope envelope{event.unit, node, static_cast<int>(event.arguments[0].number()), message};
  if (world_ != nullptr) return world_->send(envelope);
  post(network_.add(envelope, round_ + (delivering_ ? 1 : 0)), event.origin);
}

void Machine::post(int index, int origin) {
  Network::Entry& entry = network_[index];
  entry.last_round = round_ + (delivering_ ? 1 : 0);
  if (origin >= 0) {
    entry.origin = origin;
    entry.issued_round = entry.last_round;
  }
  posted_.push_back(index);
  if (recording_ == Recording::Full) transfers_.push_back({index, origin, false});
  if (round_ < setting_.gst || !is_live(entry.envelope.to)) return;
  ++(delivering_ ? entry.owed_next : entry.owed);
  if (!delivering_) ++owed_;
}

/// Most events of a stack are a stubborn link's resends. Where they leave no position, they are sent from memory.
void Machine::run_periodic(const Step& step, int unit) {
  if (health_ != Health::Fine) return;
  if (const int family = stack_->units[unit].family; family >= 0) {
    for (const Value& member : ticking_[family].parts()) {
      if (health_ == Health::Fine) cascade(step, Pending{.unit = unit, .member = member});
    }
    return;
  }
  if (unit == 0 || recording_ == Recording::Full || !step.requests.empty() || stack_->units[unit].program.chooses)
    return cascade(step, Pending{.unit = unit});
  if (world_ != nullptr) return cascade(step, Pending{.unit = unit});
  std::shared_ptr<const Resends>& known = resends_[unit * nodes() + step.node];
  const Value before = state(unit, step.node);
  posted_.clear();
  if (known && known->state == before) {
    for (const int index : known->entries) post(index, -1);
    events_ += known->entries.size() / 16;
    return;
  }
  const int earlier = step_events_;
  cascade(step, Pending{.unit = unit});
  const bool only_sends = std::cmp_equal(step_events_ - earlier, 1 + posted_.size());
  if (only_sends && state(unit, step.node) == before) known = std::make_shared<const Resends>(Resends{before, posted_});
}

void Machine::admit_requests(const Step& step) {
  for (; admitted_ < step.requests.size(); ++admitted_) {
    const Request& request = step.requests[admitted_];
    if (request.after > step_events_ && !queue_.empty()) return;
    queue_.push_back({.event = request.event, .arguments = request.arguments});
  }
}

/// Brent's search for a cycle: each standing is compared with the one after the last power of two of events.
bool Machine::has_come_round(int node, Standing& earlier) {
  const std::span<const Pending> waiting = std::span(queue_).subspan(head_);
  const auto state_of = [&](int unit) -> const Value& { return state(unit, node); };
  const auto same_event = [&](const Pending& a, const Pending& b) {
    --evaluator_.fuel;
    return a.unit == b.unit && a.event == b.event && a.arguments == b.arguments && a.member == b.member;
  };
  if (std::ranges::equal(stack_->components, earlier.states, {}, state_of) &&
      std::ranges::equal(waiting, earlier.queue, same_event)) {
    return true;
  }
  if (std::has_single_bit(static_cast<unsigned>(cascade_events_))) {
    earlier = {.queue = {waiting.begin(), waiting.end()}};
    for (const int unit : stack_->components) earlier.states.push_back(state_of(unit));
  }
  return false;
}

void Machine::cascade(const Step& step, std::optional<Pending> first) {
  const bool fifo = setting_.dispatch == Dispatch::Fifo;
  cascade_events_ = 0;
  if (first) queue_.push_back(std::move(*first));
  Standing earlier;
  while (health_ == Health::Fine && (cascade_events_ == 0 || head_ < queue_.size())) {
    const std::size_t waiting = queue_.size();
    admit_requests(step);
    // Depth first, the queue is a stack, and a request goes behind the event that starts the cascade.
    if (!fifo) std::reverse(queue_.begin() + (cascade_events_ == 0 ? 0 : waiting), queue_.end());
    const bool affordable = cascade_events_ < cascade_limit_ && std::cmp_less(waiting - head_, cascade_limit_ / 2) &&
                            kStepFuel - evaluator_.fuel <= kFuelOfEvent * cascade_limit_;
    Pending event = std::move(fifo ? queue_[head_++] : queue_.back());
    if (!fifo) queue_.pop_back();
    const std::size_t issued = queue_.size();
    if (!affordable || !run(event, step.node)) {
      (fifo ? queue_[--head_] : queue_.emplace_back()) = std::move(event);
      // Within one trip down the stack and up again, it is a single handler that is too much.
      health_ = std::cmp_greater(cascade_events_, 2 * stack_->units.size()) ? Health::Long : Health::TooLarge;
      break;
    }
    if (!fifo) std::reverse(queue_.begin() + issued, queue_.end());
    ++step_events_;
    if (++cascade_events_ >= kFirstWatchedEvent && admitted_ == step.requests.size() &&
        has_come_round(step.node, earlier)) {
      health_ = Health::Endless;
    }
  }
  events_ += cascade_events_;
  if (health_ != Health::Fine) return;
  queue_.clear();
  head_ = 0;
}

bool Machine::run(Pending& event, int node) {
  if (event.event == Pending::kRecovery) return run_recovery(node);
  const Unit& unit = stack_->units[event.unit];
  const bool periodic = event.event == Pending::kPeriodic;
  const bool visible = event.unit == 0 || (unit.parent == 0 && !periodic);
  const int handler = event.is_request ? event.unit : unit.parent;
  const int cause = event.origin;
  if (visible) event.origin = trace_.size();
  Value before = handler == 0 ? state(0, node) : Value();

  if (event.is_request && unit.is_link) {
    send(event, node);
  } else if (handler >= 0 && !run_handler_of(handler, event, node)) {
    return false;
  }

  if (world_ != nullptr) {
    if (event.unit == 0 && !periodic) world_->witness(event.event, event.arguments);
    return true;
  }
  if (!visible) {
    if (recording_ == Recording::Full)
      record({PositionKind::Internal, {unit.top_port}, node, round_, -1, false, slice(event.member, 0, 1)});
    return true;
  }
  had_effect_ = true;
  Position position{periodic ? PositionKind::Periodic : PositionKind::Event,
                    {unit.port, periodic ? 0 : event.event},
                    node,
                    round_,
                    cause,
                    handler == 0,
                    std::move(event.arguments),
                    std::move(before)};
  if (position.self) {
    position.after = state(0, node);
    position.outputs = outputs_;
  }
  record(std::move(position));
  return true;
}

/// One position, at which the handler of each unit and of each member that has started runs, the lowest first.
bool Machine::run_recovery(int node) {
  Position position{PositionKind::Event, recovery_event(stack_->top->interface).value(), node, round_, -1, true};
  position.before = state(0, node);
  for (auto unit = stack_->components.rbegin(); unit != stack_->components.rend(); ++unit) {
    const int family = stack_->units[*unit].family;
    const Value started = family < 0 ? wrap(0, Value()) : members_[family];
    for (const Value& member : started.parts()) {
      if (!run_handler_of(*unit, {*unit, Pending::kRecovery, true, trace_.size(), {}, member}, node)) return false;
    }
  }
  if (world_ != nullptr) {
    world_->witness(position.event.index, {});
    return true;
  }
  position.after = state(0, node);
  position.outputs = outputs_;
  const std::vector<int>& uses = stack_->units[0].children;
  position.started = Value::build(0, uses.size(), [&](std::size_t use) {
    if (!stack_->units[uses[use]].is_infinite) return Value();
    const Value& started = members_[uses[use]];
    return wrap(1, Value::build(0, started.size(), [&](std::size_t i) { return started[i][0]; }));
  });
  record(std::move(position));
  return true;
}

bool Machine::run_handler_of(int unit, const Pending& event, int node) {
  std::optional<EventRef> input;
  const Value* arguments = &event.arguments;
  const Value* member = &event.member;
  Value shortened;
  if (event.event == Pending::kRecovery) {
    input = recovery_event(stack_->units[unit].component->interface).value();
  } else if (event.event != Pending::kPeriodic) {
    const Unit& source = stack_->units[event.unit];
    input = {event.is_request ? EventRef::kOwn : source.port, event.event};
    // A member's own code does not see its index, and its user is one family further out.
    if (source.is_family && event.is_request) {
      start(event.unit, event.member);
      arguments = &(shortened = slice(event.arguments, 1, event.arguments.size()));
    } else if (source.is_family) {
      member = &(shortened = slice(event.member, 0, event.member.size() - 1));
    }
  }
  const Unit& owner = stack_->units[unit];
  Value& state = states_[unit * nodes() + node];
  evaluator_.fields = owner.family < 0 ? state : lookup(state, *member);
  evaluator_.symbolic.unseen = unit != 0;
  evaluator_.branches_taken = unit == 0 ? std::span(branches_taken_) : std::span<std::uint8_t>();
  outputs_.clear();
  const std::uint64_t path = run_handler(owner.program, input, *arguments, setting_.universe, evaluator_, outputs_);
  if (evaluator_.undefined) return false;
  if (unit == 0 && world_ == nullptr) paths_.push_back(path);
  if (owner.family >= 0)
    evaluator_.fields = assign(state, *member, evaluator_.fields, owner.member_type, setting_.universe);
  had_effect_ = had_effect_ || state != evaluator_.fields;
  state = std::move(evaluator_.fields);
  issue(unit, *member, event.origin);
  return true;
}

void Machine::issue(int unit, const Value& member, int origin) {
  for (const Output& output : outputs_) {
    const bool own = output.event.port == EventRef::kOwn;
    const int target = own ? unit : stack_->units[unit].children[output.event.port];
    Pending& event = queue_.emplace_back(Pending{target, output.event.index, !own, origin, output.arguments, member});
    if (!stack_->units[target].is_family) continue;
    if (own) event.arguments = concatenated(wrap(0, member.parts().back()), output.arguments);
    if (!own) event.member = concatenated(member, wrap(0, output.arguments[0]));
  }
}

}  // namespace tlcv::sim
