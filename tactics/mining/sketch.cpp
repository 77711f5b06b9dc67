#include "tactics/mining/sketch.h"

#include <algorithm>

#include "logic/syntax.h"
#include "simulator/monitor/conditions.h"

namespace tlcv {
namespace {

constexpr int kValues = 16;
constexpr int kQuietRounds = 12;
constexpr int kBusyRounds = 40;
constexpr int kMaxPositions = 1200;
constexpr std::int64_t kFuel = 10'000;

const Expr& unquantified(const Expr& expr) {
  return expr.op == Op::Forall || expr.op == Op::Exists ? unquantified(*expr.args[0]) : expr;
}

/// Reads `indication(x, y)@p <~ request(y)@x` and `not earlier indication(..)` off a property.
void learn(const Expr& property, Carrier& carrier) {
  const auto is_indication = [&](const Expr& expr) {
    return expr.op == Op::Event && expr.event.index == carrier.indication.index;
  };
  if (contains(property, [&](const Expr& expr) {
        const bool again = expr.op == Op::Not && (expr.args[0]->op == Op::Earlier || expr.args[0]->op == Op::Later);
        return again && is_indication(unquantified(*expr.args[0]->args[0]));
      })) {
    carrier.repeats = false;
  }
  if (property.op != Op::PrecededBy) return;
  const Expr& effect = unquantified(*property.args[0]);
  const Expr& cause = unquantified(*property.args[1]);
  if (!is_indication(effect) || cause.op != Op::Event) return;
  carrier.request = EventRef{carrier.indication.port, cause.event.index};
  carrier.sources.clear();
  for (const ExprRef& arg : effect.args) {
    const auto same = std::ranges::find_if(cause.args, [&](const ExprRef& other) { return same_expr(*arg, *other); });
    carrier.sources.push_back(same == cause.args.end() ? -1 : static_cast<int>(same - cause.args.begin()));
  }
}

Universe draw_universe(const Component& component, sim::Random& random) {
  Universe universe{random.pick({1, 2, 2, 3, 3, 3, 3, 3, 3, 4})};
  for (const std::string& parameter : component.type_parameters) universe.type_sizes[parameter] = kValues;
  return universe;
}

Trace start_trace(const Stage& stage, const Universe& universe, sim::Evaluator& evaluator) {
  evaluator.slots.resize(stage.program.slots);
  evaluator.inhabit(universe);
  std::vector<Value> states;
  for (const Value& node : evaluator.nodes.parts()) {
    evaluator.me = node;
    evaluator.fuel = kFuel;
    states.push_back(evaluator.tuple(0, stage.program.initial));
  }
  Trace trace(stage.component, universe, states);
  trace.crashed.assign(universe.nodes, false);
  trace.append({});
  return trace;
}

}  // namespace

Stage::Stage(std::shared_ptr<const Component> described)
    : component(std::move(described)), program(sim::compile_program(*component, {})) {
  for (int port = EventRef::kOwn; port < std::ssize(component->uses); ++port) {
    const Interface& owner = port == EventRef::kOwn ? component->interface : component->uses[port].interface;
    for (int index = 0; index < std::ssize(owner.events); ++index) {
      if (!is_input(*component, {port, index})) continue;
      Carrier& carrier = carriers.emplace_back(Carrier{{port, index}});
      if (owner.basic_link) carrier = {{port, index}, EventRef{port, 0}, {1, 0, 2}, true, true};
      for (const Claim& property : owner.properties) {
        if (port != EventRef::kOwn) learn(unquantified(*property.formula), carrier);
      }
    }
  }
}

Sketch::Sketch(const Stage& stage, sim::Random& random)
    : stage_(&stage),
      trace_(
          start_trace(stage, stage.constants.furnished(draw_universe(*stage.component, random), random), evaluator_)) {
  change_temper(random);
}

void Sketch::change_temper(sim::Random& random) {
  weights_ = {random.pick({10, 100}), random.pick({1, 2, 6}), random.pick({3, 10}), random.pick({10, 30}),
              random.pick({0, 1, 3})};
  surge_ = random.pick({0, 20, 50});
  cut_off_ = random.percent(30) ? random.below(trace_.nodes()) : -1;
  if (random.percent(30))
    std::erase_if(undelivered_, [&](const Pending& message) { return message.carrier->lossy && random.percent(50); });
  // Some of what is under way now is overtaken by all that follows.
  const int delay = random.pick({0, 0, 60, 100});
  for (Pending& message : undelivered_) message.held = random.percent(delay);
  for (Pending& output : outputs_) output.held = random.percent(delay);
}

Value Sketch::draw(const Type& type, sim::Random& random) const {
  const auto row = [&](std::uint64_t number, const std::vector<Type>& types) {
    return Value::build(number, types.size(), [&](std::size_t i) { return draw(types[i], random); });
  };
  switch (type.kind()) {
    case TypeKind::Bool: return Value(random.below(2));
    case TypeKind::Node: return Value(random.below(trace_.nodes()));
    case TypeKind::Tuple: return row(0, type.arguments());
    case TypeKind::Option: return random.percent(30) ? Value() : row(1, type.arguments());
    case TypeKind::Map: return row(0, {type.argument(1)});
    case TypeKind::Seq:
      return Value::build(0, random.below(3), [&](std::size_t) { return draw(type.argument(0), random); });
    case TypeKind::Set: {
      std::vector<Value> elements;
      while (random.percent(60)) elements.push_back(draw(type.argument(0), random));
      std::ranges::sort(elements);
      elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
      return {0, elements};
    }
    case TypeKind::Enum: {
      const int index = random.below(type.constructors().size());
      return row(index, type.constructors()[index].arguments);
    }
    default:
      // Numbers and values that serve as ballots must keep rising, or the run comes to a halt.
      return Value(random.percent(50) ? std::max(0, tide_ - random.below(2)) : random.below(std::min(tide_ + 1, 3)));
  }
}

void Sketch::handle(std::optional<EventRef> event, int node, const Value& arguments) {
  Position position{event ? PositionKind::Event : PositionKind::Periodic, event.value_or(EventRef{}), node, round_};
  position.self = true;
  position.arguments = arguments;
  evaluator_.me = Value(node);
  evaluator_.fields = position.before = trace_.state_before(trace_.size(), node);
  evaluator_.fuel = kFuel;
  if (stage_->program.chooses) evaluator_.choices = {.luck = mix_hash(path_, trace_.size())};
  path_ = sim::run_handler(stage_->program, event, arguments, trace_.universe(), evaluator_, position.outputs);
  position.after = evaluator_.fields;
  if (!event && position.outputs.empty() && position.before == position.after && round_ == 0) return;
  for (const Output& output : position.outputs) outputs_.push_back({output.event, node, output.arguments});
  trace_.append(std::move(position));
}

void Sketch::run_output(sim::Random& random) {
  const Pending output = outputs_.front();
  outputs_.pop_front();
  trace_.append({.kind = PositionKind::Event,
                 .event = output.event,
                 .node = output.node,
                 .round = round_,
                 .arguments = output.arguments});
  const auto value = [&](int place) { return place == 0 ? Value(output.node) : output.arguments[place - 1]; };
  for (const Carrier& carrier : stage_->carriers) {
    if (carrier.request != output.event) continue;
    const std::vector<Type>& types = signature(*stage_->component, carrier.indication).parameters;
    const Value arguments = Value::build(0, types.size(), [&](std::size_t i) {
      return carrier.sources[i + 1] < 0 ? draw(types[i], random) : value(carrier.sources[i + 1]);
    });
    for (int node = 0; node < trace_.nodes(); ++node) {
      if (carrier.sources[0] < 0 || value(carrier.sources[0]) == Value(node)) {
        undelivered_.push_back({carrier.indication, node, arguments, output.node, &carrier, output.held});
      }
    }
  }
}

/// An input that needs no cause: a request, say. Protocols get further when several nodes are told the same.
void Sketch::provoke(sim::Random& random) {
  std::vector<EventRef> events;
  for (const Carrier& carrier : stage_->carriers) {
    if (!carrier.request) events.push_back(carrier.indication);
  }
  if (events.empty()) return;
  if (random.percent(surge_) && tide_ + 1 < kValues) ++tide_;
  const EventRef event = random.pick(events);
  Pending input{event, 0, draw(Type::tuple(signature(*stage_->component, event).parameters), random)};
  if (!provocations_.empty() && random.percent(30))
    input = provocations_[provocations_.size() - 1 - random.below(std::min<std::size_t>(3, provocations_.size()))];
  provocations_.push_back(input);
  const int spread = random.pick({0, 0, 70, 100});
  const int first = random.below(trace_.nodes());
  for (int node = 0; node < trace_.nodes(); ++node) {
    if (node == first || random.percent(spread)) handle(input.event, node, input.arguments);
  }
}

void Sketch::step(sim::Random& random) {
  std::vector<int> weights = weights_;
  if (outputs_.empty()) weights[0] = 0;
  if (undelivered_.empty()) weights[3] = 0;
  if (delivered_.empty()) weights[4] = 0;
  switch (random.weighted(weights)) {
    case 0: return run_output(random);
    case 1: return provoke(random);
    case 2: return handle(std::nullopt, random.below(trace_.nodes()), {});
    case 3: {
      const std::size_t recent =
          random.percent(70) ? std::min<std::size_t>(5, undelivered_.size()) : undelivered_.size();
      const auto chosen = undelivered_.end() - 1 - random.below(recent);
      const Pending message = *chosen;
      if (message.held || (message.node == cut_off_ && trace_.nodes() > 1)) {
        std::rotate(undelivered_.begin(), chosen, chosen + 1);
        return;
      }
      undelivered_.erase(chosen);
      if (message.carrier->repeats) delivered_.push_back(message);
      return handle(message.event, message.node, message.arguments);
    }
    default: {
      const Pending& again = random.pick(delivered_);
      return handle(again.event, again.node, again.arguments);
    }
  }
}

void Sketch::drain(sim::Random& random) {
  while (!outputs_.empty()) run_output(random);
}

void Sketch::settle(sim::Random& random) {
  drain(random);
  const int risk = random.pick({0, 25, 50});
  for (int node = 0; node < trace_.nodes(); ++node) trace_.crashed[node] = random.percent(risk);
  const auto is_lost = [&](const Pending& message) {
    return (message.carrier->lossy || trace_.crashed[message.sender]) && random.percent(70);
  };
  std::erase_if(undelivered_, is_lost);
  std::erase_if(delivered_,
                [&](const Pending& message) { return message.carrier->lossy || trace_.crashed[message.sender]; });
  // A node that takes one step a round may have a backlog.
  const auto has_moved = [&] {
    return std::ranges::any_of(trace_.handler_runs(), [&](int time) {
      const Position& run = trace_.positions()[time];
      return run.round + 1 == round_ && run.before != run.after;
    });
  };
  for (round_ = 1; (round_ <= kQuietRounds || (round_ <= kBusyRounds && has_moved())) && trace_.size() < kMaxPositions;
       ++round_) {
    for (int node = 0; node < trace_.nodes(); ++node) {
      if (!trace_.crashed[node]) handle(std::nullopt, node, {});
    }
    drain(random);
    std::vector<Pending> due = std::exchange(undelivered_, {});
    const std::size_t fresh = due.size();
    due.insert(due.end(), delivered_.begin(), delivered_.end());
    for (std::size_t i = 0; i < fresh; ++i) {
      if (due[i].carrier->repeats && !due[i].carrier->lossy && !trace_.crashed[due[i].sender])
        delivered_.push_back(due[i]);
    }
    for (const Pending& message : due) {
      if (!trace_.crashed[message.node]) handle(message.event, message.node, message.arguments);
      drain(random);
    }
    trace_.append({.round = round_});
  }
}

}  // namespace tlcv
