#pragma once

#include <vector>

#include "logic/type.h"
#include "simulator/values/universe.h"
#include "simulator/values/value.h"

namespace tlcv::sim {

inline Value wrap(std::uint64_t number, const Value& part) { return {number, std::span(&part, 1)}; }
Value pair_of(const Value& first, const Value& second);

Value set_of(std::vector<Value> elements);
bool contains(const Value& set, const Value& element);
bool is_subset(const Value& small, const Value& large);
Value set_union(const Value& left, const Value& right);
Value set_difference(const Value& left, const Value& right);
Value set_intersection(const Value& left, const Value& right);

/// The parts of both in a row, as a sequence or a tuple.
Value concatenated(const Value& first, const Value& second);
/// The parts from `from` up to `to`, cut to fit.
Value slice(const Value& whole, std::uint64_t from, std::uint64_t to);
bool is_prefix(const Value& first, const Value& second);

inline Value constant_map(const Value& value) { return wrap(0, value); }
const Value& lookup(const Value& map, const Value& key);

/// Where there are finitely many keys, assignments can overwrite the default altogether. Equal maps must look the same,
/// so the default is always the most frequent value, and the least of several.
Value assign(const Value& map, const Value& key, const Value& value, const Type& key_type, const Universe& universe);

}  // namespace tlcv::sim
