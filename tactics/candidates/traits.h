#pragma once

#include <map>
#include <vector>

#include "tactics/candidates/consequences.h"
#include "tactics/candidates/diagram.h"

namespace tlcv::infer {

/// A test that a counterexample passes.
struct Trait {
  Test test;
  int cost = 0;
  bool is_entailed = true;
};

/// The tests that the atoms of a diagram pass. The atoms of a test are indices into the diagram's.
class Traits {
 public:
  Traits(Diagram& diagram, Consequences& consequences);

  /// Of the columns of two atoms, or of one with itself.
  const std::vector<Trait>& between(int first, int second);
  /// That the one atom comes first, as it does.
  Trait order_in_time(int first, int second) const;
  /// The same for tests that link the same values of the counterexample; 0 for one that reads a single atom.
  std::uint64_t gist(const Test& test) const;
  /// That events have not happened, with values that these atoms give.
  std::vector<Trait> absences(const std::vector<int>& atoms);

 private:
  struct Order {
    int sign = 0;
    bool is_ordered = true;  ///< if not, a `sign` other than 0 says only that they differ
    bool is_entailed = true;
    bool is_weakly_entailed = true;  ///< with "or equal"
  };

  const Column& column(Operand operand) const { return atoms_[operand.atom].relation->columns[operand.column]; }
  const Reading& reading(Operand operand) const { return atoms_[operand.atom].columns[operand.column]; }
  bool is_aside(Operand operand) const {
    return operand.atom >= 0 && !atoms_[operand.atom].is_aside.empty() && atoms_[operand.atom].is_aside[operand.column];
  }
  int cost_of(Operand operand) const { return operand.atom < 0 ? 0 : column(operand).cost; }
  void add(std::vector<Trait>& traits, Test test, bool is_entailed) const;

  Order compare(const Scalar& left, const Scalar& right, SortRef sort);
  std::optional<Order> compare(const Reading& left, const Reading& right, const Column& column);
  void add_own(Operand operand, std::vector<Trait>& traits);
  void add_gaps(Operand left, Operand right, std::vector<Trait>& traits);
  void add_comparison(Operand left, Operand right, std::vector<Trait>& traits);
  void add_membership(Operand element, Operand set, std::vector<Trait>& traits);
  std::optional<Tie> tie(const Atom& absent, int column, const std::vector<int>& atoms);
  bool has_run(const Test& absence);
  void add_unanswered(int source, const std::vector<int>& atoms, std::vector<Trait>& traits);

  Diagram& diagram_;
  Consequences& consequences_;
  const std::vector<Atom>& atoms_;
  Bounds& bounds_;
  Vocabulary& words_;
  Element widest_ = 1;  ///< the largest gap that the code gives reason to speak of
  std::map<std::pair<int, int>, std::vector<Trait>> known_;
};

}  // namespace tlcv::infer
