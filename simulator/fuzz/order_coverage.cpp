#include "simulator/fuzz/order_coverage.h"

#include <algorithm>
#include <bit>

namespace tlcv::sim {
namespace {

using Leaf = OrderCoverage::Leaf;

/// Keeps a component with very many kinds of output affordable.
constexpr std::size_t kMaxKinds = 32;
constexpr std::size_t kRecentOutputs = 4;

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
    case TypeKind::Seq:
      leaves.push_back({0, value.size()});
      return value.size() == 0 ? 0 : mix_hash(1, flatten(value.parts().back(), type.argument(0), leaves));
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

/// Which parts of two values with the same constructors are equal.
std::uint64_t with_differences(std::uint64_t hash, const Value& a, const Value& b, const Type& type) {
  const bool is_enum = type.is(TypeKind::Enum);
  if (!is_enum && !type.is(TypeKind::Tuple)) return hash * 3 + (a == b ? 1 : 2);
  const std::vector<Type>& parts = is_enum ? type.constructors()[a.number()].arguments : type.arguments();
  for (std::size_t i = 0; a.number() == b.number() && i < parts.size(); ++i)
    hash = with_differences(hash, a[i], b[i], parts[i]);
  return hash;
}

}  // namespace

void OrderCoverage::note(const Component& component, const Position& position, std::uint64_t path, const Output& output,
                         std::vector<Feature>& features) {
  leaves_.clear();
  const std::uint64_t hash = flatten_event(component, output.event, output.arguments, leaves_);
  auto kind = std::ranges::find(kinds_, hash, &Kind::hash);
  if (kind == kinds_.end() && kinds_.size() == kMaxKinds) return;
  if (kind == kinds_.end()) kind = kinds_.insert(kind, {hash});
  kind->node = position.node;
  kind->leaves = leaves_;
  if (position.kind == PositionKind::Event) {
    leaves_.clear();
    flatten_event(component, position.event, position.arguments, leaves_);
    for (const Leaf& leaf : leaves_) {
      if (std::ranges::count(kind->leaves, leaf.type, &Leaf::type) == 0) kind->leaves.push_back(leaf);
    }
  }

  const std::vector<Type>& types = signature(component, output.event).parameters;
  const bool addressed = output.event.port != EventRef::kOwn && !types.empty() && types[0].is(TypeKind::Node);
  const std::size_t first = addressed ? 1 : 0;
  auto issued = std::ranges::find_if(kind->recent, [&](const Issued& each) {
    return each.path == path &&
           std::ranges::equal(each.arguments.parts().subspan(first), output.arguments.parts().subspan(first));
  });
  if (issued == kind->recent.end()) {
    if (kind->recent.size() == kRecentOutputs) kind->recent.erase(kind->recent.begin());
    issued = kind->recent.insert(kind->recent.end(), {output.arguments, path});
  }
  const std::uint64_t issuer = std::uint64_t{1} << position.node;
  if ((std::exchange(issued->nodes, issued->nodes | issuer) & issuer) != 0) return;
  for (const Issued& other : kind->recent) {
    if (&other == &*issued || other.path != path) continue;
    std::uint64_t feature =
        mix_hash(hash + path, std::popcount(issued->nodes) * kMaxSimulatedNodes + std::popcount(other.nodes));
    for (std::size_t i = first; i < types.size(); ++i)
      feature = with_differences(feature, output.arguments[i], other.arguments[i], types[i]);
    features.push_back({feature, true});
  }
}

void OrderCoverage::add_field(const Machine& machine, std::size_t field, std::vector<Feature>& features) {
  const std::size_t first = features.size();
  for (const Kind& kind : kinds_) features.push_back({mix_hash(kind.hash, field)});
  for (int node = 0; node < machine.nodes(); ++node) {
    leaves_.clear();
    const std::uint64_t shape =
        flatten(machine.state(0, node)[field], machine.stack().top->fields[field].type, leaves_);
    for (std::size_t i = 0; i < kinds_.size(); ++i) {
      std::uint64_t order = node == kinds_[i].node ? 1 : 0;
      for (const Leaf& held : leaves_) {
        for (const Leaf& said : kinds_[i].leaves) {
          if (said.type == held.type) order = with_order(order, held.number <=> said.number);
        }
      }
      features[first + i].hash += mix_hash(mix_hash(shape, order), 0);  // a sum does not tell nodes apart
    }
  }
}

std::vector<Feature> OrderCoverage::take(const Machine& machine) {
  std::vector<Feature> features;
  const Component& component = *machine.stack().top;
  const Trace& trace = machine.trace();
  bool changed = false;
  for (; seen_ < machine.paths().size(); ++seen_) {
    const Position& position = trace.positions()[trace.handler_runs()[seen_]];
    if (position.before == position.after && position.outputs.empty()) continue;
    changed = changed || position.before != position.after;
    for (const Output& output : position.outputs) note(component, position, machine.paths()[seen_], output, features);
    std::uint64_t moves = machine.paths()[seen_];
    for (std::size_t i = 0; i < position.before.size(); ++i) {
      moves = with_order(moves, position.before[i] <=> position.after[i]);
    }
    features.push_back({moves, true});
  }
  if (!changed) return features;
  features.reserve(features.size() + component.fields.size() * kinds_.size());
  for (std::size_t field = 0; field < component.fields.size(); ++field) add_field(machine, field, features);
  return features;
}

}  // namespace tlcv::sim
