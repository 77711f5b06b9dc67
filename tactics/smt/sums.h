#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "encoder/solver.h"
#include "tactics/smt/congruence.h"
#include "tactics/smt/order.h"
#include "tactics/smt/simplex.h"

namespace tlcv::smt {

/// The arithmetic that is more than differences: sums, multiples and quotients. Z3 does what the simplex
/// method cannot.
class Sums {
 public:
  Sums(Terms& terms, Encoder& encoder, const Congruence& classes, Order& order, int zero)
      : terms_(terms), encoder_(encoder), classes_(classes), order_(order), zero_(zero) {}

  void add_number(int node);
  /// `node` is `operation`, an arithmetic term, with these nodes as its operands. For a difference, `is_positive` says
  /// that it is above zero.
  void define(int node, Term operation, std::vector<int> operands, Literal is_positive);

  /// Gives the numbers values that satisfy the definitions too. If there are none, `blamed` has bounds that rule it
  /// out.
  Answer settle(Deadline deadline, std::vector<Order::Bound>& blamed);
  std::size_t steps() const { return steps_; }

 private:
  struct Definition {
    int node;
    Term operation;
    std::vector<int> operands;
    Literal is_positive;
  };

  /// Why an inequation holds.
  struct Cause {
    Order::Bound bound;
    const Definition* definition = nullptr;
  };

  std::int64_t value(int node) const { return order_.value(node) - order_.value(zero_); }
  bool is_number(int node) const { return node < std::ssize(variables_) && variables_[node] >= 0; }
  /// Equal numbers are one variable.
  int variable(int node) const { return variables_[classes_.root(node)]; }
  Simplex::Summand summand(int node, double factor) const {
    return {variable(node), classes_.root(node) == zero_ ? 0 : factor};
  }
  void blame(const std::vector<Cause>& causes, const std::set<int>& chosen, std::vector<Order::Bound>& blamed) const;
  std::optional<bool> settle_by_simplex(std::vector<Order::Bound>& blamed);

  Term unknown(int node);
  std::size_t optional_bound(const Order::Bound& bound);
  std::set<int> entangled() const;
  void state(const Definition& definition);
  Answer settle_by_z3(Deadline deadline, std::vector<Order::Bound>& blamed);

  Terms& terms_;
  Encoder& encoder_;
  const Congruence& classes_;
  Order& order_;
  int zero_;
  std::vector<int> numbers_;
  std::vector<int> variables_;  ///< by node: its index in `numbers_`, or -1
  std::vector<Definition> definitions_;
  std::unique_ptr<Solver> solver_;
  std::size_t stated_ = 0;  ///< how many definitions the solver has
  std::map<std::tuple<int, int, std::int64_t>, std::size_t> bounds_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::smt
