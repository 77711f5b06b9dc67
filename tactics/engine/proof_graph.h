#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/candidates/generalizer.h"
#include "tactics/engine/steps.h"
#include "tactics/ledger.h"

namespace tlcv {

/// A conjunct that is to be proved by clauses.
struct ProofNode {
  enum class Status {
    Open,
    Stuck,      ///< one of its steps has a counterexample that nothing has excluded, or was not settled
    Falsified,  ///< by a sample
  };
  /// A lemma that a derivation leans on while it is unproved.
  struct Support {
    ProofNode* node;
    bool is_outright;  ///< and not as a hypothesis, so it cannot lean on this node in turn
  };
  struct Obligation {
    Step step;
    std::optional<Derivation> derivation = {};
    std::vector<Support> supports = {};
    int setbacks = 0;  ///< how many of its derivations have leaned on a lemma that got stuck
  };

  const Conjunct* conjunct = nullptr;
  std::optional<infer::Candidate> candidate;  ///< if it was read off a counterexample
  int rank = 0;                               ///< at equal positions, it may assume those of lower rank
  Status status = Status::Open;
  std::size_t sampled = 0;  ///< how many samples it has been held against
  std::vector<Obligation> obligations;
};

/// The conjuncts of one component that have been tried by clauses, and which leans on which. It outlasts a claim.
class ProofGraph {
 public:
  explicit ProofGraph(Ledger& ledger) : ledger_(ledger) {}

  ProofNode& node(const Conjunct* conjunct);
  std::deque<ProofNode>& nodes() { return nodes_; }
  bool is_proved(const ProofNode& node) const { return ledger_.kernel.is_proved(node.conjunct); }
  std::vector<ProofNode::Obligation>& obligations(ProofNode& node);

  /// The unproved nodes that these lean on, directly or not, the nearest first. They are among them.
  std::vector<ProofNode*> needed(const std::vector<ProofNode*>& roots) const;
  /// The nodes that lean on this one, each with whether it does so outright at some point on the way.
  std::map<const ProofNode*, bool> dependents(const ProofNode& node) const;

  void record(ProofNode::Obligation& obligation, Derivation derivation);
  /// Gives the node up, and opens the obligations that leaned on it again.
  void retract(ProofNode& node, ProofNode::Status status);
  /// Has the kernel check each group among these that leans on nothing open.
  void close(const std::vector<ProofNode*>& candidates, Deadline deadline);

 private:
  Ledger& ledger_;
  std::deque<ProofNode> nodes_;
  std::map<const Conjunct*, ProofNode*> index_;
};

}  // namespace tlcv
