#include "simulator/values/collections.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

/// The index of the first entry whose key is not below `key`.
std::size_t entry_index(const Value& map, const Value& key) {
  const auto parts = map.parts();
  const auto below = [](const Value& entry, const Value& wanted) { return entry[0] < wanted; };
  return std::lower_bound(parts.begin() + 1, parts.end(), key, below) - parts.begin();
}

Value inserted(const Value& list, std::size_t at, const Value& part) {
  return Value::build(0, list.size() + 1, [&](std::size_t i) { return i == at ? part : list[i < at ? i : i - 1]; });
}

Value most_frequent_value(const Value& map, std::uint64_t keys) {
  const auto entries = map.parts().subspan(1);
  Value best = map[0];
  std::uint64_t best_count = keys - entries.size();
  for (const Value& entry : entries) {
    const std::uint64_t count =
        std::count_if(entries.begin(), entries.end(), [&](const Value& other) { return other[1] == entry[1]; });
    if (count > best_count || (count == best_count && entry[1] < best)) {
      best = entry[1];
      best_count = count;
    }
  }
  return best;
}

Value with_entry(const Value& map, const Value& key, const Value& value) {
  const std::size_t at = entry_index(map, key);
  if (at == map.size() || map[at][0] != key) return inserted(map, at, pair_of(key, value));
  if (value != map[0]) return map.with(at, pair_of(key, value));
  return Value::build(0, map.size() - 1, [&](std::size_t i) { return map[i < at ? i : i + 1]; });
}

/// The elements of `left` that are, or are not, in `right`.
Value sieve(const Value& left, const Value& right, bool members) {
  std::vector<Value> kept;
  for (const Value& element : left.parts()) {
    if (contains(right, element) == members) kept.push_back(element);
  }
  return kept.size() == left.size() ? left : Value(0, kept);
}

}  // namespace

Value pair_of(const Value& first, const Value& second) {
  return Value::build(0, 2, [&](std::size_t i) { return i == 0 ? first : second; });
}

Value set_of(std::vector<Value> elements) {
  std::sort(elements.begin(), elements.end());
  elements.erase(std::unique(elements.begin(), elements.end()), elements.end());
  return {0, elements};
}

bool contains(const Value& set, const Value& element) {
  return std::binary_search(set.parts().begin(), set.parts().end(), element);
}

bool is_subset(const Value& small, const Value& large) {
  return std::includes(large.parts().begin(), large.parts().end(), small.parts().begin(), small.parts().end());
}

Value set_union(const Value& left, const Value& right) {
  const auto a = left.parts();
  const auto b = right.parts();
  if (b.size() == 1) {
    const auto at = std::lower_bound(a.begin(), a.end(), b[0]);
    return at != a.end() && *at == b[0] ? left : inserted(left, at - a.begin(), b[0]);
  }
  std::vector<Value> both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both.size() == a.size() ? left : Value(0, both);
}

Value set_difference(const Value& left, const Value& right) {
  return left == right ? Value() : sieve(left, right, false);
}
Value set_intersection(const Value& left, const Value& right) { return sieve(left, right, true); }

Value concatenated(const Value& first, const Value& second) {
  return Value::build(0, first.size() + second.size(),
                      [&](std::size_t i) { return i < first.size() ? first[i] : second[i - first.size()]; });
}

Value slice(const Value& whole, std::uint64_t from, std::uint64_t to) {
  to = std::min<std::uint64_t>(to, whole.size());
  if (from >= to) return {};
  return to - from == whole.size() ? whole : Value(0, whole.parts().subspan(from, to - from));
}

bool is_prefix(const Value& first, const Value& second) {
  return first.size() <= second.size() && std::ranges::equal(first.parts(), second.parts().first(first.size()));
}

const Value& lookup(const Value& map, const Value& key) {
  const std::size_t at = entry_index(map, key);
  return at < map.size() && map[at][0] == key ? map[at][1] : map[0];
}

Value assign(const Value& map, const Value& key, const Value& value, const Type& key_type, const Universe& universe) {
  if (lookup(map, key) == value) return map;
  Value result = with_entry(map, key, value);
  const std::uint64_t keys = count_values(key_type, universe);
  if (2 * (result.size() - 1) < keys) return result;
  std::vector<Value> parts{most_frequent_value(result, keys)};
  if (parts[0] == result[0]) return result;
  for (const Value& each : all_values(key_type, universe)) {
    if (const Value& held = lookup(result, each); held != parts[0]) parts.push_back(pair_of(each, held));
  }
  return {0, parts};
}

}  // namespace tlcv::sim
