#pragma once

#include <string>
#include <vector>

#include "tactics/engine/safety.h"

namespace tlcv {

/// Lemmas that an earlier run inferred. They are candidates like any other: a proof may lean on them, and must then
/// prove them.
class RecalledLemmas {
 public:
  /// Passes over a text that is no assertion of safety about the component.
  void add(SafetyEngine& engine, const std::vector<std::string>& texts);
  bool empty() const { return nodes_.empty(); }
  /// Retracts those that are unproved and that a sample violates, so that no inference is spent on them.
  void falsify(SafetyEngine& engine, Deadline deadline);

 private:
  std::vector<ProofNode*> nodes_;  ///< that have not been held against the samples
};

}  // namespace tlcv
