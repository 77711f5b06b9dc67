#pragma once

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "simulator/indexed/event_index.h"
#include "simulator/indexed/range_tree.h"
#include "simulator/indexed/scan_shape.h"
#include "simulator/monitor/guide.h"

namespace tlcv::sim::indexed {

/// One scan of a query in one inquiry. It tries only the events that have the right keys, and of many such only those
/// that have not expired, or that pass the comparisons and may lack a pair.
class IndexedScan {
 public:
  /// The inquiry's scan for a probe.
  using Scans = std::function<IndexedScan&(const Probe&)>;

  /// With `only_certain`, it may pass over events for which the trace does not settle the probes after it.
  IndexedScan(const Probe& scan, const ScanShape& shape, EventIndex& index, Evaluator& evaluator,
              const Guide::Succeeds& succeeds, Scans scans, bool only_certain);

  /// As `Guide::scan`.
  bool run(Time from, Time to, const Guide::Visit& visit);

 private:
  /// The events of a group that are not known to have expired in some context.
  struct Survivors {
    std::vector<int> positions;  ///< the last is tried first
    std::size_t admitted = 0;    ///< so many of the group's events have been among them
    std::uint64_t now = 0;       ///< by when the others had expired
  };

  /// The events of a group that the filters may let through, in some context.
  struct Candidates {
    bool is_usable = false;  ///< each event matches, and no value is undefined
    std::vector<int> positions;
    std::vector<RangeTree> compared;  ///< by comparison
    /// By partner and context: for each event, the number of its partner's shared values, and then its position.
    std::unordered_map<Value, RangeTree> partners;
  };

  /// Sets the variables as the inquiry will, and says whether the event matches.
  bool bind(int position);
  bool was_defined() { return !std::exchange(evaluator_.undefined, false); }
  Value values_in(const SlotSet& slots, std::uint64_t number = 0) const;
  /// Empty if the trace does not settle it.
  std::optional<bool> passes(const Probe& check);
  bool rules_out(const Probe& check) { return !passes(check).value_or(!only_certain_); }

  bool visit_survivors(const ScanShape::Expiry& expiry, int group, std::span<const int> events,
                       const Guide::Visit& visit);
  bool visit_candidates(int group, Time from, Time to, const Guide::Visit& visit);
  Candidates& candidates_of(int group);

  /// Whether the partner's plan succeeds for all the candidates in [first, end). False may be wrong.
  bool are_all_paired(const Partner& partner, Candidates& candidates, std::size_t first, std::size_t end);
  const RangeTree& tree_of(const Partner& partner, Candidates& candidates);
  /// This is the partner's scan. The position of one for the event that is bound, with its shared values.
  std::optional<std::pair<Value, int>> best_partner(const Partner& partner, int event_slot);

  const Probe& scan_;
  const ScanShape& shape_;
  const Trace& trace_;
  const Groups& groups_;
  Evaluator& evaluator_;
  const Guide::Succeeds& succeeds_;
  Scans scans_;
  bool only_certain_;
  bool has_run_ = false;
  std::function<void(Time, Time, const Guide::Visit&)> stand_in_;  ///< if there is one, it does the scan
  // By group and context.
  std::unordered_map<Value, Candidates> candidates_;
  std::unordered_map<Value, Survivors> survivors_;
};

}  // namespace tlcv::sim::indexed
