#pragma once

#include <cstdint>
#include <vector>

#include "simulator/fuzz/coverage.h"

namespace tlcv::sim {

/// Describes a run by order types, so that runs which differ only in their numbers and names share features:
///
/// - for the latest output of each kind and for each field, on how many nodes the field's values are below, equal to or
///   above the output's. A decision that too few nodes have written down is then new, long before it does harm;
/// - for two outputs of one kind, where they differ and how many nodes have issued each, as with two votes in a ballot;
/// - for each run of a handler, its branches and how it moved each field.
///
/// A copy can follow a copy of the run.
class OrderCoverage {
 public:
  /// A number or a value of a type parameter, somewhere inside a value.
  struct Leaf {
    std::uint64_t type = 0;
    std::uint64_t number = 0;
  };

  /// The features of the run as it is now, and of the handler runs since the last call.
  /// Empty if none of those did anything.
  std::vector<Feature> take(const Machine& machine);

 private:
  /// An output, whoever it is for.
  struct Issued {
    Value arguments;
    std::uint64_t path = 0;   ///< through the handler that issued it
    std::uint64_t nodes = 0;  ///< that have issued it
  };
  struct Kind {
    std::uint64_t hash = 0;    ///< of the event and its constructors
    int node = 0;              ///< that issued the latest
    std::vector<Leaf> leaves;  ///< of the latest; for a type that it lacks, one of the event that led to it
    std::vector<Issued> recent;
  };

  void note(const Component& component, const Position& position, std::uint64_t path, const Output& output,
            std::vector<Feature>& features);
  void add_field(const Machine& machine, std::size_t field, std::vector<Feature>& features);

  std::size_t seen_ = 0;
  std::vector<Kind> kinds_;
  std::vector<Leaf> leaves_;  ///< scratch
};

}  // namespace tlcv::sim
