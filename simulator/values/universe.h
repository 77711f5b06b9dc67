#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logic/type.h"
#include "simulator/values/value.h"

namespace tlcv {

/// What a proof leaves open and an execution fixes. Each type parameter becomes a finite order, which is as good a
/// choice as any for refuting a claim, and leaves Nat and sequences as the only infinite types.
struct Universe {
  int nodes = 1;
  std::map<std::string, int> type_sizes;  ///< for each type parameter of the top component; at least 1
  Value constants = {};                   ///< the tuple of the top component's constants
  std::uint64_t byzantine = 0;            ///< a bit for each node that is Byzantine

  bool is_byzantine(int node) const { return byzantine != 0 && (byzantine >> node & 1U) != 0; }
  friend bool operator==(const Universe&, const Universe&) = default;
};

/// Stands for "infinitely many, or too many to tell the difference".
inline constexpr std::uint64_t kCountless = std::uint64_t{1} << 31U;

/// How many values the type has, at most `kCountless`, if Nat is cut down to its first `naturals` values.
std::uint64_t count_values(const Type& type, const Universe& universe, std::uint64_t naturals = kCountless);

/// Those values, ascending. There must be few, and no map may have keys that hold a Nat.
std::vector<Value> all_values(const Type& type, const Universe& universe, std::uint64_t naturals = 0);

/// Some value of the type, the same in every universe.
Value simplest_value(const Type& type);

/// The type of part `index` of a value of `type`.
Type part_type(const Type& type, const Value& value, std::size_t index);

}  // namespace tlcv
