#include "simulator/fuzz/workload.h"

#include <algorithm>

#include "simulator/semantics/evaluator.h"
#include "simulator/values/atoms.h"
#include "simulator/values/collections.h"

namespace tlcv::sim {

namespace {

constexpr int kTriesForEffect = 12;
constexpr int kLongestSeries = 6;
constexpr std::size_t kMaxRecurring = 32;

bool is_literal(const ExprRef& expr) {
  const bool leaf = expr->op == Op::BoolLiteral || expr->op == Op::NatLiteral || expr->op == Op::None;
  return leaf || (is_structure(expr->op) && std::ranges::all_of(expr->args, is_literal));
}

/// `depth` is 1 below an `always`, and 2 below an `eventually` below that.
void add_recurring(const Component& component, const Expr& expr, int depth, std::vector<RequestPattern>& patterns) {
  if (expr.op == Op::Event && depth == 2 && expr.event.port == EventRef::kOwn &&
      signature(component, expr.event).direction == Direction::Request) {
    RequestPattern& pattern = patterns.emplace_back(RequestPattern{expr.event.index});
    for (const ExprRef& argument : std::span(expr.args).subspan(1)) {
      pattern.arguments.emplace_back();
      if (is_literal(argument)) pattern.arguments.back() = Evaluator().evaluate(TermCompiler().value(*argument));
    }
  }
  if (expr.op == Op::Always || expr.op == Op::AlwaysLater || expr.op == Op::Entails) depth = std::max(depth, 1);
  if (depth == 1 && (expr.op == Op::Eventually || expr.op == Op::Later)) depth = 2;
  for (std::size_t i = 0; i < expr.args.size(); ++i) {
    add_recurring(component, *expr.args[i], expr.op == Op::LeadsTo ? 1 + static_cast<int>(i) : depth, patterns);
  }
}

}  // namespace

std::vector<RequestPattern> recurring_requests(const Component& component, const Expr& formula) {
  std::vector<RequestPattern> patterns;
  add_recurring(component, formula, 0, patterns);
  return patterns;
}

Workload::Workload(Run& run, std::uint64_t habits, Random& random)
    : run_(run),
      interface_(run.machine().stack().top->interface),
      random_(random),
      habits_(habits),
      seen_(run.machine().trace().size()) {
  Random choose(habits);
  for (const EventSignature& event : interface_.events) {
    if (event.direction != Direction::Request) continue;
    weights_.push_back(choose.pick({1, 6, 6, 12}));
    together_.push_back(choose.pick({0, 0, 30, 100, 100}));
    alike_.push_back(choose.pick({0, 50, 100, 100}));
  }
  const bool reacts = !weights_.empty() && choose.percent(30);
  for (std::size_t i = 0; i < interface_.events.size(); ++i) {
    answers_.push_back(reacts && choose.percent(60) ? choose.below(weights_.size()) : -1);
  }
  if (!weights_.empty() && choose.percent(60)) {
    opening_ = choose.below(weights_.size());
    weights_[opening_] = 1;
  }
  self_ = choose.pick({0, 50, 100});
  absent_ = choose.pick({0, 25, 40});
  repeat_ = choose.pick({0, 0, 0, 25});
  stray_ = choose.pick({0, 0, 20});
  for (const Step& step : run.steps()) {
    for (const Request& request : step.requests) {
      history_.push_back({request.event, request.arguments});
      last_node_ = step.node;
      const std::vector<Type>& types = interface_.events[request.event].parameters;
      for (std::size_t i = 0; i < types.size(); ++i) {
        map_atoms(request.arguments[i], types[i], run.machine().setting().universe, [&](const Type& type, auto atom) {
          if (!type.is(TypeKind::Node)) fresh(type) = std::max(fresh(type), atom + 1);
          return atom;
        });
      }
    }
  }
}

Workload Workload::orderly(Run& run, std::uint64_t habits, Random& random) {
  Workload workload(run, 0, random);
  Random choose(habits);
  const std::size_t requests = workload.weights_.size();
  workload.novelty_ = choose.pick({85, 85, 85, 30});
  workload.weights_.assign(requests, 1);
  workload.together_.assign(requests, choose.pick({0, 75, 75}));
  workload.alike_.assign(requests, 100);
  workload.answers_.assign(workload.answers_.size(), -1);
  workload.self_ = choose.pick({0, 70, 70});
  workload.absent_ = 15;
  workload.repeat_ = choose.pick({10, 10, 50});
  workload.stray_ = 0;
  workload.series_ = choose.pick({0, 0, 0, 60});
  return workload;
}

std::vector<PlacedRequest> Workload::spread(PlacedRequest first) {
  const int nodes = run_.machine().nodes();
  const int event = first.request.event;
  history_.push_back(first.request);
  last_node_ = first.node;
  std::vector<PlacedRequest> placed{std::move(first)};
  if (!random_.percent(together_[event])) return placed;
  const bool alike = random_.percent(alike_[event]);
  for (int i = 1; i < nodes; ++i) {
    const int node = (last_node_ + i) % nodes;
    if (random_.percent(absent_)) continue;
    placed.push_back({node, alike ? placed[0].request : Request{event, arguments(event, node)}});
  }
  return placed;
}

std::vector<PlacedRequest> Workload::invent() {
  if (weights_.empty()) return {};
  const int first = random_.below(run_.machine().nodes());
  if (!history_.empty() && random_.percent(repeat_)) return {{first, random_.pick(history_)}};
  const int event = random_.weighted(weights_);
  return spread({first, {event, arguments(event, first)}});
}

/// A new request, or a recent one of its kind again with at most one argument changed.
PlacedRequest Workload::candidate(int event) {
  const int node = last_node_ >= 0 && random_.percent(25) ? last_node_ : random_.below(run_.machine().nodes());
  const Request* last = nullptr;
  for (auto earlier = history_.rbegin(); earlier != history_.rend() && (last == nullptr || random_.percent(50));
       ++earlier) {
    if (earlier->event == event) last = &*earlier;
  }
  if (last == nullptr || !random_.percent(repeat_)) return {node, {event, arguments(event, node)}};
  const std::vector<Type>& types = interface_.events[event].parameters;
  const std::size_t changed = random_.below(types.size() + 1);
  if (changed == types.size()) return {node, *last};
  return {node, {event, last->arguments.with(changed, value(types[changed], node))}};
}

/// The request again for some of the other nodes that it could name, or several times with other data.
std::vector<PlacedRequest> Workload::series(PlacedRequest first) {
  history_.push_back(first.request);
  last_node_ = first.node;
  const Request request = first.request;
  const std::vector<Type>& types = interface_.events[request.event].parameters;
  const std::size_t named = std::ranges::find(types, Type::node()) - types.begin();
  std::vector<PlacedRequest> placed{std::move(first)};
  if (named < types.size() && random_.percent(50)) {
    for (int node = 0; node < run_.machine().nodes(); ++node) {
      if (request.arguments[named] == Value(node) || random_.percent(50)) continue;
      placed.push_back({last_node_, {request.event, request.arguments.with(named, Value(node))}});
    }
    return placed;
  }
  const RequestPattern pattern = naming_the_same(request);
  for (int more = random_.between(1, kLongestSeries - 1); more > 0; --more)
    placed.push_back({last_node_, complete(pattern, last_node_)});
  return placed;
}

std::vector<PlacedRequest> Workload::invent_effective() {
  if (weights_.empty()) return {};
  const std::map<std::string, std::uint64_t> unused = fresh_;
  int event = random_.weighted(weights_);
  for (int tries = 1;; ++tries) {
    PlacedRequest tried = candidate(event);
    if (tries == kTriesForEffect || run_.machine().preview(tried.node, tried.request)) {
      return random_.percent(series_) ? series(std::move(tried)) : spread(std::move(tried));
    }
    fresh_ = unused;
    if (tries % (kTriesForEffect / 2) == 0) event = random_.weighted(weights_);
  }
}

std::vector<PlacedRequest> Workload::renew() {
  std::vector<const Step*> asked;
  for (const Step& step : run_.steps()) {
    if (!step.requests.empty()) asked.push_back(&step);
  }
  std::vector<PlacedRequest> placed;
  for (int more = asked.empty() ? 0 : random_.between(1, 4); more > 0; --more) {
    const Step& step = *random_.pick(asked);
    placed.push_back({step.node, complete(naming_the_same(step.requests[0]), step.node)});
  }
  return placed;
}

RequestPattern Workload::naming_the_same(const Request& request) const {
  RequestPattern pattern{request.event};
  for (const Type& type : interface_.events[request.event].parameters) {
    const Value& argument = request.arguments[pattern.arguments.size()];
    pattern.arguments.push_back(type.is(TypeKind::Node) ? std::optional(argument) : std::nullopt);
  }
  return pattern;
}

Request Workload::complete(const RequestPattern& pattern, int node) {
  const std::vector<Type>& types = interface_.events[pattern.event].parameters;
  return {pattern.event, Value::build(0, types.size(), [&](std::size_t i) {
            const std::optional<Value> given = i < pattern.arguments.size() ? pattern.arguments[i] : std::nullopt;
            return given ? *given : value(types[i], node);
          })};
}

/// At each node, and for each node that it could name first.
void Workload::add_everywhere(const RequestPattern& pattern, std::vector<PlacedRequest>& placed) {
  const std::vector<Type>& types = interface_.events[pattern.event].parameters;
  const std::size_t named = std::ranges::find(types, Type::node()) - types.begin();
  const int nodes = run_.machine().nodes();
  const Request request = complete(pattern, 0);
  for (int node = 0; node < nodes; ++node) {
    if (named == types.size()) placed.push_back({node, request});
    for (int other = 0; named < types.size() && other < nodes; ++other) {
      placed.push_back({node, {request.event, request.arguments.with(named, Value(other))}});
    }
  }
}

std::vector<PlacedRequest> Workload::recur(const std::vector<RequestPattern>& patterns) {
  const int nodes = run_.machine().nodes();
  const int focus = last_node_ >= 0 && random_.percent(50) ? last_node_ : random_.below(nodes);
  const bool everywhere = random_.percent(50);
  std::vector<std::vector<PlacedRequest>> groups;
  const auto add_group = [&](const RequestPattern& pattern) {
    std::vector<PlacedRequest>& group = groups.emplace_back();
    const int node = random_.percent(80) ? focus : random_.below(nodes);
    everywhere ? add_everywhere(pattern, group) : group.push_back({node, complete(pattern, node)});
  };
  std::ranges::for_each(patterns, add_group);
  for (int others = patterns.empty() ? random_.between(2, 3) : random_.pick({0, 0, 0, 1}); others > 0; --others) {
    if (!weights_.empty()) add_group({random_.weighted(weights_)});
  }
  // A request that undoes itself must come twice, so that each round finds the same state.
  for (int again = groups.empty() ? 0 : random_.pick({0, 0, 1, 1, 2}); again > 0; --again) {
    groups.push_back(random_.pick(groups));
  }
  random_.shuffle(groups);
  std::vector<PlacedRequest> placed;
  for (const std::vector<PlacedRequest>& group : groups) placed.insert(placed.end(), group.begin(), group.end());
  if (random_.percent(25)) random_.shuffle(placed);
  placed.resize(std::min(placed.size(), kMaxRecurring * size_factor(nodes)));
  return placed;
}

std::vector<PlacedRequest> Workload::open() {
  std::vector<PlacedRequest> placed;
  for (int node = 0; opening_ >= 0 && node < run_.machine().nodes(); ++node) {
    placed.push_back({node, {opening_, arguments(opening_, node)}});
  }
  return placed;
}

std::vector<PlacedRequest> Workload::react() {
  std::vector<PlacedRequest> placed;
  const Trace& trace = run_.machine().trace();
  for (; seen_ < trace.size(); ++seen_) {
    const Position& position = trace.positions()[seen_];
    if (position.kind != PositionKind::Event || position.event.port != EventRef::kOwn || position.self) continue;
    const int answer = answers_[position.event.index];
    if (answer >= 0) placed.push_back({position.node, {answer, arguments(answer, position.node)}});
  }
  return placed;
}

Value Workload::arguments(int event, int node) {
  const std::vector<Type>& types = interface_.events[event].parameters;
  return Value::build(0, types.size(), [&](std::size_t i) { return value(types[i], node); });
}

Value Workload::value(const Type& type, int node) {
  const auto with_parts = [&](std::uint64_t tag, const std::vector<Type>& parts) {
    return Value::build(tag, parts.size(), [&](std::size_t i) { return value(parts[i], node); });
  };
  switch (type.kind()) {
    case TypeKind::Bool: return Value(random_.percent(draw_of(type) == Draw::Rising ? 90 : 50) ? 1 : 0);
    case TypeKind::Node: return Value(random_.percent(self_) ? node : random_.below(run_.machine().nodes()));
    case TypeKind::Tuple: return with_parts(0, type.arguments());
    case TypeKind::Option: return random_.percent(25) ? Value() : with_parts(1, type.arguments());
    case TypeKind::Enum: {
      const int tag = random_.below(type.constructors().size());
      return with_parts(tag, type.constructors()[tag].arguments);
    }
    case TypeKind::Set: {
      std::vector<Value> elements(random_.pick({0, 1, 1, 2, 3, 6}));
      for (Value& element : elements) element = value(type.argument(0), random_.below(run_.machine().nodes()));
      return set_of(std::move(elements));
    }
    case TypeKind::Seq:
      return Value::build(0, random_.pick({0, 1, 1, 2, 3}), [&](std::size_t) { return value(type.argument(0), node); });
    case TypeKind::Map: {
      Value map = constant_map(value(type.argument(1), node));
      for (int entries = random_.below(3); entries > 0; --entries) {
        const Value key = value(type.argument(0), node);
        map = assign(map, key, value(type.argument(1), node), type.argument(0), run_.machine().setting().universe);
      }
      return map;
    }
    default: return Value(ordered(type));
  }
}

Workload::Draw Workload::draw_of(const Type& type) const {
  if (novelty_) return random_.percent(*novelty_) ? Draw::Rising : random_.pick({Draw::Recent, Draw::Small});
  std::uint64_t seed = habits_;
  for (const char letter : type.name()) seed = mix_hash(seed, static_cast<unsigned char>(letter));
  Random choose(seed + 1);
  if (type.is(TypeKind::Nat)) return choose.pick({Draw::Rising, Draw::Recent, Draw::Small, Draw::Small, Draw::Any});
  return choose.pick(
      {Draw::Rising, Draw::Rising, Draw::Rising, Draw::Rising, Draw::Rising, Draw::Recent, Draw::Small, Draw::Any});
}

std::uint64_t Workload::ordered(const Type& type) {
  std::uint64_t& unused = fresh(type);
  std::uint64_t chosen = 0;
  switch (random_.percent(stray_) ? Draw::Any : draw_of(type)) {
    case Draw::Rising: chosen = unused; break;
    case Draw::Recent: chosen = unused - std::min<std::uint64_t>(unused, random_.below(3)); break;
    case Draw::Small: chosen = random_.below(1 + habits_ % 3); break;
    case Draw::Any: {
      const std::vector<std::uint64_t>& literals = run_.machine().stack().literals;
      const bool near_literal = type.is(TypeKind::Nat) && !literals.empty() && random_.percent(40);
      chosen = near_literal ? std::max<std::uint64_t>(random_.pick(literals), 1) - 1 : 0;
      chosen += random_.below(near_literal ? 3 : random_.pick({4, 8, 8, 40}));
    }
  }
  if (type.is(TypeKind::Parameter)) chosen %= count_values(type, run_.machine().setting().universe);
  unused = std::max(unused, chosen + 1);
  return chosen;
}

}  // namespace tlcv::sim
