#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "encoder/solver.h"
#include "tactics/smt/congruence.h"
#include "tactics/smt/order.h"
#include "tactics/smt/sums.h"

namespace tlcv::smt {

/// Finds the models that steer the search.
///
/// The search asks for a new model after every few formulas, hundreds of times over. Z3 starts each from nothing and
/// gives one that may differ everywhere; this keeps its last and mends it. Nothing trusts it: Z3 checks what it
/// refutes.
class GroundSolver final : private Meaning {
 public:
  GroundSolver(Terms& terms, Encoder& encoder);

  /// `source` is for `core`; negative for none.
  void add(Term formula, int source);
  /// Gives the term a value, though no formula may speak of it.
  void mention(Term term);
  /// Its models satisfy this part of an added formula if they can.
  void prefer(Term formula);
  /// From now on, two positions that a model keeps apart have different places, even if no formula compares them.
  void order_positions() { orders_positions_ = true; }
  Answer check(Deadline deadline);
  Model model() const;
  /// After `Satisfiable`: the same number for terms that the assigned equations force to be equal; -1 for a stranger.
  int class_of(Term term) const {
    const auto found = nodes_.find(term);
    return found == nodes_.end() ? -1 : classes_.root(found->second);
  }
  std::vector<int> core() { return sat_.core(); }
  /// A measure of the work done that is the same in every run.
  std::size_t steps() const { return sat_.steps() + order_.steps() / 4 + sums_.steps(); }

 private:
  struct Atom {
    enum class Kind { Plain, Equal, Truth, AtMost } kind = Kind::Plain;
    int left = 0;
    int right = 0;
    std::int64_t gap = 0;  ///< of `AtMost`: `left - right <= gap`
  };

  // encode.cpp
  Literal literal(Term formula);
  Literal connective(Term formula);
  Literal new_atom(const Atom& atom);
  Literal equal(int left, int right);
  Literal at_most(int left, int right, std::int64_t gap);
  int node(Term term);
  int new_node(Term term, std::vector<int> arguments = {});
  void constrain(int number, Term term);
  void fix(int left, int right, std::int64_t difference);

  // ground_solver.cpp
  bool assume(Literal literal, Literals& reasons) override;
  std::optional<bool> complete(Literals& reasons) override;
  void explain(Literal literal, Literals& reasons) override;
  void push() override;
  void pop_to(std::size_t level) override;
  std::optional<bool> easiest(int variable) override;
  bool absorb(Literals& reasons);
  bool add_bound(const Order::Bound& bound, Literals& reasons);
  void blame(const std::vector<Order::Bound>& bounds, Literals& reasons);
  bool split_ties();
  Element element(int node) const;

  Terms& terms_;
  Sat sat_{*this};
  Congruence classes_;
  Order order_;
  std::vector<Atom> atoms_;
  TermList node_terms_;
  std::vector<bool> is_ordered_;
  std::vector<int> number_arguments_;
  Deadline deadline_;  ///< of the present check
  int repairs_ = 0;    ///< how often it has had to mend a full assignment
  bool orders_positions_ = false;
  std::unordered_map<Term, Literal> literals_;
  std::unordered_map<Term, int> nodes_;
  std::map<NodePair, Literal> equations_;
  std::map<std::tuple<int, int, std::int64_t>, Literal> inequations_;
  std::vector<std::pair<std::size_t, std::size_t>> marks_;
  int true_ = 0;
  int false_ = 1;
  int zero_ = 2;
  int start_ = 3;
  Sums sums_;
};

}  // namespace tlcv::smt
