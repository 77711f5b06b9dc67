#include "tactics/smt/congruence.h"

#include <algorithm>

namespace tlcv::smt {

int Congruence::add_node(std::size_t symbol, std::vector<int> arguments, bool is_constant) {
  const int node = static_cast<int>(nodes_.size());
  for (const int argument : arguments) nodes_[root(argument)].parents.push_back(node);
  nodes_.push_back({symbol, std::move(arguments), is_constant, node, node});
  if (!nodes_[node].arguments.empty()) file(node);
  return node;
}

/// Enters an application under the classes of its arguments, or merges it with the one that is there.
void Congruence::file(int node) {
  const Node& filed = nodes_[node];
  std::uint64_t key = (filed.symbol + 1) * 0xD6E8FEB86659FD93ULL;
  for (const int argument : filed.arguments) {
    key = (key ^ static_cast<std::uint64_t>(root(argument))) * 0x9E3779B97F4A7C15ULL;
    key ^= key >> 29U;
  }
  const auto [entry, is_new] = table_.try_emplace(key, node);
  const Node& other = nodes_[entry->second];
  if (is_new) {
    undo_.push_back({-1, {}, 0, 0, key});
  } else if (other.root != filed.root && other.symbol == filed.symbol &&
             std::ranges::equal(other.arguments, filed.arguments, [&](int a, int b) { return root(a) == root(b); })) {
    merge(node, entry->second, kCongruent);
  }
}

/// The class of `merge.left` goes into that of `merge.right`.
void Congruence::unite(const Merge& merge) {
  const int absorbed = root(merge.left);
  Node& from = nodes_[absorbed];
  Node& into = nodes_[root(merge.right)];
  int towards = merge.right;
  Literal reason = merge.reason;
  for (int node = merge.left; node >= 0;) {
    std::swap(reason, nodes_[node].reason);
    towards = std::exchange(node, std::exchange(nodes_[node].towards, towards));
  }
  undo_.push_back({absorbed, {merge.left, merge.right}, into.parents.size(), into.watchers.size(), 0});
  for (int node = absorbed; nodes_[node].root != into.root; node = nodes_[node].next) nodes_[node].root = into.root;
  std::swap(from.next, into.next);
  into.size += from.size;
  for (const int parent : from.parents) file(parent);
  into.parents.insert(into.parents.end(), from.parents.begin(), from.parents.end());
  into.watchers.insert(into.watchers.end(), from.watchers.begin(), from.watchers.end());
  woken.insert(woken.end(), from.watchers.begin(), from.watchers.end());
  joined.emplace_back(merge.left, merge.right);
}

bool Congruence::close(Literals& reasons) {
  while (!pending_.empty()) {
    Merge merge = pending_.back();
    pending_.pop_back();
    const Node& left = nodes_[root(merge.left)];
    const Node& right = nodes_[root(merge.right)];
    if (&left == &right) continue;
    if (left.is_constant && right.is_constant) {
      std::vector<NodePair> goals{{merge.left, left.root}, {merge.right, right.root}};
      explain_merge(merge, goals, reasons);
      explain_all(std::move(goals), reasons);
      return false;
    }
    if (left.is_constant || (!right.is_constant && left.size > right.size)) std::swap(merge.left, merge.right);
    unite(merge);
  }
  return true;
}

void Congruence::undo_to(std::size_t mark) {
  pending_.clear();
  joined.clear();
  woken.clear();
  for (; undo_.size() > mark; undo_.pop_back()) {
    const Undo& undo = undo_.back();
    if (undo.absorbed < 0) {
      table_.erase(undo.key);
      continue;
    }
    Node& from = nodes_[undo.absorbed];
    Node& into = nodes_[from.root];
    into.parents.resize(undo.parents);
    into.watchers.resize(undo.watchers);
    into.size -= from.size;
    std::swap(from.next, into.next);
    for (int node = undo.absorbed; nodes_[node].root != undo.absorbed; node = nodes_[node].next)
      nodes_[node].root = undo.absorbed;
    const auto [left, right] = undo.edge;
    nodes_[nodes_[left].towards == right ? left : right].towards = -1;
  }
}

void Congruence::explain_merge(const Merge& merge, std::vector<NodePair>& goals, Literals& reasons) const {
  if (merge.reason >= 0) reasons.push_back(merge.reason);
  for (std::size_t i = 0; merge.reason == kCongruent && i < nodes_[merge.left].arguments.size(); ++i) {
    goals.emplace_back(nodes_[merge.left].arguments[i], nodes_[merge.right].arguments[i]);
  }
}

void Congruence::explain(int left, int right, Literals& reasons) { explain_all({{left, right}}, reasons); }

void Congruence::explain_all(std::vector<NodePair> goals, Literals& reasons) {
  const std::uint32_t explanation = ++clock_;
  while (!goals.empty()) {
    const auto [left, right] = goals.back();
    goals.pop_back();
    const std::uint32_t visit = ++clock_;
    for (int node = left; node >= 0; node = nodes_[node].towards) nodes_[node].visited = visit;
    int meeting = right;
    while (nodes_[meeting].visited != visit) meeting = nodes_[meeting].towards;
    for (int node : {left, right}) {
      for (; node != meeting; node = nodes_[node].towards) {
        if (std::exchange(nodes_[node].explained, explanation) == explanation) continue;
        explain_merge({node, nodes_[node].towards, nodes_[node].reason}, goals, reasons);
      }
    }
  }
}

}  // namespace tlcv::smt
