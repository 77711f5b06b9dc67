#include "simulator/indexed/range_tree.h"

#include <algorithm>
#include <bit>

#include "simulator/values/operators.h"

namespace tlcv::sim::indexed {

RangeTree::RangeTree(std::vector<Value> values)
    : values_(std::move(values)), nodes_(2 * std::bit_ceil(values_.size())) {
  build(1, 0, values_.size());
}

RangeTree::Extremes RangeTree::build(std::size_t node, std::size_t from, std::size_t to) {
  if (to - from == 1) return nodes_[node] = {static_cast<int>(from), static_cast<int>(from)};
  const Extremes left = build(2 * node, from, (from + to) / 2);
  const Extremes right = build(2 * node + 1, (from + to) / 2, to);
  return nodes_[node] = joined(left, right);
}

RangeTree::Extremes RangeTree::joined(Extremes left, Extremes right) const {
  return {values_[right.least] < values_[left.least] ? right.least : left.least,
          values_[right.greatest] > values_[left.greatest] ? right.greatest : left.greatest};
}

RangeTree::Extremes RangeTree::extremes(std::size_t first, std::size_t end, std::size_t node, std::size_t from,
                                        std::size_t to) const {
  if (first <= from && to <= end) return nodes_[node];
  const std::size_t middle = (from + to) / 2;
  const auto left = [&] { return extremes(first, end, 2 * node, from, middle); };
  const auto right = [&] { return extremes(first, end, 2 * node + 1, middle, to); };
  return end <= middle ? left() : first >= middle ? right() : joined(left(), right());
}

bool RangeTree::may_hold(std::size_t node, Op op, const Value& other) const {
  const Value& least = values_[nodes_[node].least];
  const Value& greatest = values_[nodes_[node].greatest];
  return op == Op::Equal ? least <= other && other <= greatest
                         : compare(op, least, other) || compare(op, greatest, other);
}

bool RangeTree::descend(const Search& search, std::size_t node, std::size_t from, std::size_t to) {
  if (std::min(to, search.to) <= std::max(from, search.from)) return true;
  for (const auto& [tree, op, other] : search.tests) {
    if (!tree->may_hold(node, op, other)) return true;
  }
  if (to - from == 1) return search.visit(from);
  if (search.passes_over(std::max(from, search.from), std::min(to, search.to))) return true;
  const auto left = [&] { return descend(search, 2 * node, from, (from + to) / 2); };
  const auto right = [&] { return descend(search, 2 * node + 1, (from + to) / 2, to); };
  return search.backwards ? right() && left() : left() && right();
}

}  // namespace tlcv::sim::indexed
