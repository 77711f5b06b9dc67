#include "tactics/engine/safety.h"

#include <algorithm>

#include "logic/print.h"
#include "tactics/analysis/claims.h"
#include "tactics/analysis/fields.h"
#include "tactics/engine/discharge.h"
#include "tactics/engine/hints.h"
#include "tactics/options.h"

namespace tlcv {
namespace {

bool is_given_up(const ProofNode* node) { return node->status != ProofNode::Status::Open; }
bool is_undone(const ProofNode::Obligation& obligation) { return !obligation.derivation; }

/// The lemmas may be meant for other properties, so a property waits little for them before inference has had a turn.
std::size_t hinted_budget(const Claim& claim, int effort) {
  if (effort > 1) return kOptions.hinted_budget << (effort - 1);
  return claim.kind == ClaimKind::Lemma ? kOptions.hinted_budget : kOptions.hinted_property_budget;
}

/// That recoveries end, and that a place stays as its last change has left it.
bool serves_pursuit(const Fact& fact) {
  return fact.rule == "Recover" || ((fact.rule == "InvSAG" || fact.rule == "Descent") && fact.name.ends_with(" since"));
}

}  // namespace

SafetyEngine::SafetyEngine(Ledger& ledger, std::shared_ptr<const Component> component, const ProverOptions& options)
    : ledger_(ledger), component_(std::move(component)), options_(options), graph_(ledger) {
  for (const std::vector<Claim>* claims : {&component_->lemmas, &component_->interface.properties}) {
    for (const Claim& claim : *claims) {
      if ((claim.kind == ClaimKind::Lemma && !options.hints) || is_liveness(*claim.formula)) continue;
      for (const Conjunct* conjunct : ledger.state(claim)) graph_.node(conjunct);
    }
  }
}

SafetyEngine::Inference& SafetyEngine::inference() {
  if (inference_) return *inference_;
  std::vector<ExprRef> claims;
  for (const ProofNode& node : graph_.nodes()) {
    if (!node.is_liveness && !node.is_for_liveness) claims.push_back(node.conjunct->formula);
  }
  return inference_.emplace(ledger_.theory, component_, claims, options_.seed);
}

const progress::FairRuns& SafetyEngine::fair_runs(const Conjunct& claim) {
  return fair_runs_.try_emplace(&claim, component_, claim.formula, options_.seed).first->second;
}

bool SafetyEngine::has_hints() const {
  const auto is_safety = [](const Claim& lemma) { return !is_liveness(*lemma.formula); };
  return options_.hints && std::ranges::any_of(component_->lemmas, is_safety);
}

std::size_t SafetyEngine::work() const {
  return solving_work_ + (inference_ ? inference_->evidence.sampling_work() + inference_->generalizer.work() : 0);
}

std::set<std::string> SafetyEngine::promises_for(const Claim& claim, bool of_liveness) const {
  std::set<std::string> promised;
  for (const Use& use : component_->uses) {
    for (const Claim& property : use.interface.properties) {
      const std::string name = use.name + "." + property.name;
      if (is_liveness(*property.formula) == of_liveness && may_cite(claim, name)) promised.insert(name);
    }
  }
  return promised;
}

std::vector<std::size_t> SafetyEngine::rules_for(const Claim& claim, bool is_pursued) {
  const std::set<std::string> promised = promises_for(claim, false);
  std::vector<std::size_t> rules;
  for (const Fact& fact : ledger_.theory.facts()) {
    if (is_stepwise_rule(fact) || (is_pursued && serves_pursuit(fact)) || promised.contains(fact.rule))
      rules.push_back(fact.index);
  }
  return rules;
}

const ProofNode* SafetyEngine::find_node(const infer::Candidate& candidate) const {
  const auto known = candidates_.find(candidate.hash);
  return known == candidates_.end() ? nullptr : known->second;
}

/// A candidate goes through the front end as text, so the trusted code sees only what a user could have written.
ProofNode* SafetyEngine::node_of(const infer::Candidate& candidate) {
  const auto [entry, is_new] = candidates_.try_emplace(candidate.hash, nullptr);
  if (!is_new) return entry->second;
  const std::vector<const Conjunct*> stated = ledger_.infer(to_string(infer::denial_of(candidate.cube, *component_)));
  if (stated.size() != 1) return nullptr;
  ProofNode& node = graph_.node(stated[0]);
  node.candidate = candidate;
  node.is_for_liveness = false;
  node.sampled = inference_->evidence.tables().size();
  return entry->second = &node;
}

void SafetyEngine::sample_more() {
  infer::Evidence& evidence = inference().evidence;
  evidence.grow();
  for (ProofNode& node : graph_.nodes()) {
    if (!node.candidate || node.status == ProofNode::Status::Falsified || graph_.is_proved(node)) continue;
    if (evidence.falsify(node.candidate->cube, std::exchange(node.sampled, evidence.tables().size())))
      graph_.retract(node, ProofNode::Status::Falsified);
  }
}

void SafetyEngine::discharge(ProofNode& node, ProofNode::Obligation& obligation, const std::vector<ProofNode*>& needed,
                             Deadline deadline) {
  // What leans on one stuck lemma after another is false itself, or needs more effort for the first of them.
  const bool may_wait = node.candidate || (effort_ > 0 && effort_ < kOptions.most_effort);
  if (may_wait && obligation.setbacks >= kOptions.setbacks_per_effort * std::max(effort_, 1))
    return graph_.retract(node, ProofNode::Status::Stuck);
  Discharge attempt(*this, node, obligation.step, needed);
  std::optional<Derivation> derivation = attempt.run(effort_, deadline);
  solving_work_ += attempt.saturation().work();
  if (is_given_up(&node) || (!derivation && has_passed(deadline))) return;
  if (!derivation) return graph_.retract(node, ProofNode::Status::Stuck);
  graph_.record(obligation, std::move(*derivation));
  // Samples that were made meanwhile may have falsified what it leans on.
  for (const ProofNode::Support support : std::vector(obligation.supports)) {
    if (is_given_up(support.node)) graph_.retract(*support.node, support.node->status);
  }
}

/// Nearly every proof of liveness needs to know what lasts, and these need no samples.
void SafetyEngine::learn_monotonic_fields(Deadline deadline) {
  if (std::exchange(knows_fields_, true)) return;
  for (const FieldConjecture& conjecture : monotonicity_conjectures(*component_)) {
    const std::size_t count = graph_.nodes().size();
    const std::vector<const Conjunct*> stated = ledger_.infer(conjecture.text);
    const bool is_proved = prove(stated, 0, kOptions.plain_budget, deadline) == Result::Proved;
    if (is_proved && conjecture.rises) rising_fields_.insert(conjecture.field);
    for (std::size_t i = count; i < graph_.nodes().size(); ++i) {
      ProofNode& node = graph_.nodes()[i];
      node.is_for_liveness = true;
      if (!is_proved) graph_.retract(node, ProofNode::Status::Falsified);
    }
  }
  knows_fields_ = !has_passed(deadline);
}

SafetyEngine::Result SafetyEngine::pursue(const std::vector<const Conjunct*>& goals, const Options::Turn& turn,
                                          Deadline deadline) {
  learn_monotonic_fields(deadline);
  pursuit_budget_ = turn.budget;
  return prove(goals, turn.effort, 3 * turn.budget, deadline);
}

bool SafetyEngine::is_derived(const std::vector<const Conjunct*>& goals) {
  return std::ranges::all_of(goals, [&](const Conjunct* goal) {
    ProofNode& node = graph_.node(goal);
    return graph_.is_proved(node) || std::ranges::none_of(graph_.obligations(node), is_undone);
  });
}

SafetyEngine::Result SafetyEngine::prove(const std::vector<const Conjunct*>& goals, int effort, std::size_t budget,
                                         Deadline deadline) {
  std::vector<ProofNode*> roots;
  for (const Conjunct* goal : goals) roots.push_back(&graph_.node(goal));
  if (std::exchange(effort_, effort) != effort || std::ranges::any_of(roots, is_given_up)) {
    for (ProofNode& node : graph_.nodes()) {
      if (node.status == ProofNode::Status::Stuck) node.status = ProofNode::Status::Open;
    }
  }
  for (const std::size_t start = work(); work() - start < budget && !has_passed(deadline);) {
    const infer::Evidence* evidence = effort > 0 && inference_ ? &inference_->evidence : nullptr;
    if (evidence != nullptr && evidence->sampling_work() * kOptions.work_per_sampling < work() && !evidence->is_full())
      sample_more();
    const std::vector<ProofNode*> needed = graph_.needed(roots);
    if (needed.empty()) return Result::Proved;
    if (std::ranges::any_of(needed, is_given_up)) return Result::Stuck;
    const auto next = std::ranges::find_if(
        needed, [&](ProofNode* node) { return std::ranges::any_of(graph_.obligations(*node), is_undone); });
    if (next != needed.end()) {
      ProofNode& node = **next;
      if (has_hints() && !node.is_liveness && !ledger_.source(node.conjunct).inferred)
        solving_work_ +=
            follow_hints(*this, node, needed, hinted_budget(ledger_.source(node.conjunct).claim, effort), deadline);
      const auto undone = std::ranges::find_if(node.obligations, is_undone);
      if (undone != node.obligations.end()) discharge(node, *undone, needed, deadline);
    }
    if (next == needed.end() || std::ranges::none_of((*next)->obligations, is_undone))
      graph_.close(graph_.needed(roots), deadline);
  }
  return graph_.needed(roots).empty() ? Result::Proved : Result::Paused;
}

}  // namespace tlcv
