#pragma once

#include <vector>

#include "simulator/semantics/trace.h"

// The values that a quantifier ranges over when no event or state supplies them.

namespace tlcv::sim {

/// How many numbers a value of the type can hold, outside sets and maps.
int count_numbers(const Type& type);
bool holds_collection(const Type& type);

/// No Nat in the value, or in the trace, is larger.
std::uint64_t number_bound(const Value& value);
std::uint64_t number_bound(const Trace& trace);

/// Candidates for a type with too many values to try: those that occur in the trace, those next to its numbers and
/// to `literals`, and the simplest ones.
std::vector<Value> likely_values(const Type& type, const Trace& trace, const std::vector<std::uint64_t>& literals);

}  // namespace tlcv::sim
