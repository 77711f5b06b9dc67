#pragma once

#include <vector>

#include "simulator/values/linear.h"

// The sets and maps of `linear.h`, and the operators of handlers on its values.

namespace tlcv::sim {

/// The set with a new element, or with all the elements of a new series.
Value with_element(const Value& set, const Value& element);
Value with_series(const Value& set, const Value& element, std::uint64_t extra);

/// Every element once, in no order. One that mentions `old` stands for as many elements as there are earlier turns.
std::vector<Value> elements_of(const Value& set);

/// Marks a map as its values require.
Value marked_map(const Value& map);

/// An operator with two operands, of which one is not plain.
Value binary_in_all_turns(Op op, const Value& left, const Value& right);

/// The symbolic value that is, in each turn, what `value` is in the next.
Value in_next_turn(const Value& value);
Value in_turn(const Value& value, std::int64_t turn, std::int64_t old = 0);

}  // namespace tlcv::sim
