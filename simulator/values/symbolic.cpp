#include "simulator/values/symbolic.h"

#include <algorithm>
#include <array>

#include "simulator/values/collections.h"
#include "simulator/values/operators.h"

namespace tlcv::sim {
namespace {

constexpr Linear kTurn{.turn = 1};
constexpr Linear kOld{.old = 1};

bool is_series(const Value& part) { return has_mark(part, Mark::Series); }

Value series_of(const Value& element, std::uint64_t extra) {
  return {static_cast<std::uint64_t>(Mark::Series), std::array{element, Value(extra)}};
}

Linear length_of(const Value& series) { return kTurn + linear_of(series[1]); }

Value marked_set(std::vector<Value> parts) {
  std::sort(parts.begin(), parts.end());
  return {std::ranges::all_of(parts, is_plain) ? 0 : static_cast<std::uint64_t>(Mark::Set), parts};
}

/// `turn` must be `kTurn`, or so many turns later.
Value substituted(const Value& value, Linear turn, Linear old) {
  if (is_plain(value)) return value;
  if (has_mark(value, Mark::Number)) {
    const Linear number = linear_of(value);
    return value_of(Linear{number.base} + turn * number.turn + old * number.old);
  }
  if (is_series(value)) return series_of(substituted(value[0], turn, kOld), value[1].number() + turn.base);
  const Value parts =
      Value::build(value.number(), value.size(), [&](std::size_t i) { return substituted(value[i], turn, old); });
  if (has_mark(value, Mark::Set)) return marked_set({parts.parts().begin(), parts.parts().end()});
  return has_mark(value, Mark::Map) ? marked_map(parts) : parts;
}

Value element_at(const Value& series, Linear index) { return substituted(series[0], kTurn, index); }

/// False if the candidate is unlike every element of a series. Collects the numbers that rise along it, each with the
/// candidate's number in its place.
bool align(const Value& element, const Value& candidate, std::vector<std::pair<Linear, Linear>>& rising) {
  if (!mentions_old(element)) return equality_in_all_turns(element, candidate).value_or(true);
  if (is_symbolic_collection(element)) throw Unclear();
  if (has_mark(element, Mark::Number)) {
    rising.emplace_back(linear_of(element), linear_of(candidate));
    return true;
  }
  if (element.number() != candidate.number() || element.size() != candidate.size()) return false;
  for (std::size_t i = 0; i < element.size(); ++i) {
    if (!align(element[i], candidate[i], rising)) return false;
  }
  return true;
}

/// One rising number settles the only index at which the candidate could be.
std::optional<bool> is_in_series(const Value& candidate, const Value& series) {
  std::vector<std::pair<Linear, Linear>> rising;
  if (!align(series[0], candidate, rising)) return false;
  const auto [own, given] = rising.at(0);
  const Linear distance = given - Linear{own.base, own.turn};
  if (!distance.steps_by(own.old)) return std::nullopt;
  if (distance.base % own.old != 0) return false;
  const Linear index = distance / own.old;
  if (index.always_negative() || (index - length_of(series)).never_negative()) return false;
  if (!index.never_negative()) return std::nullopt;
  const std::optional<bool> equal = equality_in_all_turns(element_at(series, index), candidate);
  return !equal.value_or(true) || (index - length_of(series)).always_negative() ? equal : std::nullopt;
}

bool is_member(const Value& candidate, const Value& set) {
  bool clear = true;
  for (const Value& part : set.parts()) {
    const std::optional<bool> there =
        is_series(part) ? is_in_series(candidate, part) : equality_in_all_turns(candidate, part);
    if (there.value_or(false)) return true;
    clear = clear && there.has_value();
  }
  if (!clear) throw Unclear();
  return false;
}

bool has_series(const Value& set) { return std::ranges::any_of(set.parts(), is_series); }

Value united(Value large, const Value& small) {
  if (has_series(small)) throw Unclear();
  for (const Value& element : small.parts()) large = with_element(large, element);
  return large;
}

/// A series is kept whole, so nothing of it may be taken away.
Value without(const Value& set, const Value& removed) {
  if (has_series(set) && has_series(removed)) throw Unclear();
  std::vector<Value> kept;
  for (const Value& part : set.parts()) {
    const auto may_be_in_it = [&](const Value& element) { return is_in_series(element, part).value_or(true); };
    if (is_series(part) && std::ranges::any_of(removed.parts(), may_be_in_it)) throw Unclear();
    if (is_series(part) || !is_member(part, removed)) kept.push_back(part);
  }
  return marked_set(std::move(kept));
}

Value looked_up(const Value& map, const Value& key) {
  for (const Value& entry : map.parts().subspan(1)) {
    if (equal_in_all_turns(entry[0], key)) return entry[1];
  }
  return map[0];
}

bool holds(Op op, const Value& left, const Value& right) {
  if (op == Op::In || op == Op::NotIn) return is_member(left, right) == (op == Op::In);
  if (op == Op::Equal || op == Op::NotEqual) return equal_in_all_turns(left, right) == (op == Op::Equal);
  if (has_mark(left, Mark::Number) || has_mark(right, Mark::Number)) {
    // They may be equal in one turn and yet have the same answer in all.
    const Linear gap = linear_of(left) - linear_of(right);
    if ((op == Op::Less || op == Op::GreaterEqual) && gap.never_negative()) return op == Op::GreaterEqual;
    if ((op == Op::Greater || op == Op::LessEqual) && (Linear{} - gap).never_negative()) return op == Op::LessEqual;
  }
  const std::strong_ordering order = order_in_all_turns(left, right);
  return compare(op, Value(std::is_gt(order) ? 1 : 0), Value(std::is_lt(order) ? 1 : 0));
}

}  // namespace

Value with_element(const Value& set, const Value& element) {
  if (is_member(element, set)) return set;
  std::vector<Value> parts(set.parts().begin(), set.parts().end());
  const auto continued = std::ranges::find_if(
      parts, [&](const Value& part) { return is_series(part) && element_at(part, length_of(part)) == element; });
  if (continued == parts.end()) {
    parts.push_back(element);
  } else {
    *continued = series_of((*continued)[0], (*continued)[1].number() + 1);
  }
  return marked_set(std::move(parts));
}

Value with_series(const Value& set, const Value& element, std::uint64_t extra) {
  const Value series = series_of(element, extra);
  const auto may_be_in_it = [&](const Value& other) { return is_in_series(other, series).value_or(true); };
  if (!mentions_old(element) || std::ranges::any_of(elements_of(set), may_be_in_it)) throw Unclear();
  std::vector<Value> parts(set.parts().begin(), set.parts().end());
  parts.push_back(series);
  return marked_set(std::move(parts));
}

std::vector<Value> elements_of(const Value& set) {
  std::vector<Value> elements;
  for (const Value& part : set.parts()) {
    elements.push_back(is_series(part) ? part[0] : part);
    for (std::int64_t extra = 0; is_series(part) && extra < length_of(part).base; ++extra) {
      elements.push_back(element_at(part, kTurn + Linear{extra}));
    }
  }
  return elements;
}

Value marked_map(const Value& map) {
  return {std::ranges::all_of(map.parts(), is_plain) ? 0 : static_cast<std::uint64_t>(Mark::Map), map.parts()};
}

Value binary_in_all_turns(Op op, const Value& left, const Value& right) {
  if (is_comparison(op) || op == Op::In || op == Op::NotIn) return Value(holds(op, left, right) ? 1 : 0);
  switch (op) {
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return arithmetic_in_all_turns(op, left, right);
    case Op::Max: return holds(Op::Less, left, right) ? right : left;
    case Op::Min: return holds(Op::Less, left, right) ? left : right;
    case Op::Union: return has_series(right) ? united(right, left) : united(left, right);
    case Op::Difference: return without(left, right);
    case Op::Lookup: return looked_up(left, right);
    default: throw Unclear();
  }
}

Value in_next_turn(const Value& value) { return substituted(value, kTurn + Linear{1}, kOld); }

Value in_turn(const Value& value, std::int64_t turn, std::int64_t old) {
  if (is_plain(value)) return value;
  if (has_mark(value, Mark::Number)) return substituted(value, {turn}, {old});
  if (!has_mark(value, Mark::Set)) {
    return Value::build(has_mark(value, Mark::Map) ? 0 : value.number(), value.size(),
                        [&](std::size_t i) { return in_turn(value[i], turn, old); });
  }
  std::vector<Value> elements;
  for (const Value& part : value.parts()) {
    if (!is_series(part)) elements.push_back(in_turn(part, turn, old));
    for (std::int64_t index = 0; is_series(part) && index < turn + length_of(part).base; ++index) {
      elements.push_back(in_turn(part[0], turn, index));
    }
  }
  return set_of(std::move(elements));
}

}  // namespace tlcv::sim
