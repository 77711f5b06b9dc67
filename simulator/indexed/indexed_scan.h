#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "simulator/indexed/event_index.h"
#include "simulator/indexed/range_tree.h"
#include "simulator/indexed/scan_shape.h"
#include "simulator/monitor/guide.h"

namespace tlcv::sim::indexed {

/// One scan of a query in one inquiry. It tries only the events that have the right keys, and of many such only those
/// that have not expired or that pass the comparisons. The past is tried from the latest event backwards.
class IndexedScan {
 public:
  /// With `only_certain`, it may pass over events for which the trace does not settle the probes after it.
  IndexedScan(const Probe& scan, const ScanShape& shape, EventIndex& index, Evaluator& evaluator,
              const Guide::Succeeds& succeeds, bool only_certain);

  /// As `Guide::scan`.
  bool run(Time from, Time to, const Guide::Visit& visit);

 private:
  /// The events of a group that are not known to have expired in some context.
  struct Survivors {
    std::vector<int> positions;  ///< the last is tried first
    std::size_t admitted = 0;    ///< so many of the group's events have been among them
    std::uint64_t now = 0;       ///< by when the others had expired
  };

  /// Sets the variables as the inquiry will, and says whether the event matches.
  bool bind(int position);
  bool was_defined() { return !std::exchange(evaluator_.undefined, false); }
  bool has_expired(const ScanShape::Expiry& expiry, int position);
  bool visit_survivors(const ScanShape::Expiry& expiry, int group, std::span<const int> events,
                       const Guide::Visit& visit);
  /// One for each comparison, or none if a value is undefined.
  const std::vector<RangeTree>& trees_of(int group);

  const Probe& scan_;
  const ScanShape& shape_;
  const Trace& trace_;
  const Groups& groups_;
  Evaluator& evaluator_;
  const Guide::Succeeds& succeeds_;
  bool only_certain_;
  bool has_run_ = false;
  std::unordered_map<int, std::vector<RangeTree>> trees_;  ///< by group
  std::unordered_map<Value, Survivors> survivors_;         ///< by group and context
};

}  // namespace tlcv::sim::indexed
