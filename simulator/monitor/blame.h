#pragma once

#include <optional>
#include <vector>

#include "simulator/monitor/monitor.h"

namespace tlcv::sim {

/// Why a trace violates an assertion.
struct Blame {
  std::vector<VariableValue> variables;  ///< of the outermost `forall`s
  ExprRef part;  ///< the smallest that had to hold and does not; null if that is the whole assertion
  /// The variables that are bound on the way to that part, then the fields and the like that it reads.
  std::vector<VariableValue> values;
  bool liveness = false;  ///< the part waits for something that never comes
  /// The position that makes the part false or, for liveness, that calls for it. It is 0 if the initial state does.
  std::optional<int> position;
};

/// Goes down through quantifiers, conjunctions, conclusions and `always`, for as long as one part alone is false.
/// Of several it takes one about safety, and then the first. Empty unless the trace violates the formula.
std::optional<Blame> blame(const Trace& trace, const ExprRef& formula);

/// Whether `blame` may have to choose among conjuncts.
bool has_conjuncts(const Expr& formula);

}  // namespace tlcv::sim
