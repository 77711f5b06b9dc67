#pragma once

#include <optional>
#include <vector>

#include "simulator/indexed/slots.h"

// `got(b)@p and earlier got(a)@p => ever (sent(a)@q and later sent(b)@q)` asks something of every pair of events. But
// all that it asks of `got(a)` is where its *partner* `sent(a)` lies, and the earlier that is, the better. So if the
// pair exists for that `got(a)` whose partner comes last, it exists for all, and the scan for `got(a)` need try none.

namespace tlcv::sim::indexed {

/// What a scan for an event has to go by.
struct Surroundings {
  int position = 0;  ///< the slot of the event's
  Slots values;      ///< that the event sets
  Slots known;       ///< before the scan
  Slots keys;        ///< those of `known` that are the same for a whole group of events
  const std::vector<Type>& slot_types;

  /// The variables of `outside` that `read` has beside the keys, unless one is no node. Few contexts differ in those.
  std::optional<SlotSet> context(const Slots& read, const Slots& outside) const;
};

/// A plan that must fail for a scanned event, and reads the event's values only in the scan for one other event.
struct Partner {
  /// The positions of the partner for which the rest of the plan succeeds always form an interval.
  enum class Bound { Above, Below, Both };

  const Plan* plan = nullptr;
  const Probe* scan = nullptr;
  std::vector<const Probe*> checks;  ///< on the two events alone
  SlotSet context;                   ///< that the scan and the checks read
  SlotSet shared;                    ///< the partner's values that the rest of the plan reads
  Bound bound = Bound::Above;
  bool favours_later_event = false;  ///< if the rest succeeds for one position of the event, it does for later ones
};

std::optional<Partner> partner_in(const Plan& plan, const Surroundings& event);

}  // namespace tlcv::sim::indexed
