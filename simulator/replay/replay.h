#pragma once

#include <memory>
#include <string>
#include <vector>

#include <optional>
#include "simulator/replay/execution.h"
#include "simulator/semantics/cascade.h"
#include "simulator/semantics/trace.h"

namespace tlcv {

/// An execution that the semantics may allow, but that is too much to replay.
class ExecutionTooLarge : public SimulationError {
 public:
  using SimulationError::SimulationError;
};

struct Replay {
  struct Crash {
    int node = 0;
    int round = 0;
    int position = 0;  ///< it happens just before this one, which may be the size of the trace
  };
  /// What a request to a subcomponent sent towards a node, of which nothing arrived.
  struct Loss {
    int position = 0;
    int to = 0;
  };

  struct LostField {
    std::string name;  ///< as `votes` or `pl.counter`
    Type type;
    Value value;  ///< from before the crash; in a family, that of one member
  };
  struct Recovery {
    int position = 0;
    std::vector<LostField> lost;  ///< of the whole stack: not durable, and not at their initial values
  };
  /// A delivery from a Byzantine node.
  struct Forgery {
    int from = 0;
    int to = 0;
    int round = 0;
    int first = 0;     ///< the positions of its cascade start here
    int end = 0;       ///< and end before this one
    std::string text;  ///< as `al.sl.link.deliver(n4, (1, m1))`
  };

  Trace trace;
  std::vector<Crash> crashes;
  std::vector<Loss> losses;
  bool endless_cascade = false;   ///< the last step starts one, and the trace stops inside it
  std::optional<CascadeCut> cut;  ///< the last step starts a cascade that is endless, or too long to follow
  int last_step = 0;              ///< the position at which it begins
  std::vector<Recovery> recoveries = {};
  std::vector<Forgery> forgeries = {};
};

/// Runs the execution, checking each step, and that a loop is fair and returns to its start, or drifts for ever.
/// Throws `SimulationError`, naming the step, if the semantics does not allow it. Judge claims on the result's trace.
Replay replay(const std::shared_ptr<const Component>& component, const Execution& execution);

}  // namespace tlcv
