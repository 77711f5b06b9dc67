#pragma once

#include <map>
#include <optional>
#include <vector>

#include "rules/cascades/steps.h"

namespace tlcv::cascades {

// A rank is an expression of a handler, of a type whose values cannot fall for ever: a set, under inclusion, or a type
// without sets, maps and parameters, in its order.

/// A rank of a node's state, or one for each value of some variables of finite types.
struct StateRank {
  ExprRef value;
  std::vector<Binder> family = {};
};

/// For each vertex of a strongly connected component, a rank of the event's arguments and the state. All have one type.
using ChainRank = std::map<int, ExprRef>;

bool is_finite_type(const Type& type);
bool is_rank_type(const Type& type);

/// The rule Cascade. Suppose that a cascade does not end. Finitely many requests join it, and each handler run has
/// finitely many outputs, so by König's lemma it has an endless chain of events, each issued by the one before. This
/// class keeps what is known of such a cascade from some time on, and cascades end once no cycle is left for the chain.
///
/// The methods that take `Steps` change nothing and return false unless the claims that they make are proved.
class Termination {
 public:
  explicit Termination(const Graph& graph);

  bool is_shown() const;
  /// The strongly connected component in which a chain through the vertex could stay, or `Graph::kNoCycle`.
  int cycle_of(int vertex) const { return cycles_[vertex]; }
  bool is_on_cycle(int edge) const;
  /// Whether its handlers may run infinitely often, which takes a way to it from a cycle.
  bool recurs(int vertex) const { return recurs_[vertex]; }
  /// Whether it has not been shown to be taken only finitely often.
  bool is_open(int edge) const { return status_[edge] <= Status::OffChain; }

  /// No handler that recurs raises the rank. So from some time on it is constant, which later claims may assume.
  bool add(const StateRank& rank, Steps& steps);
  /// The rank does not rise along an edge of its component, nor by a handler that recurs while the event waits. So on a
  /// chain that stays in the component it is in the end constant.
  bool add(const ChainRank& rank, Steps& steps);
  /// The edge cannot be taken while the ranks are constant. For an edge whose source does not recur: not at all.
  bool remove(int edge, Steps& steps);

 private:
  enum class Status { Live, OffChain, Finite, Never };

  /// That the edge is taken, and that no rank falls on it.
  std::vector<ExprRef> premises(int edge, const Steps& steps) const;
  void update();

  const Graph& graph_;
  std::vector<Status> status_;
  std::vector<ExprRef> constant_;                  ///< of each handler run
  std::vector<std::vector<ExprRef>> constant_on_;  ///< of each edge of the chain
  std::vector<int> cycles_;
  std::vector<bool> recurs_;
};

}  // namespace tlcv::cascades
