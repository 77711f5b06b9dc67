#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/engine/safety.h"
#include "tactics/progress/milestones.h"

namespace tlcv {

/// One try at one obligation. It may assume what is proved, the user's lemmas, the candidates in `needed`, and any
/// further candidate that excludes one of its counterexamples. It does without the claims in `left_out`.
class Discharge {
 public:
  Discharge(SafetyEngine& engine, ProofNode& node, const Step& step, const std::vector<ProofNode*>& needed,
            std::set<const Claim*> left_out = {});

  std::optional<Derivation> run(int effort, Deadline deadline);
  /// With no inference, and from where the last call left off.
  Saturation::End deepen(std::size_t budget, Deadline deadline);
  /// Once it is refuted.
  Derivation derivation(Deadline deadline);
  /// Whether it uses each lemma only as this may.
  bool admits(const Derivation& derivation) const;
  /// The other written claims that it may use.
  const std::vector<const Claim*>& hints() const { return hints_; }
  Saturation& saturation() { return saturation_; }

 private:
  // leads_to.cpp
  std::optional<Derivation> pursue(int effort, Deadline deadline);
  std::vector<const progress::Way*> ways() const;

  // cuts.cpp
  ProofNode* add_leg(Leg leg, const progress::Milestone& milestone);
  bool cut_after(progress::Survey& survey, const progress::EventPattern& output);
  progress::Pursuit::Prospect cut_before(progress::Survey& survey, const progress::EventPattern& output);

  // discharge.cpp
  bool may_use(const ProofNode& other) const;
  std::vector<Lemma> lemmas_of(const ProofNode& other) const;
  bool refute_with(const ProofNode& other, int slack, bool outright);
  bool exclude(int limit);
  int reluctance(const Instance& instance) const;

  SafetyEngine& engine_;
  Ledger& ledger_;
  ProofGraph& graph_;
  ProofNode& node_;
  const Claim& claim_;
  const Clause& goal_;
  std::vector<ProofNode*> needed_;
  std::set<const Claim*> left_out_;
  std::map<const ProofNode*, bool> dependents_;
  Saturation saturation_;
  std::vector<const Claim*> hints_;
  std::size_t stage_ = 0;                ///< of `deepen`
  infer::Standstill standstill_;         ///< of its model, if it is about liveness
  std::vector<const ProofNode*> spare_;  ///< candidates that nothing needs so far, the cheapest first
  std::set<std::uint64_t> useless_;      ///< those that were read off a model here, and yet did not exclude it
  std::map<std::uint64_t, int> uses_;    ///< how often each has been read off one
  std::size_t stretched_ = 0;            ///< how many of `needed_` have been tried at values that the model lacks
};

}  // namespace tlcv
