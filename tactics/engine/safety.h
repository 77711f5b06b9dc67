#pragma once

#include <memory>
#include <optional>

#include "tactics/engine/proof_graph.h"
#include "tactics/progress/fair_runs.h"
#include "tactics/progress/pursuit.h"
#include "tactics/prover.h"

namespace tlcv {

/// Proves claims by clauses, one obligation at a time and from the top down.
///
/// An obligation takes for granted whatever candidates exclude its counterexamples. Only those that its derivation
/// needs are then proved, in the same way. One that is stuck, or that a sample falsifies, is retracted.
class SafetyEngine {
 public:
  enum class Result { Proved, Stuck, Paused };

  /// What candidates come from. It is made when the first is wanted.
  struct Inference {
    Inference(Theory& theory, std::shared_ptr<const Component> component, const std::vector<ExprRef>& claims,
              unsigned seed)
        : evidence(std::move(component), claims, seed), glossary(theory, evidence.relations()), generalizer(evidence) {}
    infer::Evidence evidence;
    infer::Glossary glossary;
    infer::Generalizer generalizer;
  };

  SafetyEngine(Ledger& ledger, std::shared_ptr<const Component> component, const ProverOptions& options);

  /// At an `effort` of 0 it infers nothing. Each further one allows dearer candidates and deeper models.
  /// It pauses once it has done `budget` work, and goes on from there when it is called again.
  Result prove(const std::vector<const Conjunct*>& goals, int effort, std::size_t budget, Deadline deadline);

  /// Of conjuncts of liveness. A try at one of them cannot pause, so it gets the turn's whole budget.
  Result pursue(const std::vector<const Conjunct*>& goals, const Options::Turn& turn, Deadline deadline);

  /// Whether each has a derivation, from lemmas that may be open.
  bool is_derived(const std::vector<const Conjunct*>& goals);

  std::size_t pursuit_budget() const { return pursuit_budget_; }
  Ledger& ledger() { return ledger_; }
  ProofGraph& graph() { return graph_; }
  Inference& inference();
  const progress::FairRuns& fair_runs(const Conjunct& claim);
  progress::Ways& ways() { return ways_; }
  const std::set<std::size_t>& rising_fields() const { return rising_fields_; }
  /// The names of the subcomponents' properties that the claim may cite: those of liveness, or the others.
  std::set<std::string> promises_for(const Claim& claim, bool of_liveness) const;
  /// The rules and lowered properties that an obligation of the claim may use.
  std::vector<std::size_t> rules_for(const Claim& claim, bool is_pursued = false);
  /// The node of a candidate; null if it cannot be stated.
  ProofNode* node_of(const infer::Candidate& candidate);
  /// Null also if it has none yet.
  const ProofNode* find_node(const infer::Candidate& candidate) const;
  /// Makes more samples, and retracts the candidates that they falsify.
  void sample_more();
  std::size_t work() const;

 private:
  bool has_hints() const;
  void learn_monotonic_fields(Deadline deadline);
  void discharge(ProofNode& node, ProofNode::Obligation& obligation, const std::vector<ProofNode*>& needed,
                 Deadline deadline);

  Ledger& ledger_;
  std::shared_ptr<const Component> component_;
  ProverOptions options_;
  ProofGraph graph_;
  progress::Ways ways_{ledger_.joins};
  std::optional<Inference> inference_;
  std::map<const Conjunct*, progress::FairRuns> fair_runs_;
  std::map<std::uint64_t, ProofNode*> candidates_;  ///< by hash
  std::set<std::size_t> rising_fields_;
  bool knows_fields_ = false;
  std::size_t pursuit_budget_ = 0;
  int effort_ = 0;
  std::size_t solving_work_ = 0;
};

}  // namespace tlcv
