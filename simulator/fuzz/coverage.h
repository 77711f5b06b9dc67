#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "simulator/semantics/machine.h"

namespace tlcv::sim {

/// Something that is true of a run, in terms so coarse that runs which differ only in names or sizes share it.
struct Feature {
  std::uint64_t hash = 0;
  bool simple = false;  ///< it is about one field or one handler run, not two
};

/// How far a run has come: which kinds of output the top component has issued, and in which of their places it has
/// put conflicting values. Two `Accept`s with different values are a milestone, and two with the same are not.
using Milestones = std::vector<std::uint64_t>;  ///< a milestone for each such kind and place, ascending

/// Describes a run as it grows.
class Coverage {
 public:
  explicit Coverage(const Machine& machine) : machine_(machine), previous_(machine.nodes()) {}

  /// The ways through the top component's handlers since the last call, alone and after the one before on that node.
  /// Empty if nothing of note has happened.
  std::vector<Feature> new_paths();

  /// Pairs of fields, each seen across all nodes: which hold equal, lower or higher values, and how large their sets
  /// are.
  void add_state(std::vector<Feature>& features) const;

  /// As of the last call of `new_paths`.
  const Milestones& milestones() const { return milestones_; }

 private:
  /// Of a place in a kind of output: the hash of its first value, until it has had another.
  using Place = std::optional<std::uint64_t>;

  void count_output(const Output& output);

  const Machine& machine_;
  std::size_t seen_ = 0;
  std::vector<std::uint64_t> previous_;                  ///< by node
  std::map<std::uint64_t, std::vector<Place>> outputs_;  ///< by kind
  Milestones milestones_;
};

}  // namespace tlcv::sim
