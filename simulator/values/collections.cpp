#include "simulator/values/collections.h"

#include <algorithm>

#include "simulator/values/rope.h"

namespace tlcv::sim {
namespace {

/// The index of the first entry whose key is not below `key`.
std::size_t entry_index(const Value& map, const Value& key) {
  return partition_point(map, 1, [&](const Value& entry) { return entry[0] < key; });
}

std::size_t element_index(const Value& set, const Value& element) {
  return partition_point(set, 0, [&](const Value& other) { return other < element; });
}

/// Whether a search in `many` for each of `few` is less work than going through both.
bool dwarfs(const Value& many, const Value& few) { return many.size() > Value::kLongestRow * few.size(); }

Value inserted(const Value& list, std::size_t at, const Value& part) {
  if (list.size() > Value::kLongestRow) return spliced(list, at, at, wrap(0, part));
  return Value::build(0, list.size() + 1, [&](std::size_t i) { return i == at ? part : list[i < at ? i : i - 1]; });
}

Value with_member(const Value& set, const Value& element) {
  const std::size_t at = element_index(set, element);
  return at < set.size() && set[at] == element ? set : inserted(set, at, element);
}

Value without_member(const Value& set, const Value& element) {
  const std::size_t at = element_index(set, element);
  return at < set.size() && set[at] == element ? spliced(set, at, at + 1, {}) : set;
}

Value for_each_of(const Value& elements, Value set, Value (*change)(const Value&, const Value&)) {
  for (const Value& element : elements.parts()) set = change(set, element);
  return set;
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
  return spliced(map, at, at + 1, {});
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
  const std::size_t at = element_index(set, element);
  return at < set.size() && set[at] == element;
}

bool is_subset(const Value& small, const Value& large) {
  if (small.size() >= large.size()) return small == large;
  if (dwarfs(large, small))
    return std::ranges::all_of(small.parts(), [&](const Value& element) { return contains(large, element); });
  return std::includes(large.parts().begin(), large.parts().end(), small.parts().begin(), small.parts().end());
}

Value set_union(const Value& left, const Value& right) {
  if (right.size() == 1) return with_member(left, right[0]);
  if (dwarfs(left, right)) return for_each_of(right, left, with_member);
  if (dwarfs(right, left)) return for_each_of(left, right, with_member);
  const auto a = left.parts();
  const auto b = right.parts();
  std::vector<Value> both;
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both.size() == a.size() ? left : Value(0, both);
}

Value set_difference(const Value& left, const Value& right) {
  if (dwarfs(left, right)) return for_each_of(right, left, without_member);
  return left == right ? Value() : sieve(left, right, false);
}

Value set_intersection(const Value& left, const Value& right) {
  return dwarfs(left, right) ? sieve(right, left, true) : sieve(left, right, true);
}

Value concatenated(const Value& first, const Value& second) {
  return spliced(first, first.size(), first.size(), second);
}

Value slice(const Value& whole, std::uint64_t from, std::uint64_t to) {
  to = std::min<std::uint64_t>(to, whole.size());
  if (from >= to) return {};
  return to - from == whole.size() ? whole : stretch(whole, from, to);
}

bool is_prefix(const Value& first, const Value& second) {
  return first.size() <= second.size() && common_prefix(first, second) == first.size();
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
