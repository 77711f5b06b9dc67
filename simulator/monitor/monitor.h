#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "logic/expr.h"
#include "simulator/semantics/trace.h"

namespace tlcv {

namespace sim {
struct Query;
}

enum class Ruling {
  Held,       ///< true of the lasso, or of every execution that starts with the prefix
  Violated,   ///< false likewise
  NotJudged,  ///< the trace does not settle it. On a prefix that is the usual ruling for a true `always`.
};

struct VariableValue {
  std::string name;
  Type type;
  Value value;
};

struct Judgement {
  Ruling ruling = Ruling::NotJudged;
  // Of a violation.
  std::vector<VariableValue> variables;  ///< those of the outermost `forall`s
  std::optional<int> position;           ///< the last one that the violation points at, if there is one
  std::int64_t work = 0;                 ///< of the patience, what it has used
};

/// A closed assertion, prepared once for judging on many traces.
class Assertion {
 public:
  /// With `use`, the formula is a property of that subcomponent's interface, as `Use::interface` has it, and is judged
  /// on the subcomponent's own part of a trace.
  explicit Assertion(const ExprRef& formula, int use = EventRef::kOwn);

  /// About a second's work.
  static constexpr std::int64_t kPatience = 30'000'000;

  /// After trying `patience` positions and values, it gives up and the assertion is not judged.
  Judgement judge(const Trace& trace, std::int64_t patience = kPatience) const;

  /// If so, no prefix violates it. It is read off the shape, so the converse need not hold.
  bool needs_lasso() const;

 private:
  std::shared_ptr<const sim::Query> query_;
};

inline Judgement judge(const Trace& trace, const ExprRef& formula) { return Assertion(formula).judge(trace); }

/// The properties of subcomponents that the trace violates, as `sl.no_forge`.
std::vector<std::string> broken_subcomponent_properties(const Trace& trace);

}  // namespace tlcv
