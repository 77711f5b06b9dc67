#pragma once

#include <memory>
#include <vector>

#include "simulator/semantics/trace.h"

namespace tlcv {

/// Traces to guess lemmas from, chosen so that between them values compare in as many ways as can be found.
/// `kinded` is the component with its kinds of numbers, which are not compared with each other.
/// With `fair`, each goes on until what must happen has. They need not all be executions.
std::vector<Trace> gather_traces(const std::shared_ptr<const Component>& component, const Component& kinded, bool fair,
                                 unsigned seed);

}  // namespace tlcv
