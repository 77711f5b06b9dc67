#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "logic/component.h"

namespace tlcv {

inline constexpr int kMaxSimulatedNodes = 64;

/// A component that cannot be simulated, or an execution that is malformed or that the semantics does not allow.
class SimulationError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Why the component's stack cannot be run, as "`pl` uses the interface `PerfectLink`, which has no component".
/// Where there is a reason, everything that would run the stack throws it as a `SimulationError`.
std::optional<std::string> why_not_simulable(const Component& component);

/// The order in which a node runs the outputs of a cascade.
enum class Dispatch { Fifo, DepthFirst };

enum class StepKind {
  Round,     ///< the next round begins
  Periodic,  ///< the periodic handlers of all components on a node
  Request,   ///< the client starts a cascade
  Deliver,   ///< a basic link delivers
  Crash,
  Recover,  ///< a node that is down comes back
};

}  // namespace tlcv
