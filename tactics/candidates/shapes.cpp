#include "tactics/candidates/shapes.h"

#include <algorithm>
#include <array>
#include <utility>

#include "logic/syntax.h"

namespace tlcv::infer {
namespace {

/// Whether the order of its times can be said by nesting temporal operators.
bool is_tree(const Cube& cube) {
  std::array<int, kMaxAtoms> roots{0, 1, 2, 3, 4};
  for (const Test& test : cube.tests) {
    if (test.kind != Test::Kind::Before) continue;
    const int left = roots[cube.times[test.left.atom]];
    const int right = roots[cube.times[test.right.atom]];
    if (left == right) return false;
    std::ranges::replace(roots, left, right);
  }
  return true;
}

/// Whether, among three atoms or more, one shares nothing with the others but an order in time. Such an atom mostly
/// does no more than make a false candidate hard to falsify.
bool has_bystander(const Cube& cube) {
  for (int atom = 0; cube.atoms.size() > 2 && atom < std::ssize(cube.atoms); ++atom) {
    const auto involves = [&](const Test& test) {
      const auto is_tied = [&](const Tie& tie) { return tie.source.atom == atom; };
      const bool joins = test.left.atom != test.right.atom && std::min(test.left.atom, test.right.atom) >= 0;
      if (test.kind == Test::Kind::Absent)
        return test.left.atom == atom || test.right.atom == atom || std::ranges::any_of(test.ties, is_tied);
      return test.kind != Test::Kind::Before && joins && (test.left.atom == atom || test.right.atom == atom);
    };
    if (std::ranges::none_of(cube.tests, involves)) return true;
  }
  // Nor does a state of which nothing is read.
  for (int atom = 0; cube.atoms.size() > 1 && atom < std::ssize(cube.atoms); ++atom) {
    const auto is_read = [&](Operand operand) { return operand.atom == atom && cube.column(operand).reads_state; };
    const auto reads = [&](const Test& test) {
      const bool is_timed = test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent;
      return is_timed ? std::ranges::any_of(test.ties, is_read, &Tie::source)
                      : is_read(test.left) || is_read(test.right);
    };
    const Relation& relation = *cube.atoms[atom];
    if (relation.phase == Clause::Phase::State && relation.parent == nullptr && std::ranges::none_of(cube.tests, reads))
      return true;
  }
  return false;
}

/// Samples have rows for only some keys of a map, so an entry must not stand for its key alone.
bool reads_its_entries(const Cube& cube) {
  for (int atom = 0; atom < std::ssize(cube.atoms); ++atom) {
    const Relation& relation = *cube.atoms[atom];
    const auto is_entry = [&](Operand operand) {
      const auto looks_up = [](const Expr& part) { return part.op == Op::Lookup; };
      if (operand.atom != atom || std::cmp_less(operand.column, relation.parent->columns.size())) return false;
      const Column& column = cube.column(operand);
      return contains(*column.value, looks_up) || (column.guard && contains(*column.guard, looks_up));
    };
    const auto reads = [&](const Test& test) {
      return is_entry(test.left) || is_entry(test.right) || std::ranges::any_of(test.ties, is_entry, &Tie::source);
    };
    if (!relation.sources.empty() && !relation.is_member && std::ranges::none_of(cube.tests, reads)) return false;
  }
  return true;
}

/// A variable that stands for any value at all is there for some event that has not happened with it, or for a bound.
/// Its atom must be there for more than that.
bool uses_its_variables(const Cube& cube) {
  for (int atom = 0; atom < std::ssize(cube.atoms); ++atom) {
    const Relation& relation = *cube.atoms[atom];
    if (!relation.is_widened()) continue;
    // The columns from the variable's on are the ones that read it.
    const auto is_new = [&](Operand operand) {
      return operand.atom == atom && std::cmp_greater_equal(operand.column, relation.parent->columns.size());
    };
    const auto uses = [&](const Test& test) {
      const bool is_bounded = test.kind != Test::Kind::Equal && (is_new(test.left) || is_new(test.right));
      return is_bounded || std::ranges::any_of(test.ties, is_new, &Tie::source);
    };
    const auto is_own = [&](Operand operand) { return operand.atom == atom && !is_new(operand); };
    const auto uses_more = [&](const Test& test) {
      const bool is_timed = test.kind == Test::Kind::Before || test.kind == Test::Kind::Absent;
      return is_timed ? std::ranges::any_of(test.ties, is_own, &Tie::source) : is_own(test.left) || is_own(test.right);
    };
    if (std::ranges::none_of(cube.tests, uses)) return false;
    if (cube.atoms.size() > 1 && std::ranges::none_of(cube.tests, uses_more)) return false;
  }
  return true;
}

}  // namespace

bool is_well_formed(const Cube& cube) {
  return is_tree(cube) && !has_bystander(cube) && reads_its_entries(cube) && uses_its_variables(cube);
}

std::vector<Test> weakenings(const Test& test, const Cube& cube) {
  std::vector<Test> result;
  const auto offer = [&](Test::Kind kind, Operand left, Operand right, std::int64_t offset) {
    result.push_back({.kind = kind, .left = left, .right = right, .offset = offset, .needs_values = test.needs_values});
  };
  const bool has_constant = test.left.atom < 0 || test.right.atom < 0;
  if (test.kind == Test::Kind::Before && test.offset > 0 && cube.atoms[test.left.atom]->phase == Clause::Phase::State)
    offer(test.kind, test.left, test.right, 0);
  if (test.kind == Test::Kind::Equal && (has_constant || cube.column(test.left).is_ordered)) {
    if (test.left.atom >= 0 || test.offset > 0) offer(Test::Kind::AtMost, test.left, test.right, test.offset);
    offer(Test::Kind::AtMost, test.right, test.left, -test.offset);
  }
  if (test.kind == Test::Kind::AtMost && test.offset > (test.left.atom < 0 ? 1 : 0)) {
    if (test.offset == 1) offer(Test::Kind::Differs, test.left, test.right, 0);
    offer(test.kind, test.left, test.right, test.offset > 2 ? 1 : test.offset - 1);
    if (test.offset > 2) offer(test.kind, test.left, test.right, test.offset - 1);
  }
  for (std::size_t tag = 1;
       test.kind == Test::Kind::Among && tag <= cube.column(test.left).kind.constructors().size() && tag < 63; ++tag) {
    if ((test.offset >> tag & 1) == 0) offer(test.kind, test.left, {}, test.offset | std::int64_t{1} << tag);
  }
  return result;
}

Cube without_atom(Cube cube, int atom) {
  cube.atoms.erase(cube.atoms.begin() + atom);
  cube.times.erase(cube.times.begin() + atom);
  std::erase_if(cube.tests, [&](const Test& test) {
    const auto is_tied = [&](const Tie& tie) { return tie.source.atom == atom; };
    return test.left.atom == atom || test.right.atom == atom || std::ranges::any_of(test.ties, is_tied);
  });
  for (Test& test : cube.tests) {
    for (int* index : {&test.left.atom, &test.right.atom}) *index -= *index > atom ? 1 : 0;
    for (Tie& tie : test.ties) tie.source.atom -= tie.source.atom > atom ? 1 : 0;
  }
  return cube;
}

}  // namespace tlcv::infer
