#pragma once

#include <cstdint>
#include <vector>

#include "simulator/fuzz/coverage.h"

namespace tlcv::sim {

/// Describes a run by how the nodes stand to what has been said: for the latest output of each kind and for each field,
/// on how many nodes the field's values are below, equal to or above the output's. A decision that too few nodes have
/// written down is then something new, long before it does harm. A copy can follow a copy of the run.
class OrderCoverage {
 public:
  /// A number or a value of a type parameter, somewhere inside a value.
  struct Leaf {
    std::uint64_t type = 0;
    std::uint64_t number = 0;
  };

  /// The features of the run as it is now, and how each handler run since the last call moved each field.
  /// Empty if none of those runs did anything.
  std::vector<Feature> take(const Machine& machine);

 private:
  struct Latest {
    std::uint64_t kind = 0;
    int node = 0;
    std::vector<Leaf> leaves;  ///< of the output; for a type that it lacks, one of the event that led to it
  };

  void note(const Component& component, const Position& position, const Output& output);
  void add_field(const Machine& machine, std::size_t field, std::vector<std::uint64_t>& features);

  std::size_t seen_ = 0;
  std::vector<Latest> latest_;
  std::vector<Leaf> leaves_;  ///< scratch
};

}  // namespace tlcv::sim
