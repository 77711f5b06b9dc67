#include "simulator/values/universe.h"

#include <algorithm>

#include "simulator/values/collections.h"

namespace tlcv {
namespace {

std::uint64_t capped_power(std::uint64_t base, std::uint64_t exponent) {
  std::uint64_t result = 1;
  for (; exponent > 0 && base > 1 && result < kCountless; --exponent) result *= base;
  return std::min(result, kCountless);
}

std::uint64_t count_tuples(const std::vector<Type>& parts, const Universe& universe, std::uint64_t naturals) {
  std::uint64_t count = 1;
  for (const Type& part : parts) count = std::min(count * count_values(part, universe, naturals), kCountless);
  return count;
}

void add_tuples(std::uint64_t number, const std::vector<Type>& parts, const Universe& universe, std::uint64_t naturals,
                std::vector<Value>& values) {
  std::vector<std::vector<Value>> choices;
  for (const Type& part : parts) choices.push_back(all_values(part, universe, naturals));
  const std::uint64_t count = count_tuples(parts, universe, naturals);
  for (std::uint64_t index = 0; index < count; ++index) {
    std::uint64_t stride = count;
    values.push_back(Value::build(number, parts.size(), [&](std::size_t i) {
      stride /= choices[i].size();
      return choices[i][index / stride % choices[i].size()];
    }));
  }
}

std::vector<Value> all_sets(const std::vector<Value>& elements) {
  std::vector<Value> sets{Value()};
  for (const Value& element : elements) {
    for (std::size_t i = sets.size(); i-- > 0;) sets.push_back(sim::set_union(sets[i], sim::wrap(0, element)));
  }
  std::sort(sets.begin(), sets.end());
  return sets;
}

std::vector<Value> all_maps(const Type& key_type, const std::vector<Value>& values, const Universe& universe) {
  std::vector<Value> maps{sim::constant_map(values.at(0))};
  if (values.size() == 1) return maps;
  for (const Value& key : all_values(key_type, universe)) {
    std::vector<Value> extended;
    for (const Value& map : maps) {
      for (const Value& value : values) extended.push_back(sim::assign(map, key, value, key_type, universe));
    }
    maps = std::move(extended);
  }
  std::sort(maps.begin(), maps.end());
  return maps;
}

Value simplest_tuple(const std::vector<Type>& parts) {
  return Value::build(0, parts.size(), [&](std::size_t i) { return simplest_value(parts[i]); });
}

}  // namespace

std::uint64_t count_values(const Type& type, const Universe& universe, std::uint64_t naturals) {
  const auto count = [&](std::size_t argument) { return count_values(type.argument(argument), universe, naturals); };
  switch (type.kind()) {
    case TypeKind::Bool: return 2;
    case TypeKind::Nat: return std::min(naturals, kCountless);
    case TypeKind::Node: return universe.nodes;
    case TypeKind::Parameter: return universe.type_sizes.at(type.name());
    case TypeKind::Tuple: return count_tuples(type.arguments(), universe, naturals);
    case TypeKind::Option: return std::min(count(0) + 1, kCountless);
    case TypeKind::Set: return capped_power(2, count(0));
    case TypeKind::Map: return capped_power(count(1), count_values(type.argument(0), universe));
    case TypeKind::Seq: return kCountless;
    case TypeKind::Enum: break;
  }
  std::uint64_t sum = 0;
  for (const Constructor& each : type.constructors()) sum += count_tuples(each.arguments, universe, naturals);
  return std::min(sum, kCountless);
}

std::vector<Value> all_values(const Type& type, const Universe& universe, std::uint64_t naturals) {
  std::vector<Value> values;
  switch (type.kind()) {
    case TypeKind::Tuple: add_tuples(0, type.arguments(), universe, naturals, values); break;
    case TypeKind::Option:
      values.emplace_back();
      add_tuples(1, type.arguments(), universe, naturals, values);
      break;
    case TypeKind::Enum:
      for (std::size_t i = 0; i < type.constructors().size(); ++i) {
        add_tuples(i, type.constructors()[i].arguments, universe, naturals, values);
      }
      break;
    case TypeKind::Set: return all_sets(all_values(type.argument(0), universe, naturals));
    case TypeKind::Map: return all_maps(type.argument(0), all_values(type.argument(1), universe, naturals), universe);
    default:
      for (std::uint64_t i = 0, count = count_values(type, universe, naturals); i < count; ++i) values.emplace_back(i);
  }
  return values;
}

Value simplest_value(const Type& type) {
  switch (type.kind()) {
    case TypeKind::Tuple: return simplest_tuple(type.arguments());
    case TypeKind::Enum: return simplest_tuple(type.constructors().at(0).arguments);
    case TypeKind::Map: return sim::constant_map(simplest_value(type.argument(1)));
    default: return {};
  }
}

Type part_type(const Type& type, const Value& value, std::size_t index) {
  switch (type.kind()) {
    case TypeKind::Tuple: return type.argument(index);
    case TypeKind::Enum: return type.constructors().at(value.number()).arguments.at(index);
    case TypeKind::Map: return index == 0 ? type.argument(1) : Type::tuple(type.arguments());
    default: return type.argument(0);
  }
}

}  // namespace tlcv
