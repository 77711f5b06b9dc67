#pragma once

#include <cstdint>
#include <vector>

#include "tactics/smt/sat.h"

namespace tlcv::smt {

/// Difference constraints on integers, kept together with values that satisfy them.
class Order {
 public:
  static constexpr Literal kAlways = -1;
  static constexpr Literal kEqual = -2;

  /// `lower - upper <= gap`, because of a literal, always, or because the two are equal.
  struct Bound {
    int lower;
    int upper;
    std::int64_t gap;
    Literal reason;
  };

  void add_node(int node, std::int64_t value);
  std::int64_t value(int node) const { return nodes_[node].value; }
  /// The new values must satisfy every bound.
  void set_value(int node, std::int64_t value) { nodes_[node].value = value; }

  /// False if the bounds cannot all hold, with some that cannot in `cycle`. The bound is then not kept.
  bool add(const Bound& bound, std::vector<Bound>& cycle);
  const std::vector<Bound>& bounds() const { return bounds_; }
  void undo_to(std::size_t count);
  std::size_t steps() const { return steps_; }

 private:
  struct Node {
    std::int64_t value = 0;
    std::vector<int> below;  ///< the bounds in which it is the upper
    std::int64_t drop = 0;   ///< how far it has yet to go down
    int pushed_by = -1;
  };

  std::vector<Node> nodes_;
  std::vector<Bound> bounds_;
  std::size_t steps_ = 0;
};

}  // namespace tlcv::smt
