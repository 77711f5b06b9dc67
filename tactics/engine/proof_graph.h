#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "tactics/candidates/generalizer.h"
#include "tactics/engine/steps.h"
#include "tactics/ledger.h"
#include "tactics/progress/pursuit.h"

namespace tlcv {

/// What `follow_hints` has found out about a conjunct.
struct HintMemory {
  Split split = Split::Latest;
  std::vector<Derivation> derivations;  ///< of all the steps of that split, or none
  bool has_gone_first = false;  ///< the derivations that leaned on it were dropped, so that it could use any lemma
  /// The most with which a step has failed, by its split and index and the written claims that it could use.
  std::map<std::tuple<Split, std::size_t, std::vector<const Claim*>>, std::size_t> failed_budgets;
};

/// The part of a claim of liveness from some output on, or up to it.
struct Leg {
  const Conjunct* whole = nullptr;
  progress::EventPattern output;
  bool is_after = true;
  bool is_borne_out = false;  ///< of the part up to it: by enough fair runs
  std::string text = {};      ///< of the output
};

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
    bool is_outright;      ///< and not as a hypothesis, so it cannot lean on this node in turn
    bool is_tied = false;  ///< as a hypothesis at the goal's own positions, so it must come first in the induction
  };
  struct Obligation {
    Step step;
    std::optional<Derivation> derivation = {};
    std::vector<Support> supports = {};
    int setbacks = 0;  ///< how many of its derivations have leaned on a lemma that got stuck
  };

  const Conjunct* conjunct = nullptr;
  std::optional<infer::Candidate> candidate;  ///< if it was read off a counterexample
  int rank = 0;                               ///< if inferred, it may assume those of lower rank at equal positions
  bool is_liveness = false;                   ///< it then has no induction over positions
  bool is_for_liveness = false;               ///< only obligations of liveness take it
  std::optional<Leg> leg = {};                ///< if it is a part of a claim of liveness
  std::optional<progress::Halt> halt = {};    ///< where its last try came to a standstill
  Status status = Status::Open;
  std::size_t sampled = 0;  ///< how many samples it has been held against
  std::vector<Obligation> obligations;
  Split split = Split::Latest;  ///< of those
  HintMemory memory = {};
};

/// The conjuncts of one component that have been tried by clauses, and which leans on which. It outlasts a claim.
class ProofGraph {
 public:
  explicit ProofGraph(Ledger& ledger) : ledger_(ledger) {}

  ProofNode& node(const Conjunct* conjunct);
  std::deque<ProofNode>& nodes() { return nodes_; }
  bool is_proved(const ProofNode& node) const { return ledger_.kernel.is_proved(node.conjunct); }
  std::vector<ProofNode::Obligation>& obligations(ProofNode& node);
  /// New ones, which the node does not keep.
  std::vector<ProofNode::Obligation> obligations(const ProofNode& node, Split split);

  /// The unproved nodes that these lean on, directly or not, the nearest first. They are among them.
  std::vector<ProofNode*> needed(const std::vector<ProofNode*>& roots) const;
  /// The nodes that lean on this one, each with whether it does so outright at some point on the way.
  std::map<const ProofNode*, bool> dependents(const ProofNode& node) const;
  /// The outputs that a leg and those around it start from, or else lead to.
  std::vector<progress::EventPattern> milestones(const ProofNode& part, bool are_after);
  /// Whether the one leans on the other by ties alone.
  static bool is_tied_to(const ProofNode& node, const ProofNode& other);

  void record(ProofNode::Obligation& obligation, Derivation derivation);
  /// Gives the node its status, and opens the obligations that leaned on it again.
  void retract(ProofNode& node, ProofNode::Status status);
  /// Has the kernel check each group among these that leans on nothing open.
  void close(const std::vector<ProofNode*>& candidates, Deadline deadline);

 private:
  Ledger& ledger_;
  std::deque<ProofNode> nodes_;
  std::map<const Conjunct*, ProofNode*> index_;
};

}  // namespace tlcv
