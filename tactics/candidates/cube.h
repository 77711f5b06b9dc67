#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tactics/analysis/relations.h"

namespace tlcv::infer {

inline constexpr std::size_t kMaxAtoms = 5;

/// A column of one of a cube's atoms, or with no atom the number 0.
struct Operand {
  int atom = -1;
  int column = 0;
  friend auto operator<=>(const Operand&, const Operand&) = default;
};

/// A column of an event that has not happened, and what it would be equal to: `source + offset`.
struct Tie {
  int column = 0;
  Operand source;
  std::int64_t offset = 0;
};

struct Test {
  enum class Kind {
    Equal,  ///< `left + offset == right`
    Differs,
    AtMost,  ///< `left + offset <= right`; of any ordered type, with an offset of 1 for `<`. No value is the least.
    In,      ///< `left` is an element of `right`
    NotIn,
    Among,   ///< `offset` has a bit for each `tag_of` that `left` may have
    Before,  ///< as `AtMost`, of the times of the two atoms
    Absent,  ///< `event` has not happened with `ties` before the time of `left`, plus `offset`; since that of `right`,
             ///< if any
  };
  Kind kind = Kind::Equal;
  Operand left;
  Operand right;
  std::int64_t offset = 0;
  const Relation* event = nullptr;
  std::vector<Tie> ties = {};
  bool needs_values = false;  ///< it fails if an operand has none

  /// Whether both operands must have values, as they must if it counts with them.
  bool is_arithmetic() const {
    return needs_values || left.atom < 0 || right.atom < 0 || offset < 0 || offset > (kind == Kind::AtMost ? 1 : 0);
  }
};

/// A situation: some atoms hold, at times and with values that pass some tests. A candidate says that it never arises.
struct Cube {
  std::vector<const Relation*> atoms;
  std::vector<int> times;  ///< by atom; atoms with the same number hold at the same position
  std::vector<Test> tests;

  const Column& column(Operand operand) const { return atoms[operand.atom]->columns[operand.column]; }
};

std::uint64_t hash_of(const Test& test);
/// The same for cubes that differ only in the order of their atoms and tests, or in which of equal values they name.
std::uint64_t canonical_hash(const Cube& cube);

/// That the cube never arises, as a closed assertion.
ExprRef denial_of(const Cube& cube, const Component& component);

}  // namespace tlcv::infer
