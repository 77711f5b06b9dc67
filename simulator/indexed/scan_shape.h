#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "simulator/indexed/partner.h"
#include "simulator/monitor/plan.h"

namespace tlcv::sim::indexed {

/// What the probes after a scan for an event ask of it, as far as an index can answer that.
struct ScanShape {
  /// A test `own op other`, where only `own` depends on the event.
  struct Comparison {
    Op op = Op::Equal;
    Term own;
    Term other;
  };
  /// A probe of the kind `None` or `Some` that, once it has failed for an event, fails for it whenever the `context` is
  /// the same and the position in `now` is no earlier. `not earlier released(q)` is one, and so is `later released(q)`.
  struct Expiry {
    const Probe* probe = nullptr;
    SlotSet context;
    int now = kStartSlot;
  };

  const Probe* happen = nullptr;
  std::vector<Term> keys;  ///< the parts of the event that are known before the scan
  /// Patterns for the event's node and arguments, which put those parts into the slots from 1 on.
  std::vector<Term> key_patterns;
  std::vector<Comparison> comparisons;
  std::optional<Expiry> expiry;
  std::vector<Partner> partners;
  std::vector<const Probe*> filters;  ///< with partners: the checks that read only the event and `filter_context`
  SlotSet filter_context;
  bool backwards = false;       ///< the latest event is tried first
  bool first_suffices = false;  ///< if the probes fail for the first event that matches, they do for all
  bool is_outermost = false;    ///< it is a probe of the query's own plan
};

/// By the scans of the query, into which the result points.
std::unordered_map<const Probe*, ScanShape> scan_shapes(const Query& query);

}  // namespace tlcv::sim::indexed
