#pragma once

#include <cstdint>
#include <vector>

#include "simulator/machine.h"

namespace tlcv::sim {

/// Something that is true of a run, in terms so coarse that runs which differ only in names or sizes share it.
struct Feature {
  int aspect = 0;  ///< what was looked at
  std::uint64_t value = 0;
};

/// What the top component's state is like now. An aspect is a pair of fields, seen across all nodes: which nodes hold
/// equal, lower or higher values, and how large their sets are.
void add_state_features(const Machine& machine, std::vector<Feature>& features);

/// The ways through the top component's handlers, alone and with the one before on the same node, from its handler
/// run `first` on.
void add_path_features(const Machine& machine, std::size_t first, std::vector<Feature>& features);

}  // namespace tlcv::sim
