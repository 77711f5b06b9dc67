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
    std::size_t size = 0;  ///< of the list, and of each test's tree
    std::size_t from = 0;
    std::size_t to = 0;
    bool backwards = false;
    std::span<const Test> tests;
    std::function<bool(std::size_t, std::size_t)> passes_over;  ///< whether no index in a stretch need be visited
    std::function<bool(std::size_t)> visit;                     ///< says whether to go on
  };
  /// Indexes.
  struct Extremes {
    int least = 0;
    int greatest = 0;
  };

  /// There must be a value.
  explicit RangeTree(std::vector<Value> values);

  const Value& operator[](std::size_t index) const { return values_[index]; }
  /// Of [from, to), which must not be empty.
  Extremes extremes(std::size_t from, std::size_t to) const { return extremes(from, to, 1, 0, values_.size()); }

  /// Visits each index in [from, to) that passes all tests. With several, that is quick if the values rise or fall
  /// along the lists, more or less.
  static void search(const Search& search) { descend(search, 1, 0, search.size); }

 private:
  Extremes joined(Extremes left, Extremes right) const;
  Extremes extremes(std::size_t first, std::size_t end, std::size_t node, std::size_t from, std::size_t to) const;
  Extremes build(std::size_t node, std::size_t from, std::size_t to);
  bool may_hold(std::size_t node, Op op, const Value& other) const;
  static bool descend(const Search& search, std::size_t node, std::size_t from, std::size_t to);

  std::vector<Value> values_;
  std::vector<Extremes> nodes_;  ///< the children of `n` are `2n` and `2n + 1`
};

}  // namespace tlcv::sim::indexed
