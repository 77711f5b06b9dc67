#include "simulator/monitor/domain.h"

#include <algorithm>
#include <set>

#include "simulator/semantics/stack.h"

namespace tlcv::sim {
namespace {

constexpr std::uint64_t kFewValues = 256;

/// Passes over what is as in `known`, which has been collected from, and may be null.
void collect_values(const Type& wanted, const Type& type, const Value& value, const Value* known,
                    std::set<Value>& found) {
  if (known != nullptr && *known == value) return;
  if (type == wanted) found.insert(value);
  if (type.is(TypeKind::Nat) || value.size() == 0) return;
  const Type entry = type.is(TypeKind::Map) ? part_type(type, value, 1) : type;
  for (std::size_t i = 0; i < value.size(); ++i) {
    const bool has_twin = known != nullptr && known->number() == value.number() && i < known->size();
    const Value* twin = has_twin ? &(*known)[i] : nullptr;
    if (has_twin && *twin == value[i]) continue;
    collect_values(wanted, type.is(TypeKind::Map) && i > 0 ? entry : part_type(type, value, i), value[i], twin, found);
  }
}

/// Likewise: no Nat in the value is larger than the result, unless it is one of `known`.
std::uint64_t new_number_bound(const Value& value, const Value& known) {
  if (value == known) return 0;
  std::uint64_t bound = value.number();
  for (std::size_t i = 0; i < value.size(); ++i) {
    bound = std::max(bound, i < known.size() ? new_number_bound(value[i], known[i]) : number_bound(value[i]));
  }
  return bound;
}

std::set<Value> values_in(const Trace& trace, const Type& wanted) {
  const Component& component = trace.component();
  std::set<Value> found;
  const auto add_state = [&](const Value& state, const Value* before) {
    for (std::size_t i = 0; i < state.size(); ++i) {
      collect_values(wanted, component.fields[i].type, state[i], before == nullptr ? nullptr : &(*before)[i], found);
    }
  };
  collect_values(wanted, constants_type(component), trace.universe().constants, nullptr, found);
  for (int node = 0; node < trace.nodes(); ++node) add_state(trace.state_before(0, node), nullptr);
  for (const Position& position : trace.positions()) {
    if (position.before != position.after) add_state(position.after, &position.before);
    if (position.kind != PositionKind::Event) continue;
    const std::vector<Type>& types = signature(component, position.event).parameters;
    for (std::size_t i = 0; i < types.size(); ++i)
      collect_values(wanted, types[i], position.arguments[i], nullptr, found);
  }
  return found;
}

}  // namespace

int count_numbers(const Type& type) {
  const auto sum = [](const std::vector<Type>& parts) {
    int total = 0;
    for (const Type& part : parts) total += count_numbers(part);
    return total;
  };
  if (type.is(TypeKind::Tuple) || type.is(TypeKind::Option)) return sum(type.arguments());
  int most = type.is(TypeKind::Nat) ? 1 : 0;
  for (const Constructor& constructor : type.constructors()) most = std::max(most, sum(constructor.arguments));
  return most;
}

bool holds_collection(const Type& type) {
  const auto any = [](const std::vector<Type>& parts) {
    return std::any_of(parts.begin(), parts.end(), holds_collection);
  };
  if (type.is_collection()) return true;
  if (!type.is(TypeKind::Enum)) return any(type.arguments());
  return std::any_of(type.constructors().begin(), type.constructors().end(),
                     [&](const Constructor& constructor) { return any(constructor.arguments); });
}

std::uint64_t number_bound(const Value& value) {
  std::uint64_t bound = value.number();
  for (const Value& part : value.parts()) bound = std::max(bound, number_bound(part));
  return bound;
}

std::uint64_t number_bound(const Trace& trace) {
  std::uint64_t bound = number_bound(trace.universe().constants);
  for (int node = 0; node < trace.nodes(); ++node) bound = std::max(bound, number_bound(trace.state_before(0, node)));
  for (const Position& position : trace.positions()) {
    bound = std::max(bound, number_bound(position.arguments));
    bound = std::max(bound, new_number_bound(position.after, position.before));
    for (const Output& output : position.outputs) bound = std::max(bound, number_bound(output.arguments));
  }
  return bound;
}

std::vector<Value> likely_values(const Type& type, const Trace& trace, const std::vector<std::uint64_t>& literals) {
  std::set<Value> values = values_in(trace, type);
  values.insert(simplest_value(type));
  if (type.is(TypeKind::Nat)) {
    for (const std::uint64_t literal : literals) values.emplace(literal);
    for (const Value& value : std::set(values)) {
      values.emplace(std::max(value.number(), value.number() + 1));
      values.emplace(std::min(value.number(), value.number() - 1));
    }
  }
  for (const std::uint64_t naturals : {16, 3, 1}) {
    if (count_values(type, trace.universe(), naturals) > kFewValues) continue;
    for (const Value& value : all_values(type, trace.universe(), naturals)) values.insert(value);
    break;
  }
  return {values.begin(), values.end()};
}

}  // namespace tlcv::sim
