#pragma once

#include <functional>

#include "simulator/values/universe.h"

namespace tlcv::sim {

/// An atom is a Nat of at most 64 bits, a node or a value of a type parameter.
using AtomMapping = std::function<std::uint64_t(const Type& type, std::uint64_t atom)>;

/// The value with each of its atoms replaced, in order, as a value of `universe`.
Value map_atoms(const Value& value, const Type& type, const Universe& universe, const AtomMapping& mapping);

}  // namespace tlcv::sim
