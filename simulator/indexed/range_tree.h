#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "logic/expr.h"
#include "simulator/values/value.h"

namespace tlcv::sim::indexed {

/// A segment tree with the least and the greatest of each stretch of a list of values.
class RangeTree {
 public:
  /// `value op other`, of the values of one tree.
  struct Test {
    const RangeTree* tree = nullptr;
    Op op = Op::Equal;
    Value other;
  };
  struct Search {
    std::size_t from = 0;
    std::size_t to = 0;
    bool backwards = false;
    std::span<const Test> tests;             ///< at least one, of trees that are equally long
    std::function<bool(std::size_t)> visit;  ///< says whether to go on
  };

  /// There must be a value.
  explicit RangeTree(std::vector<Value> values);

  /// Visits each index in [from, to) that passes all tests. With several, that is quick if the values rise or fall
  /// along the lists, more or less.
  static void search(const Search& search) { descend(search, 1, 0, search.tests[0].tree->values_.size()); }

 private:
  struct Extremes {
    int least = 0;
    int greatest = 0;
  };

  Extremes build(std::size_t node, std::size_t from, std::size_t to);
  bool may_hold(std::size_t node, Op op, const Value& other) const;
  static bool descend(const Search& search, std::size_t node, std::size_t from, std::size_t to);

  std::vector<Value> values_;
  std::vector<Extremes> nodes_;  ///< the children of `n` are `2n` and `2n + 1`
};

}  // namespace tlcv::sim::indexed
