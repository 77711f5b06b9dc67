#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "simulator/replay/execution.h"
#include "simulator/semantics/trace.h"

namespace tlcv {

struct SampleOptions {
  /// Run each on until it repeats, which liveness needs. One that does not repeat stays a prefix.
  bool lassos = false;
  /// Keep the positions inside subcomponents. They are most of a trace, and matter only to assertions that use `under`
  /// or count positions, as `next` does.
  bool internal_positions = false;
  Dispatch dispatch = Dispatch::Fifo;
  /// If given, only lassos that violate this assertion are wanted.
  ExprRef against = nullptr;
};

/// Up to `count` short traces, picked from many more runs so that together they show as much of the component's
/// behaviour as they can. The richest come first. Throws `SimulationError` if the component cannot be simulated.
std::vector<Trace> sample_traces(const std::shared_ptr<const Component>& component, int count, std::uint64_t seed,
                                 SampleOptions options = {});

}  // namespace tlcv
