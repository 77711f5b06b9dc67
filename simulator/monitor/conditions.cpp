#include "simulator/monitor/conditions.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "simulator/semantics/stack.h"
#include "simulator/values/collections.h"
#include "simulator/values/value_text.h"

namespace tlcv::sim {
namespace {

constexpr std::int64_t kPatienceOfCondition = 200'000;
constexpr int kDrawsOfSearch = 300;
/// A universe in which so many searches have found nothing is taken to have no legal constants.
constexpr int kMostMisses = 3;
constexpr std::size_t kLargestPool = 256;
constexpr int kMostNodesTried = 16;
constexpr int kValuesOfAnyType = 12;
/// After so many draws that meet no conditions, one node fewer is Byzantine.
constexpr int kDrawsOfLiars = 25;

std::uint64_t draw_nodes(int count, int nodes, Random& random) {
  std::uint64_t chosen = 0;
  while (std::popcount(chosen) < count) chosen |= std::uint64_t{1} << random.below(nodes);
  return chosen;
}

}  // namespace

Conditions::Conditions(std::shared_ptr<const Component> component) : component_(std::move(component)) {
  for (const Claim& condition : component_->interface.conditions) assertions_.emplace_back(condition.formula);
}

const Claim* Conditions::unmet(const Universe& universe, const std::vector<bool>& crashed) const {
  if (assertions_.empty()) return nullptr;
  Trace trace(component_, universe, std::vector<Value>(universe.nodes));
  trace.crashed = crashed;
  trace.append({});
  for (std::size_t i = 0; i < assertions_.size(); ++i) {
    if (assertions_[i].judge(trace, kPatienceOfCondition).ruling != Ruling::Held)
      return &component_->interface.conditions[i];
  }
  return nullptr;
}

ConstantSource::ConstantSource(const std::shared_ptr<const Component>& component, GivenConstants given)
    : component_(component), conditions_(component), given_(std::move(given)) {
  for (const Claim& condition : component->interface.conditions) add_literals(*condition.formula, literals_);
}

Value draw_value(const Type& type, const Universe& universe, const std::vector<std::uint64_t>& literals, Random& random,
                 int depth) {
  const auto inner = [&](const Type& part) { return draw_value(part, universe, literals, random, depth + 1); };
  const auto row = [&](std::uint64_t number, const std::vector<Type>& parts) {
    return Value::build(number, parts.size(), [&](std::size_t i) { return inner(parts[i]); });
  };
  const auto some = [&] { return depth > 3 ? random.below(2) : random.pick({0, 1, 1, 2, 2, 3, 4}); };
  switch (type.kind()) {
    case TypeKind::Nat:
      if (!literals.empty() && random.percent(25))
        return Value(std::max<std::uint64_t>(random.pick(literals), 1) - 1 + random.below(3));
      return Value(random.pick({0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, random.below(kValuesOfAnyType)}));
    case TypeKind::Tuple: return row(0, type.arguments());
    case TypeKind::Option: return random.percent(30) ? Value() : row(1, type.arguments());
    case TypeKind::Enum: {
      const int index = random.below(type.constructors().size());
      return row(index, type.constructors()[index].arguments);
    }
    case TypeKind::Seq: return Value::build(0, some(), [&](std::size_t) { return inner(type.argument(0)); });
    case TypeKind::Set: {
      std::vector<Value> elements;
      const bool of_nodes = type.argument(0).is(TypeKind::Node);
      const int share = random.pick({40, 60, 60, 100});
      for (int i = of_nodes ? universe.nodes : some(); i-- > 0;) {
        if (!of_nodes || random.percent(share)) elements.push_back(of_nodes ? Value(i) : inner(type.argument(0)));
      }
      return set_of(std::move(elements));
    }
    case TypeKind::Map: {
      Value map = constant_map(inner(type.argument(1)));
      for (int entries = 2 * some(); entries > 0; --entries) {
        const Value key = inner(type.argument(0));
        map = assign(map, key, inner(type.argument(1)), type.argument(0), universe);
      }
      return map;
    }
    default: return Value(random.below(count_values(type, universe)));
  }
}

/// The first draws have as many Byzantine nodes as the usual thresholds allow, or more. The later ones have any number,
/// and let nodes crash too, for conditions that ask for that.
std::optional<ConstantSource::World> ConstantSource::search(const Universe& universe, Random& random) const {
  const std::vector<Constant>& constants = component_->interface.constants;
  std::vector<std::optional<Value>> fixed;
  for (const Constant& constant : constants) {
    const auto text = given_.find(constant.name);
    fixed.push_back(text == given_.end() ? std::nullopt : parse_value(text->second, constant.type, universe));
    if (text != given_.end() && !fixed.back()) return std::nullopt;
  }
  World world{universe, std::vector<bool>(universe.nodes)};
  const int nodes = universe.nodes;
  const bool has_liars = component_->interface.faults.byzantine;
  const int most_liars = has_liars ? random.pick({0, 1, 1, 1, 1, (nodes - 1) / 3, nodes / 2, nodes - 1}) : 0;
  for (int draws = 0; draws < kDrawsOfSearch; ++draws) {
    const int liars = most_liars - draws / kDrawsOfLiars;
    if (has_liars) world.universe.byzantine = draw_nodes(liars < 0 ? random.below(nodes + 1) : liars, nodes, random);
    world.universe.constants = Value::build(0, constants.size(), [&](std::size_t i) {
      const std::optional<Value>& value = fixed[i];
      return value ? *value : draw_value(constants[i].type, universe, literals_, random);
    });
    const int share = 3 * draws < 2 * kDrawsOfSearch ? 0 : random.pick({20, 50, 100});
    for (int node = 0; node < universe.nodes; ++node)
      world.crashed[node] = random.percent(share) || world.universe.is_byzantine(node);
    if (conditions_.unmet(world.universe, world.crashed) == nullptr) return world;
  }
  return std::nullopt;
}

std::optional<ConstantSource::World> ConstantSource::draw_exactly(const Universe& universe, Random& random) {
  Pool& pool = pools_[{universe.nodes, universe.type_sizes}];
  const bool is_due = pool.worlds.size() < kLargestPool || random.percent(5);
  if (std::optional<World> found = is_due && pool.misses < kMostMisses ? search(universe, random) : std::nullopt) {
    (pool.worlds.size() < kLargestPool ? pool.worlds.emplace_back() : pool.worlds[random.below(kLargestPool)]) = *found;
    return found;
  }
  pool.misses += is_due && pool.misses < kMostMisses ? 1 : 0;
  return pool.worlds.empty() ? std::nullopt : std::optional(random.pick(pool.worlds));
}

std::optional<ConstantSource::World> ConstantSource::draw(const Universe& universe, Random& random, bool is_fixed) {
  const Interface& interface = component_->interface;
  if (interface.constants.empty() && interface.conditions.empty() && !interface.faults.byzantine)
    return World{universe, {}};
  Universe other = universe;
  for (int tried = 0; tried <= (is_fixed ? 0 : kMostNodesTried); ++tried) {
    if (std::optional<World> found = draw_exactly(other, random)) return found;
    other.nodes = other.nodes % kMostNodesTried + 1;
  }
  return std::nullopt;
}

Universe ConstantSource::furnished(const Universe& universe, Random& random) {
  if (std::optional<World> world = draw(universe, random)) return std::move(world->universe);
  return {universe.nodes, universe.type_sizes, simplest_value(constants_type(*component_))};
}

std::optional<std::string> why_no_constants(const std::shared_ptr<const Component>& component,
                                            const GivenConstants& given, std::optional<int> nodes) {
  const std::vector<Constant>& constants = component->interface.constants;
  Universe universe{nodes.value_or(kMostNodesTried)};
  for (const std::string& name : component->type_parameters) universe.type_sizes[name] = kValuesOfAnyType;
  for (const auto& [name, text] : given) {
    const auto constant = std::ranges::find(constants, name, &Constant::name);
    if (constant == constants.end()) return fmt::format("`{}` has no constant `{}`", component->interface.name, name);
    if (!parse_value(text, constant->type, universe))
      return fmt::format("`{}` is not a value of `{}`, the type of `{}`", text, to_string(constant->type), name);
  }
  universe.nodes = nodes.value_or(1);
  ConstantSource source(component, given);
  Random random(0);
  for (int search = 0; search < kMostMisses; ++search) {
    if (source.draw(universe, random, nodes.has_value())) return std::nullopt;
  }
  return fmt::format("found no nodes and constants that meet what `{}` requires{}", component->interface.name,
                     given.empty() && !nodes ? "" : ", beside those that are given");
}

}  // namespace tlcv::sim
