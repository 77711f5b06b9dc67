#pragma once

#include <functional>
#include <optional>

#include "simulator/monitor/plan.h"
#include "simulator/monitor/timeline.h"
#include "simulator/semantics/evaluator.h"

namespace tlcv::sim {

/// Lets an inquiry pass over positions that cannot matter, and sees each counterexample that it finds.
class Guide {
 public:
  /// Empty if the trace does not settle it.
  using Succeeds = std::function<std::optional<bool>(const Plan&)>;
  /// Tries a time, and says whether the scan should go on.
  using Visit = std::function<bool(Time)>;

  virtual ~Guide() = default;

  /// Hands over the inquiry's variables, and a way to run a part of its query on them.
  virtual void start(Evaluator& evaluator, Succeeds succeeds) = 0;
  /// Visits, in any order, at least those times in [from, to) at which the probes after the scan can succeed.
  /// False leaves the scan to the inquiry.
  virtual bool scan(const Probe& probe, Time from, Time to, const Visit& visit) = 0;
  /// The variables hold a counterexample. True has the inquiry go on as if it were none.
  virtual bool wants_another() = 0;
};

}  // namespace tlcv::sim
