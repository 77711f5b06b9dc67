#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "encoder/model.h"
#include "tactics/smt/sat.h"

namespace tlcv::smt {

using NodePair = std::pair<int, int>;

/// Congruence closure that can be undone and can say why two nodes are equal.
class Congruence {
 public:
  static constexpr Literal kAlways = -1;

  /// Nodes and watchers are added only where nothing will be undone. Two constants are never equal, and a constant
  /// stays the root of its class.
  int add_node(std::size_t symbol, std::vector<int> arguments, bool is_constant);
  /// Has `watcher` listed in `woken` whenever the node's class is absorbed by another.
  void watch(int node, int watcher) { nodes_[root(node)].watchers.push_back(watcher); }

  int root(int node) const { return nodes_[node].root; }
  bool is_constant(int node) const { return nodes_[root(node)].is_constant; }
  const std::vector<int>& arguments(int node) const { return nodes_[node].arguments; }

  void merge(int left, int right, Literal reason) { pending_.push_back({left, right, reason}); }
  /// Carries out the merges so far. False if two constants meet, with the literals to blame in `reasons`.
  bool close(Literals& reasons);
  void explain(int left, int right, Literals& reasons);

  std::size_t mark() const { return undo_.size(); }
  void undo_to(std::size_t mark);

  // Filled by `close`, and for its caller to empty.
  std::vector<NodePair> joined;
  std::vector<int> woken;

 private:
  static constexpr Literal kCongruent = -2;

  struct Node {
    std::size_t symbol;
    std::vector<int> arguments;
    bool is_constant;
    int root;
    int next;  ///< in its class, which is a ring
    int size = 1;
    std::vector<int> parents = {};
    std::vector<int> watchers = {};
    // The forest of explanations.
    int towards = -1;
    Literal reason = kAlways;
    std::uint32_t visited = 0;
    std::uint32_t explained = 0;
  };
  struct Merge {
    int left;
    int right;
    Literal reason;
  };
  /// A merge, or with `absorbed` negative, an entry of the table.
  struct Undo {
    int absorbed;
    NodePair edge;
    std::size_t parents;
    std::size_t watchers;
    std::uint64_t key;
  };

  void file(int node);
  void unite(const Merge& merge);
  void explain_merge(const Merge& merge, std::vector<NodePair>& goals, Literals& reasons) const;
  void explain_all(std::vector<NodePair> goals, Literals& reasons);

  std::vector<Node> nodes_;
  Applications<int> table_;
  std::vector<Merge> pending_;
  std::vector<Undo> undo_;
  std::uint32_t clock_ = 0;
};

}  // namespace tlcv::smt
