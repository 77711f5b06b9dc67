#pragma once

#include <cstdint>
#include <optional>

#include "tactics/instantiate/saturation.h"

namespace tlcv {

/// The finite world that a model is sought in.
struct FiniteScope {
  int nodes = 1;
  int level = 0;                              ///< as for `Saturation::saturate`
  std::optional<std::uint64_t> largest = {};  ///< of its numbers
};

/// Constants for the nodes, in the order of their ranks.
TermList node_constants(Vocabulary& words, int count);

/// Whether it has found a model in which every relevant node is one of `node_constants`, and the size of each set is
/// the number of its members. The saturation is of no use for a proof afterwards.
bool ground_model(Saturation& saturation, const FiniteScope& scope, std::size_t budget, Deadline deadline);

}  // namespace tlcv
