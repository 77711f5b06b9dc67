#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "logic/component.h"
#include "simulator/semantics/trace.h"

namespace tlcv::progress {

/// Lassos of the whole stack that meet a claim's premises. They tell which steps on the way to it always come.
class FairRuns {
 public:
  FairRuns(const std::shared_ptr<const Component>& component, const ExprRef& claim, unsigned seed);

  /// Empty if too few of them settle it.
  std::optional<bool> bear_out(const ExprRef& assertion) const;

 private:
  std::vector<Trace> traces_;
};

}  // namespace tlcv::progress
