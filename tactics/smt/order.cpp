#include "tactics/smt/order.h"

#include <queue>
#include <utility>

namespace tlcv::smt {

void Order::add_node(int node, std::int64_t value) {
  nodes_.resize(node + 1);
  nodes_[node].value = value;
}

// Lowers values as far as they must go, the furthest first. If that reaches `bound.upper` there is a cycle.
bool Order::add(const Bound& bound, std::vector<Bound>& cycle) {
  const int index = static_cast<int>(bounds_.size());
  bounds_.push_back(bound);
  nodes_[bound.upper].below.push_back(index);
  if (value(bound.lower) - value(bound.upper) <= bound.gap) return true;

  std::priority_queue<std::pair<std::int64_t, int>> queue;
  std::vector<std::pair<int, std::int64_t>> moved;
  const auto push = [&](int by) {
    const Bound& cause = bounds_[by];
    Node& node = nodes_[cause.lower];
    const std::int64_t drop = node.value - value(cause.upper) - cause.gap;
    if (drop <= node.drop) return;
    node.drop = drop;
    node.pushed_by = by;
    queue.emplace(drop, cause.lower);
  };
  for (push(index); !queue.empty() && nodes_[bound.upper].drop == 0;) {
    const int next = queue.top().second;
    queue.pop();
    Node& node = nodes_[next];
    if (node.drop == 0) continue;
    moved.emplace_back(next, node.value);
    node.value -= std::exchange(node.drop, 0);
    steps_ += node.below.size();
    for (const int below : node.below) push(below);
  }
  if (queue.empty()) return true;

  for (int by = nodes_[bound.upper].pushed_by;; by = nodes_[bounds_[by].upper].pushed_by) {
    cycle.push_back(bounds_[by]);
    if (by == index) break;
  }
  for (; !queue.empty(); queue.pop()) nodes_[queue.top().second].drop = 0;
  for (; !moved.empty(); moved.pop_back()) nodes_[moved.back().first].value = moved.back().second;
  undo_to(index);
  return false;
}

void Order::undo_to(std::size_t count) {
  for (; bounds_.size() > count; bounds_.pop_back()) nodes_[bounds_.back().upper].below.pop_back();
}

}  // namespace tlcv::smt
