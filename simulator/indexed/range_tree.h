#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "logic/expr.h"
#include "simulator/values/value.h"

namespace tlcv::sim::indexed {

/// A segment tree with the least and the greatest of each stretch of a list of values.
class RangeTree {
 public:
  struct Search {
    std::size_t from = 0;
    std::size_t to = 0;
    bool backwards = false;
    Op op = Op::Equal;
    Value other;
    std::function<bool(std::size_t)> visit;  ///< says whether to go on
  };

  /// There must be a value.
  explicit RangeTree(std::vector<Value> values);

  /// Visits each index in [from, to) at which `value op other` holds.
  void search(const Search& search) const { descend(search, 1, 0, values_.size()); }

 private:
  struct Extremes {
    int least = 0;
    int greatest = 0;
  };

  Extremes build(std::size_t node, std::size_t from, std::size_t to);
  bool descend(const Search& search, std::size_t node, std::size_t from, std::size_t to) const;

  std::vector<Value> values_;
  std::vector<Extremes> nodes_;  ///< the children of `n` are `2n` and `2n + 1`
};

}  // namespace tlcv::sim::indexed
