#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "simulator/indexed/event_index.h"
#include "simulator/monitor/monitor.h"
#include "simulator/monitor/plan.h"

namespace tlcv::sim::indexed {

/// One way in which a trace violates an assertion.
struct Witness {
  std::vector<VariableValue> variables;  ///< of the outermost `forall`s
  std::vector<int> positions;            ///< of the events that it takes, ascending
};

/// As an `Assertion`, for long traces. A trace is a prefix, or a lasso whose loop has no event.
class IndexedAssertion {
 public:
  static constexpr std::int64_t kEndlessPatience = std::numeric_limits<std::int64_t>::max() / 2;

  explicit IndexedAssertion(const ExprRef& formula);

  /// Whether the trace settles that it is true.
  bool holds(EventIndex& index) const;
  /// The witness that ends first, of those that each query comes to first.
  std::optional<Witness> violation(EventIndex& index) const;
  /// Calls `found` with each witness, perhaps more than once, while it asks for more. Says whether there can be no
  /// others.
  bool all_violations(EventIndex& index, std::int64_t patience, const std::function<bool(Witness)>& found) const;

  /// As `Assertion::needs_lasso`.
  bool needs_lasso() const;
  /// Whether a violation may rest on there being no other values of a type, such as further nodes.
  bool counts_on_all_values() const;

 private:
  std::vector<Query> queries_;  ///< none if the formula is too large
};

}  // namespace tlcv::sim::indexed
