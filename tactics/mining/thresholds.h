#pragma once

#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// A condition in a handler that asks only how many nodes a field holds, such as `majority(acks[n])`.
struct Threshold {
  const Expr* condition;
  const Expr* tally;  ///< the set of nodes in it

  /// The condition, said of another set.
  std::string text(const std::string& set) const;
  bool is_met(std::size_t size, std::size_t nodes) const;
};

std::vector<Threshold> thresholds(const Component& component, std::size_t field);

}  // namespace tlcv
