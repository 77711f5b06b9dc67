#include "simulator/values/rope.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <iterator>
#include <map>
#include <set>
#include <vector>

#include "simulator/values/collections.h"
#include "simulator/values/random.h"

namespace tlcv {
namespace {

Value numbers(std::uint64_t from, std::size_t count) {
  return Value::build(0, count, [&](std::size_t i) { return Value(from + i); });
}

void check_holds(const Value& value, const std::vector<Value>& parts) {
  const Value fresh(0, parts);
  REQUIRE(std::ranges::equal(value.parts(), parts));
  CHECK(value.hash() == fresh.hash());
  CHECK((value == fresh));
  CHECK(Rope::height_of(value) <= 3 * std::bit_width(parts.size() / Rope::kShortLeaf) / 2 + 2);
}

/// The nodes and rows of `value` that `other` lacks.
std::size_t count_unshared(const Value& value, const Value& other) {
  const auto walk = [](const auto& self, const Value& node, std::set<const void*>& seen) -> void {
    if (!seen.insert(Rope::identity(node)).second || Rope::of(node) == nullptr) return;
    self(self, Rope::of(node)->left, seen);
    self(self, Rope::of(node)->right, seen);
  };
  std::set<const void*> seen;
  walk(walk, other, seen);
  const std::size_t before = seen.size();
  walk(walk, value, seen);
  return seen.size() - before;
}

}  // namespace

TEST_CASE("a long sequence behaves as a vector does, whatever its shape") {
  sim::Random random(1);
  Value value;
  std::vector<Value> model;
  for (int turn = 0; turn < 1500; ++turn) {
    const std::size_t reach = turn % 7 == 0 ? 300 : 4;
    const std::size_t from = turn % 3 == 0 ? model.size() : random.below(model.size() + 1);
    const std::size_t to = std::min<std::size_t>(model.size(), from + random.below(reach));
    const Value middle = numbers(random.below(3), random.below(reach));
    const Value before = value;
    const std::vector<Value> earlier = model;
    value = turn % 2 == 0 ? spliced(value, from, to, middle)
                          : sim::concatenated(sim::concatenated(sim::slice(value, 0, from), middle),
                                              sim::slice(value, to, value.size()));
    model.insert(model.erase(model.begin() + from, model.begin() + to), middle.parts().begin(), middle.parts().end());
    if (turn % 10 != 0) continue;
    check_holds(value, model);
    if (from < model.size()) CHECK((value[from] == model[from]));
    CHECK(((value <=> before) == (model <=> earlier)));
    CHECK(common_prefix(value, before) == std::ranges::mismatch(model, earlier).in1 - model.begin());
  }
  CHECK(model.size() > 1000);
}

TEST_CASE("large sets and maps behave as the standard ones do") {
  sim::Random random(2);
  const Universe universe;
  Value set;
  Value map = sim::constant_map(Value());
  std::set<Value> elements;
  std::map<Value, Value> entries;
  for (int turn = 0; turn < 4000; ++turn) {
    const Value key(random.below(3000));
    const Value some = numbers(key.number(), turn % 200 == 0 ? 150 : random.below(3));
    CHECK(sim::contains(set, key) == elements.contains(key));
    const auto shared = std::ranges::count_if(some.parts(), [&](const Value& each) { return elements.contains(each); });
    CHECK(sim::set_intersection(set, some).size() == shared);
    CHECK(sim::is_subset(some, set) == (shared == std::ssize(some.parts())));
    if (turn % 3 == 0) {
      set = sim::set_difference(set, some);
      for (const Value& each : some.parts()) elements.erase(each);
    } else {
      set = turn % 2 == 0 ? sim::set_union(set, some) : sim::set_union(some, set);
      elements.insert(some.parts().begin(), some.parts().end());
    }
    CHECK((sim::lookup(map, key) == entries[key]));
    map = sim::assign(map, key, entries[key] = Value(random.below(3)), Type::nat(), universe);
  }
  check_holds(set, {elements.begin(), elements.end()});
  std::vector<Value> parts{Value()};
  for (const auto& [key, value] : entries) {
    if (value != Value()) parts.push_back(sim::pair_of(key, value));
  }
  check_holds(map, parts);
}

TEST_CASE("a small change to a long value makes few nodes") {
  Value log;
  for (std::uint64_t i = 0; i < 50'000; i += 5) log = sim::concatenated(log, numbers(i, 5));
  const Value few = numbers(20'000, 3);
  for (const Value& changed :
       {sim::concatenated(sim::slice(log, 0, 49'000), few), sim::slice(log, 7, 50'000), sim::set_difference(log, few),
        sim::set_union(numbers(60'000, 2), log), log.with(123, Value())}) {
    CHECK(count_unshared(changed, log) < 40);
  }
}

TEST_CASE("comparing passes over what is shared") {
  Value huge = numbers(0, 1000);
  while (huge.size() < 1'000'000'000) huge = sim::concatenated(huge, huge);
  const Value merged = sim::concatenated(sim::slice(huge, 0, huge.size() - 1010), numbers(990, 10));
  CHECK(sim::is_prefix(merged, huge));
  CHECK((merged < huge));
  CHECK((sim::concatenated(merged, numbers(0, 1000)) == huge));
  CHECK(!sim::is_prefix(sim::concatenated(merged, numbers(1, 1)), huge));
}

}  // namespace tlcv
