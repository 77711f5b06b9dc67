#include "tactics/samples/stand_ins.h"

#include <algorithm>

#include "logic/syntax.h"
#include "simulator/semantics/stack.h"
#include "tactics/analysis/claims.h"

namespace tlcv::infer {
namespace {

constexpr std::int64_t kMonitorPatience = 200'000;

const Expr& without_quantifiers(const Expr& expr) {
  return expr.op == Op::Forall || expr.op == Op::Exists ? without_quantifiers(*expr.args[0]) : expr;
}

/// Whether the premise says no more than that some nodes are honest.
bool excludes_liars(const ExprRef& premise) {
  return std::ranges::all_of(and_operands(premise), [](const ExprRef& part) {
    return part->op == Op::IsHonest || (part->op == Op::NotIn && part->args[1]->op == Op::ByzantineSet);
  });
}

/// Reads `indication(x, y)@p <~ request(y)@x` off a property, however it is written, and perhaps only for `honest(x)`.
void read_origin(const Interface& interface, const Expr& property, Cause& cause) {
  const Expr* arrow = &without_quantifiers(property);
  bool is_forgeable = arrow->op == Op::Implies && excludes_liars(arrow->args[0]);
  if (is_forgeable) arrow = arrow->args[1].get();
  if (arrow->op == Op::Always && arrow->args[0]->op == Op::Implies) arrow = arrow->args[0].get();
  if (arrow->op != Op::PrecededBy && arrow->op != Op::Entails && arrow->op != Op::Implies) return;
  std::vector<ExprRef> premises = and_operands(arrow->args[0]);
  is_forgeable |= std::erase_if(premises, excludes_liars) > 0;
  if (premises.size() != 1) return;
  const Expr& effect = without_quantifiers(*premises[0]);
  const Expr* origin = &without_quantifiers(*arrow->args[1]);
  if (arrow->op != Op::PrecededBy && origin->op != Op::Once && origin->op != Op::Earlier) return;
  if (arrow->op != Op::PrecededBy) origin = &without_quantifiers(*origin->args[0]);
  if (effect.op != Op::Event || effect.event.index != cause.input.index || origin->op != Op::Event ||
      interface.events[origin->event.index].direction != Direction::Request)
    return;
  cause.request = EventRef{cause.input.port, origin->event.index};
  cause.sources.clear();
  for (const ExprRef& arg : effect.args) {
    const auto same = std::ranges::find_if(origin->args, [&](const ExprRef& other) { return same_expr(*arg, *other); });
    cause.sources.push_back(same == origin->args.end() ? -1 : static_cast<int>(same - origin->args.begin()));
  }
  const auto requester = std::find(cause.sources.begin() + 1, cause.sources.end(), 0);
  cause.liar =
      is_forgeable && requester != cause.sources.end() ? static_cast<int>(requester - cause.sources.begin()) - 1 : -1;
}

/// Nothing more happens, which settles a premise such as that no message is sent twice.
void come_to_rest(Trace& trace) {
  trace.ending.loop_start = trace.size();
  trace.append({.round = 1});
}

}  // namespace

StandIns::StandIns(std::shared_ptr<const Component> component)
    : component_(std::move(component)), program_(sim::compile_program(*component_, {})) {
  for (int port = EventRef::kOwn; port < std::ssize(component_->uses); ++port) {
    const Interface& owner = port == EventRef::kOwn ? component_->interface : component_->uses[port].interface;
    if (port != EventRef::kOwn) promises_.emplace_back();
    for (const Claim& property : port == EventRef::kOwn ? std::vector<Claim>{} : owner.properties) {
      if (!is_liveness(*property.formula)) promises_.back().emplace_back(property.formula, port);
    }
    for (int index = 0; index < std::ssize(owner.events); ++index) {
      if (!is_input(*component_, {port, index})) continue;
      Cause& cause = causes_.emplace_back(Cause{{port, index}});
      if (owner.basic_link) cause = {{port, index}, EventRef{port, 0}, {1, 0, 2}, true, true, 0};
      if (port == EventRef::kOwn) continue;
      for (const Claim& property : owner.properties) read_origin(owner, *property.formula, cause);
      if (cause.request) probe(cause);
    }
  }
}

/// Asks the properties whether they allow a repeat, and an overtaking.
void StandIns::probe(Cause& cause) const {
  // Arguments for two requests that differ in all but their nodes.
  const std::function<Value(const Type&, std::uint64_t)> example = [&](const Type& type, std::uint64_t which) {
    const std::uint64_t last = type.is(TypeKind::Enum) ? (type.constructors().size() - 1) * which : 0;
    const std::vector<Type>& parts = type.is(TypeKind::Enum) ? type.constructors()[last].arguments : type.arguments();
    if (type.is(TypeKind::Node)) return Value(0);
    if (type.is(TypeKind::Map)) return Value::build(0, 1, [&](std::size_t) { return example(parts[1], which); });
    return Value::build(type.is(TypeKind::Option) ? 1 : (parts.empty() && !type.is(TypeKind::Enum) ? which : last),
                        parts.size(), [&](std::size_t i) { return example(parts[i], which); });
  };
  const auto allows_order = [&](std::initializer_list<std::uint64_t> order) {
    Universe universe;
    for (const std::string& parameter : component_->type_parameters) universe.type_sizes[parameter] = 2;
    universe.constants = example(sim::constants_type(*component_), 1);
    Trace probe(component_, universe, {Value()});
    probe.append({});
    const auto add = [&](EventRef event, std::uint64_t which) {
      probe.append({.kind = PositionKind::Event,
                    .event = event,
                    .arguments = example(Type::tuple(signature(*component_, event).parameters), which)});
    };
    for (const std::uint64_t which : {0, 1}) add(*cause.request, which);
    for (const std::uint64_t which : order) add(cause.input, which);
    come_to_rest(probe);
    return allows(probe, cause.input.port);
  };
  cause.repeats = allows_order({0, 0});
  cause.reorders = allows_order({1});
}

Trace StandIns::trace(const Sample& sample) const {
  Trace result(component_, sample.universe, sample.initial);
  result.append({});
  for (const Position& step : sample.steps) {
    const int issuer = result.size();
    result.append(step);
    for (const Output& output : step.outputs) {
      result.append({.kind = PositionKind::Event,
                     .event = output.event,
                     .node = step.node,
                     .cause = issuer,
                     .arguments = output.arguments});
    }
  }
  come_to_rest(result);
  return result;
}

bool StandIns::allows(const Trace& trace, int port) const {
  return std::ranges::none_of(promises_[port], [&](const Assertion& promise) {
    return promise.judge(trace, kMonitorPatience).ruling == Ruling::Violated;
  });
}

}  // namespace tlcv::infer
