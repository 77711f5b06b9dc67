#pragma once

#include <map>
#include <memory>
#include <set>
#include <tuple>
#include <vector>

#include "encoder/solver.h"
#include "tactics/smt/order.h"

namespace tlcv::smt {

/// The arithmetic that is more than differences: sums, multiples and quotients. Z3 does what `climb` cannot.
class Sums {
 public:
  Sums(Terms& terms, Encoder& encoder, Order& order, int zero)
      : terms_(terms), encoder_(encoder), order_(order), zero_(zero) {}

  void add_number(int node) { numbers_.insert(node); }
  /// `node` is `operation`, an arithmetic term, with these nodes as its operands.
  void define(int node, Term operation, std::vector<int> operands);

  /// Gives the numbers values that satisfy the definitions too. If there are none, `blamed` has bounds that rule it
  /// out.
  Answer settle(Deadline deadline, std::vector<Order::Bound>& blamed);
  std::size_t steps() const { return steps_; }

 private:
  struct Definition {
    int node;
    Term operation;
    std::vector<int> operands;
  };

  std::int64_t value(int node) const { return order_.value(node) - order_.value(zero_); }
  Term unknown(int node);
  std::size_t optional_bound(const Order::Bound& bound);
  std::set<int> entangled() const;
  bool climb(const std::set<int>& nodes, const std::vector<Order::Bound>& bounds, std::size_t operand);
  void state(const Definition& definition);

  Terms& terms_;
  Encoder& encoder_;
  Order& order_;
  int zero_;
  std::set<int> numbers_;
  std::vector<Definition> definitions_;
  std::unique_ptr<Solver> solver_;
  std::size_t stated_ = 0;  ///< how many definitions the solver has
  std::map<std::tuple<int, int, std::int64_t>, std::size_t> bounds_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::smt
