#include "simulator/fuzz/client.h"

#include <algorithm>

#include "simulator/values/atoms.h"
#include "simulator/values/collections.h"

namespace tlcv::sim {

Client::Client(const Run& run, std::uint64_t habits, Random& random)
    : run_(run),
      interface_(run.machine().stack().top->interface),
      random_(random),
      habits_(habits),
      seen_(run.machine().trace().size()) {
  Random choose(habits);
  for (const EventSignature& event : interface_.events) {
    if (event.direction != Direction::Request) continue;
    weights_.push_back(choose.pick({1, 6, 6, 12}));
    chorus_.push_back(choose.pick({0, 0, 30, 100, 100}));
    unison_.push_back(choose.pick({0, 50, 100, 100}));
  }
  const bool reacts = !weights_.empty() && choose.percent(30);
  for (std::size_t i = 0; i < interface_.events.size(); ++i) {
    reflexes_.push_back(reacts && choose.percent(60) ? choose.below(weights_.size()) : -1);
  }
  if (!weights_.empty() && choose.percent(60)) {
    opening_ = choose.below(weights_.size());
    weights_[opening_] = 1;
  }
  self_ = choose.pick({0, 50, 100});
  absent_ = choose.pick({0, 25, 40});
  repeat_ = choose.pick({0, 0, 0, 25});
  whim_ = choose.pick({0, 0, 20});
  for (const Step& step : run.steps()) {
    for (const Request& request : step.requests) {
      history_.push_back({request.event, request.arguments});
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

Client Client::orderly(const Run& run, Random& random) {
  Client client(run, 0, random);
  client.orderly_ = true;
  client.weights_.assign(client.weights_.size(), 1);
  client.chorus_.assign(client.weights_.size(), 75);
  client.unison_.assign(client.weights_.size(), 100);
  client.self_ = 70;
  client.absent_ = 15;
  client.repeat_ = 10;
  client.whim_ = 0;
  return client;
}

std::vector<Wish> Client::invent() {
  if (weights_.empty()) return {};
  const int nodes = run_.machine().nodes();
  const int first = random_.below(nodes);
  if (!history_.empty() && random_.percent(repeat_)) return {{first, random_.pick(history_)}};
  const int event = random_.weighted(weights_);
  std::vector<Wish> wishes{{first, {event, arguments(event, first)}}};
  history_.push_back(wishes[0].request);
  if (!random_.percent(chorus_[event])) return wishes;
  const bool unison = random_.percent(unison_[event]);
  for (int i = 1; i < nodes; ++i) {
    const int node = (first + i) % nodes;
    if (!random_.percent(absent_))
      wishes.push_back({node, unison ? wishes[0].request : Request{event, arguments(event, node)}});
  }
  return wishes;
}

std::vector<Wish> Client::open() {
  std::vector<Wish> wishes;
  for (int node = 0; opening_ >= 0 && node < run_.machine().nodes(); ++node) {
    wishes.push_back({node, {opening_, arguments(opening_, node)}});
  }
  return wishes;
}

std::vector<Wish> Client::react() {
  std::vector<Wish> wishes;
  const Trace& trace = run_.machine().trace();
  for (; seen_ < trace.size(); ++seen_) {
    const Position& position = trace.positions()[seen_];
    if (position.kind != PositionKind::Event || position.event.port != EventRef::kOwn || position.self) continue;
    const int answer = reflexes_[position.event.index];
    if (answer >= 0) wishes.push_back({position.node, {answer, arguments(answer, position.node)}});
  }
  return wishes;
}

Value Client::arguments(int event, int node) {
  const std::vector<Type>& types = interface_.events[event].parameters;
  return Value::build(0, types.size(), [&](std::size_t i) { return value(types[i], node); });
}

Value Client::value(const Type& type, int node) {
  const auto with_parts = [&](std::uint64_t tag, const std::vector<Type>& parts) {
    return Value::build(tag, parts.size(), [&](std::size_t i) { return value(parts[i], node); });
  };
  switch (type.kind()) {
    case TypeKind::Bool: return Value(random_.percent(taste(type) == Taste::Rising ? 90 : 50) ? 1 : 0);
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

Client::Taste Client::taste(const Type& type) const {
  if (orderly_) return random_.percent(85) ? Taste::Rising : random_.pick({Taste::Recent, Taste::Small});
  std::uint64_t seed = habits_;
  for (const char letter : type.name()) seed = mix_hash(seed, static_cast<unsigned char>(letter));
  Random choose(seed + 1);
  if (type.is(TypeKind::Nat))
    return choose.pick({Taste::Rising, Taste::Recent, Taste::Small, Taste::Small, Taste::Any});
  return choose.pick({Taste::Rising, Taste::Rising, Taste::Rising, Taste::Rising, Taste::Rising, Taste::Recent,
                      Taste::Small, Taste::Any});
}

std::uint64_t Client::ordered(const Type& type) {
  std::uint64_t& unused = fresh(type);
  std::uint64_t chosen = 0;
  switch (random_.percent(whim_) ? Taste::Any : taste(type)) {
    case Taste::Rising: chosen = unused; break;
    case Taste::Recent: chosen = unused - std::min<std::uint64_t>(unused, random_.below(3)); break;
    case Taste::Small: chosen = random_.below(1 + habits_ % 3); break;
    case Taste::Any: {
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
