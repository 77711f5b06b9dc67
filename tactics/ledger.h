#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "rules/kernel.h"
#include "tactics/instantiate/join_plan.h"
#include "tactics/instantiate/plans.h"

namespace tlcv {

/// Where a conjunct comes from: a claim of the user's, or a lemma that tlcv made up.
struct Source {
  Claim claim;
  bool inferred = false;
};

/// What the kernel is asked to check.
struct Proof {
  std::optional<std::size_t> rule;       ///< into the `reductions` of `formula`; none for the temporal engine
  ExprRef formula;                       ///< for a rule
  std::vector<const Conjunct*> members;  ///< what it proves, in the order of induction
  std::vector<Derivation> derivations;   ///< for each obligation of the rule, or else for each member
  /// Of a proof by clauses, for each member. `derivations` then has all the instances of its cases.
  std::vector<CaseArgument> arguments = {};
};

/// The theory of one component, the claims that have been stated in it, and the proofs that the kernel has accepted.
class Ledger {
 public:
  Ledger(const Component& described, unsigned seed) : component(described), theory(described), encoder(seed) {}

  const Component& component;
  Theory theory;
  Encoder encoder;
  Kernel kernel{theory, encoder};
  Planner planner{theory};
  JoinPlans joins{theory};

  const std::vector<const Conjunct*>& state(const Claim& claim, bool inferred = false);
  /// States an inferred lemma, once for each text. Empty if the text is no assertion.
  std::vector<const Conjunct*> infer(const std::string& text);
  const Source& source(const Conjunct* conjunct) const { return *sources_.at(conjunct); }
  const Conjunct* owner(const Instance& instance) const { return theory.facts()[instance.fact].conjunct; }

  /// Whether the kernel accepts the proof.
  bool submit(Proof proof, Deadline deadline);
  /// Whether an accepted proof of another conjunct uses it.
  bool is_cited(const Conjunct* conjunct) const { return cited_.contains(conjunct); }
  /// The proofs of these conjuncts and of all that they rest on, each after those that it uses.
  std::vector<const Proof*> support(const std::vector<const Conjunct*>& conjuncts) const;

 private:
  void collect(const Conjunct* conjunct, std::vector<const Proof*>& seen, std::vector<const Proof*>& ordered) const;

  std::deque<Source> stated_;
  std::map<const Conjunct*, const Source*> sources_;
  std::map<std::string, std::vector<const Conjunct*>> inferred_;
  std::deque<Proof> accepted_;
  std::map<const Conjunct*, const Proof*> proofs_;
  std::set<const Conjunct*> cited_;
};

}  // namespace tlcv
