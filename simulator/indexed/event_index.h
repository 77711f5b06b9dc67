#pragma once

#include <tsl/robin_map.h>

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "simulator/semantics/term.h"
#include "simulator/semantics/trace.h"

namespace tlcv::sim::indexed {

/// The occurrences of one event, in groups that agree in some parts of their node and arguments.
class Groups {
 public:
  /// `patterns` are as `ScanShape::key_patterns`, for so many keys.
  Groups(const Trace& trace, EventRef event, const std::vector<Term>& patterns, std::size_t keys);

  /// The group for a tuple of keys, unless it would be empty.
  std::optional<int> find(const Value& keys) const;
  /// Ascending.
  std::span<const int> positions(int group) const {
    return std::span(positions_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
  }

 private:
  struct Hash {
    std::size_t operator()(const Value& value) const { return mix_hash(0, value.hash()); }
  };

  tsl::robin_map<Value, int, Hash, std::equal_to<>, std::allocator<std::pair<Value, int>>, /*StoreHash=*/true> numbers_;
  std::vector<int> starts_;  ///< into `positions_`: of each group, and then the end
  std::vector<int> positions_;
};

/// Groups a trace's events in each way that is asked for, once. The trace must not get more positions.
class EventIndex {
 public:
  explicit EventIndex(const Trace& trace) : trace_(trace) {}

  const Trace& trace() const { return trace_; }
  const Groups& groups(EventRef event, const std::vector<Term>& patterns, std::size_t keys);

 private:
  const Trace& trace_;
  std::map<std::pair<EventRef, std::vector<std::uint64_t>>, Groups> groups_;
};

}  // namespace tlcv::sim::indexed
