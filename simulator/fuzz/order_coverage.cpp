#include "simulator/fuzz/order_coverage.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

using Leaf = OrderCoverage::Leaf;

/// Keeps a component with very many kinds of output affordable.
constexpr std::size_t kMaxKinds = 32;

/// Returns a hash of the value's constructors. A set of nodes counts by its size, and any other set or a map by its
/// last part.
std::uint64_t flatten(const Value& value, const Type& type, std::vector<Leaf>& leaves) {
  const auto parts = [&](const std::vector<Type>& types) {
    std::uint64_t shape = value.number();
    for (std::size_t i = 0; i < value.size(); ++i) shape = mix_hash(shape, flatten(value[i], types[i], leaves));
    return shape;
  };
  switch (type.kind()) {
    case TypeKind::Bool: return value.number();
    case TypeKind::Node: return 0;
    case TypeKind::Tuple:
    case TypeKind::Option: return parts(type.arguments());
    case TypeKind::Enum: return parts(type.constructors()[value.number()].arguments);
    case TypeKind::Set:
      if (value.size() == 0 || type.argument(0).is(TypeKind::Node)) return value.size();
      return mix_hash(1, flatten(value.parts().back(), type.argument(0), leaves));
    case TypeKind::Map:
      return value.size() == 1 ? 0 : mix_hash(1, flatten(value.parts().back()[1], type.argument(1), leaves));
    default: {
      std::uint64_t name = 0;
      for (const char letter : type.name()) name = name * 256 + static_cast<unsigned char>(letter);
      leaves.push_back({name, value.number()});
      return 0;
    }
  }
}

std::uint64_t flatten_event(const Component& component, EventRef event, const Value& arguments,
                            std::vector<Leaf>& leaves) {
  std::uint64_t kind = mix_hash(event.port, event.index);
  const std::vector<Type>& types = signature(component, event).parameters;
  for (std::size_t i = 0; i < types.size(); ++i) kind = mix_hash(kind, flatten(arguments[i], types[i], leaves));
  return kind;
}

std::uint64_t with_order(std::uint64_t hash, std::strong_ordering order) {
  return hash * 5 + (std::is_eq(order) ? 1 : std::is_lt(order) ? 2 : 3);
}

}  // namespace

void OrderCoverage::note(const Component& component, const Position& position, const Output& output) {
  leaves_.clear();
  const std::uint64_t kind = flatten_event(component, output.event, output.arguments, leaves_);
  auto latest = std::ranges::find(latest_, kind, &Latest::kind);
  if (latest == latest_.end() && latest_.size() == kMaxKinds) return;
  if (latest == latest_.end()) latest = latest_.insert(latest, {kind});
  latest->node = position.node;
  latest->leaves = leaves_;
  if (position.kind != PositionKind::Event) return;
  leaves_.clear();
  flatten_event(component, position.event, position.arguments, leaves_);
  for (const Leaf& leaf : leaves_) {
    if (std::ranges::count(latest->leaves, leaf.type, &Leaf::type) == 0) latest->leaves.push_back(leaf);
  }
}

void OrderCoverage::add_field(const Machine& machine, std::size_t field, std::vector<std::uint64_t>& features) {
  const std::size_t first = features.size();
  for (const Latest& latest : latest_) features.push_back(mix_hash(latest.kind, field));
  for (int node = 0; node < machine.nodes(); ++node) {
    leaves_.clear();
    const std::uint64_t shape =
        flatten(machine.state(0, node)[field], machine.stack().top->fields[field].type, leaves_);
    for (std::size_t i = 0; i < latest_.size(); ++i) {
      std::uint64_t order = node == latest_[i].node ? 1 : 0;
      for (const Leaf& held : leaves_) {
        for (const Leaf& said : latest_[i].leaves) {
          if (said.type == held.type) order = with_order(order, held.number <=> said.number);
        }
      }
      features[first + i] += mix_hash(mix_hash(shape, order), 0);  // a sum does not tell nodes apart
    }
  }
}

std::vector<Feature> OrderCoverage::take(const Machine& machine) {
  std::vector<std::uint64_t> features;
  const Component& component = *machine.stack().top;
  const Trace& trace = machine.trace();
  for (; seen_ < machine.paths().size(); ++seen_) {
    const Position& position = trace.positions()[trace.handler_runs()[seen_]];
    if (position.before == position.after && position.outputs.empty()) continue;
    for (const Output& output : position.outputs) note(component, position, output);
    std::uint64_t& moves = features.emplace_back(machine.paths()[seen_]);
    for (std::size_t i = 0; i < position.before.size(); ++i) {
      moves = with_order(moves, position.before[i] <=> position.after[i]);
    }
  }
  if (features.empty()) return {};
  features.reserve(features.size() + component.fields.size() * latest_.size());
  for (std::size_t field = 0; field < component.fields.size(); ++field) add_field(machine, field, features);
  std::vector<Feature> all;
  for (auto h : features) all.push_back({h, true});
  return all;
}

}  // namespace tlcv::sim
