#include "simulator/semantics/machine.h"

#include <algorithm>

#include "simulator/values/collections.h"
#include "simulator/values/linear.h"

namespace tlcv::sim {
namespace {

// A cascade that does not end has an endless chain of events, each issued by the one before. One that also fans out
// reaches the limit on events long before its chains are that long.
constexpr int kEndlessDepth = 2000;
constexpr int kMaxStepEvents = 100'000;
constexpr int kFanOutDepth = 8;
constexpr std::int64_t kStepFuel = 5'000'000;

constexpr int kLinkDeliver = 1;

Evaluator make_evaluator(const Stack& stack, int nodes) {
  return {.slots = std::vector<Value>(stack.slots),
          .nodes = Value::build(0, nodes, [](std::size_t node) { return Value(node); }),
          .fuel = kStepFuel};
}

std::vector<Value> initial_states(const Stack& stack, Evaluator& evaluator) {
  std::vector<Value> states;
  for (const Unit& unit : stack.units) {
    for (const Value& node : evaluator.nodes.parts()) {
      evaluator.me = node;
      states.push_back(evaluator.tuple(0, unit.program.initial));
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
      evaluator_(make_evaluator(*stack_, nodes())),
      states_(initial_states(*stack_, evaluator_)),
      resends_(states_.size()),
      trace_(stack_->top, setting.universe, {states_.begin(), states_.begin() + nodes()}) {
  if (evaluator_.undefined) health_ = Health::TooLarge;
  trace_.gst = setting_.gst == Setting::kUndecided ? 1 : setting_.gst;
  trace_.append({});
}

Machine::Machine(std::shared_ptr<const Stack> stack, const Setting& setting, const Snapshot& start)
    : Machine(std::move(stack), {setting.universe, setting.dispatch, 0}, Recording::Full) {
  evaluator_.symbolic.on = true;
  states_ = start.states;
  crashed_ = start.crashed;
  for (const Envelope& envelope : start.in_flight) ++network_[network_.add(envelope, round_ + 1)].owed_next;
}

bool Machine::awaits_any_periodic() const { return (~(crashed_ | ticked_) << (64 - nodes())) != 0; }

const char* Machine::objection(const Step& step) const {
  if (health_ != Health::Fine) return "the step before it does not end";
  if (const char* reason = malformed_requests(step)) return reason;
  if (step.kind == StepKind::Round) {
    if (awaits_any_periodic()) return "a live node has not run its periodic handlers in this round";
    return owes_deliveries() ? "a message that was sent from GST on has not arrived in its round" : nullptr;
  }
  if (!is_live(step.node)) return "its node has crashed";
  if (step.kind == StepKind::Periodic && !awaits_periodic(step.node)) {
    return round_ == 0 ? "round 0 has no periodic events" : "its node has run its periodic handlers in this round";
  }
  if (step.kind != StepKind::Deliver) return nullptr;
  if (awaits_any_periodic()) return "deliveries come after the round's periodic handlers";
  const int entry = network_.find(step.envelope());
  if (entry < 0) return "the message has not been sent";
  return network_.entries()[entry].first_round > round_ ? "the message was sent during this round's deliveries"
                                                        : nullptr;
}

void Machine::apply(const Step& step) {
  step_events_ = 0;
  admitted_ = 0;
  posted_.clear();
  evaluator_.fuel = kStepFuel;
  evaluator_.me = Value(step.node);
  evaluator_.symbolic.old = evaluator_.symbolic.on && mentions_old(step.message);
  switch (step.kind) {
    case StepKind::Round: return begin_round();
    case StepKind::Crash: return crash(step.node);
    case StepKind::Deliver: deliver(step); break;
    case StepKind::Request: break;
    case StepKind::Periodic: {
      ticked_ |= std::uint64_t{1} << step.node;
      const std::vector<int>& units = stack_->components;
      for (std::size_t i = 0; i < units.size(); ++i) {
        run_periodic(step, units[step.bottom_up ? units.size() - 1 - i : i]);
      }
    }
  }
  // Requests that wait for more events than the step has come at its end.
  while (admitted_ < step.requests.size() && health_ == Health::Fine) {
    step_events_ = std::max(step_events_, std::min(step.requests[admitted_].after, kMaxStepEvents / 2));
    cascade(step, std::nullopt);
  }
}

void Machine::stabilise() {
  if (setting_.gst == Setting::kUndecided) setting_.gst = round_ + 1;
}

Configuration Machine::configuration() const {
  Configuration configuration{.states = states_, .crashed = crashed_};
  const std::vector<Network::Entry>& entries = network_.entries();
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].owed_next > 0) configuration.in_flight.emplace_back(i, entries[i].owed_next);
  }
  return configuration;
}

Snapshot Machine::snapshot() const {
  Snapshot snapshot{.states = states_, .crashed = crashed_};
  for (const Network::Entry& entry : network_.entries()) {
    snapshot.in_flight.insert(snapshot.in_flight.end(), entry.owed_next, entry.envelope);
  }
  std::sort(snapshot.in_flight.begin(), snapshot.in_flight.end());
  return snapshot;
}

void Machine::begin_round() {
  ++round_;
  ticked_ = 0;
  delivering_ = false;
  if (setting_.gst == Setting::kUndecided) trace_.gst = round_ + 1;
  for (int i = 0; round_ > setting_.gst && i < static_cast<int>(network_.entries().size()); ++i) {
    owed_ += network_[i].owed = std::exchange(network_[i].owed_next, 0);
  }
  trace_.append({.round = round_});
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

void Machine::deliver(const Step& step) {
  const int index = network_.find(step.envelope());
  Network::Entry& entry = network_[index];
  if (entry.owed > 0) {
    --entry.owed;
    --owed_;
  }
  ++entry.deliveries;
  delivering_ = true;
  had_effect_ = false;
  if (recording_ == Recording::Full) transfers_.push_back({index, entry.origin, true});
  cascade(step, Pending{step.link, kLinkDeliver, false, entry.origin, 0, pair_of(Value(step.from), step.message)});
  network_[index].inert = !had_effect_;
}

void Machine::send(const Pending& event, int node) {
  post(network_.add({event.unit, node, static_cast<int>(event.arguments[0].number()), event.arguments[1]},
                    round_ + (delivering_ ? 1 : 0)),
       event.origin);
}

void Machine::post(int index, int origin) {
  Network::Entry& entry = network_[index];
  entry.last_round = round_ + (delivering_ ? 1 : 0);
  if (origin >= 0) entry.origin = origin;
  posted_.push_back(index);
  if (recording_ == Recording::Full) transfers_.push_back({index, origin, false});
  if (round_ < setting_.gst || !is_live(entry.envelope.to)) return;
  ++(delivering_ ? entry.owed_next : entry.owed);
  if (!delivering_) ++owed_;
}

/// Most events of a stack are a stubborn link's resends. Where they leave no position, they are sent from memory.
void Machine::run_periodic(const Step& step, int unit) {
  if (unit == 0 || recording_ == Recording::Full || !step.requests.empty()) return cascade(step, Pending{.unit = unit});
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

void Machine::cascade(const Step& step, std::optional<Pending> first) {
  const bool fifo = setting_.dispatch == Dispatch::Fifo;
  queue_.clear();
  if (first) queue_.push_back(std::move(*first));
  int events = 0;
  for (std::size_t head = 0; health_ == Health::Fine;) {
    const std::size_t waiting = queue_.size();
    if (head == waiting && events > 0) break;
    admit_requests(step);
    // Depth first, the queue is a stack, and a request goes behind the event that starts the cascade.
    if (!fifo) std::reverse(queue_.begin() + (events == 0 ? 0 : waiting), queue_.end());
    Pending event = std::move(fifo ? queue_[head++] : queue_.back());
    if (!fifo) queue_.pop_back();
    const std::size_t issued = queue_.size();
    run(event, step.node);
    if (!fifo) std::reverse(queue_.begin() + issued, queue_.end());
    ++step_events_;
    const bool crowded = ++events > kMaxStepEvents || queue_.size() > 4 * kMaxStepEvents;
    if (event.depth > kEndlessDepth || (crowded && event.depth > kFanOutDepth)) {
      health_ = Health::Endless;
    } else if (crowded || evaluator_.undefined) {
      health_ = Health::TooLarge;
    }
  }
  events_ += events;
  queue_.clear();
}

void Machine::run(Pending& event, int node) {
  const Unit& unit = stack_->units[event.unit];
  const bool periodic = event.event == Pending::kPeriodic;
  const bool visible = event.unit == 0 || (unit.parent == 0 && !periodic);
  const int handler = event.is_request ? event.unit : unit.parent;
  const int cause = event.origin;
  if (visible) event.origin = trace_.size();
  Value before = handler == 0 ? state(0, node) : Value();

  if (event.is_request && unit.is_link) {
    send(event, node);
  } else if (handler >= 0) {
    run_handler_of(handler, event, node);
  }

  if (!visible) {
    if (recording_ == Recording::Full) trace_.append({PositionKind::Internal, {unit.top_port}, node, round_});
    return;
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
  trace_.append(std::move(position));
}

void Machine::run_handler_of(int unit, const Pending& event, int node) {
  std::optional<EventRef> input;
  if (event.event != Pending::kPeriodic) {
    input = {event.is_request ? EventRef::kOwn : stack_->units[event.unit].port, event.event};
  }
  const Unit& owner = stack_->units[unit];
  Value& state = states_[unit * nodes() + node];
  evaluator_.fields = state;
  evaluator_.symbolic.unseen = unit != 0;
  outputs_.clear();
  const std::uint64_t path =
      run_handler(owner.program, input, event.arguments, setting_.universe, evaluator_, outputs_);
  if (unit == 0) paths_.push_back(path);
  had_effect_ = had_effect_ || state != evaluator_.fields;
  state = std::move(evaluator_.fields);
  for (const Output& output : outputs_) {
    const bool own = output.event.port == EventRef::kOwn;
    queue_.push_back({own ? unit : owner.children[output.event.port], output.event.index, !own, event.origin,
                      event.depth + 1, output.arguments});
  }
}

}  // namespace tlcv::sim
