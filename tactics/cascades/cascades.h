#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "logic/component.h"
#include "simulator/replay/execution.h"

namespace tlcv {

/// A place where a cascade has not been shown to end.
struct OpenCascade {
  std::string through;  ///< an event on a cycle, as `e.ping`, or a subcomponent
  Span span;            ///< in the component's own file
  bool lacks_code = false;
};

/// What the graph of the stack's events leaves open. It asks no solver. `edge` is a `CascadeFindings::open_edge`.
std::optional<OpenCascade> open_cascade(const std::shared_ptr<const Component>& component, int edge = -1);

struct CascadeFindings {
  bool end = false;
  int open_edge = -1;                ///< otherwise, an edge of a cycle that no rank has removed
  std::optional<Execution> endless;  ///< its last step starts a cascade that is shown not to end
};

// These need code for the whole stack. They run Z3, so call them in a worker. They give up at the deadline, or once
// they have used about `patience` of processor time.
struct CascadeEffort {
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
  std::chrono::duration<double> patience{7};
  unsigned seed = 0;
};

/// Looks for ranks that show that cascades end, and failing that for an execution with one that does not.
CascadeFindings examine_cascades(const std::shared_ptr<const Component>& component, const CascadeEffort& effort);

/// Looks for the ranks alone.
bool cascades_end(const std::shared_ptr<const Component>& component, const CascadeEffort& effort);

/// Whether the execution's last step is shown to start a cascade that does not end.
bool is_endless(const std::shared_ptr<const Component>& component, const Execution& execution,
                const CascadeEffort& effort);

/// The execution, shrunk if it can be, if `is_endless`.
std::optional<Execution> as_endless(const std::shared_ptr<const Component>& component, const Execution& execution,
                                    const CascadeEffort& effort);

}  // namespace tlcv
