#include "tactics/engine/discharge.h"

#include <algorithm>

#include "logic/syntax.h"
#include "tactics/analysis/claims.h"
#include "tactics/options.h"

namespace tlcv {
namespace {

constexpr int kSlackOfHint = 3;
constexpr int kSlackOfGoal = 1;
constexpr int kTriesPerModel = 10;
/// A candidate that is read off model after model only makes each larger than the last.
constexpr int kUsesPerCandidate = 3;
/// How much more work may go into the search for candidates than into solving.
constexpr std::size_t kSearchesPerSolving = 3;

/// The stages of a try at some effort: the last of each effort is taken further by the next.
std::vector<Options::Reach> reaches(int effort) {
  if (effort == 0) return {kOptions.plain_reaches.begin(), kOptions.plain_reaches.end()};
  std::vector<Options::Reach> result(kOptions.reaches.begin(), kOptions.reaches.end());
  for (int further = 1; further < effort; ++further) {
    const Options::Reach last = result.back();
    result.push_back({last.level + 1, last.cost + kOptions.cost_per_effort});
  }
  if (effort > 1) result.push_back({result.back().level, result.back().cost, true});
  return result;
}

}  // namespace

Discharge::Discharge(SafetyEngine& engine, ProofNode& node, const Step& step, const std::vector<ProofNode*>& needed,
                     std::set<const Claim*> left_out)
    : engine_(engine),
      ledger_(engine.ledger()),
      graph_(engine.graph()),
      node_(node),
      claim_(ledger_.source(node.conjunct).claim),
      goal_(*ledger_.theory.clauses(*node.conjunct)[step.clause]),
      needed_(needed),
      left_out_(std::move(left_out)),
      dependents_(graph_.dependents(node)),
      saturation_(ledger_.joins, ledger_.encoder,
                  ledger_.theory.terms().all({ledger_.theory.goal(goal_).negation, step.premise}),
                  node.is_liveness ? nullptr : &goal_, engine.rules_for(claim_, node.is_liveness)) {
  for (const Instance& seed : step.seeds) saturation_.add_instance(seed);
  for (ProofNode& other : graph_.nodes()) {
    const bool is_spare = other.candidate && !graph_.is_proved(other) && std::ranges::count(needed, &other) == 0;
    if (is_spare && may_use(other)) spare_.push_back(&other);
    for (const Lemma& lemma : is_spare ? std::vector<Lemma>{} : lemmas_of(other)) saturation_.add_lemma(lemma);
    const Source& source = ledger_.source(other.conjunct);
    const bool is_new = &source.claim != &claim_ && std::ranges::count(hints_, &source.claim) == 0;
    if (!source.inferred && is_new && may_use(other)) hints_.push_back(&source.claim);
  }
  std::ranges::stable_sort(spare_, {}, [](const ProofNode* other) { return other->candidate->cost; });
}

std::optional<Derivation> Discharge::run(int effort, Deadline deadline) {
  if (node_.is_liveness) return pursue(effort, deadline);
  const std::size_t budget = effort == 0 ? kOptions.plain_budget : kOptions.obligation_budget * effort;
  const std::size_t start = effort == 0 ? 0 : engine_.inference().generalizer.work();
  int candidates = 0;
  for (const Options::Reach reach : reaches(effort)) {
    if (reach.traces_fields) saturation_.trace_fields();
    Saturation::End end = Saturation::End::Unknown;
    // A model that is not finished after its share of the budget may yet show what is missing.
    do {
      const std::size_t share = reach.cost == 0 ? budget : saturation_.work() + budget / kOptions.models_per_budget;
      end = saturation_.saturate(reach.level, share, deadline);
      if (end == Saturation::End::Refuted) return derivation(deadline);
      if (has_passed(deadline) || saturation_.work() > budget ||
          (effort > 0 && engine_.inference().generalizer.work() - start > kSearchesPerSolving * budget))
        end = Saturation::End::Unknown;
    } while (end != Saturation::End::Unknown && ++candidates < kOptions.candidates_per_obligation &&
             exclude(reach.cost));
    if (node_.status != ProofNode::Status::Open) return std::nullopt;
    if (end == Saturation::End::Unknown) break;
  }
  return saturation_.is_refuted_exactly(deadline) ? std::optional(saturation_.instances()) : std::nullopt;
}

Saturation::End Discharge::deepen(std::size_t budget, Deadline deadline) {
  for (; stage_ < kOptions.hinted_reaches.size(); ++stage_) {
    const Options::Reach reach = kOptions.hinted_reaches[stage_];
    if (reach.traces_fields) saturation_.trace_fields();
    const Saturation::End end = saturation_.saturate(reach.level, budget, deadline);
    if (end != Saturation::End::Saturated) return end;
  }
  return Saturation::End::Saturated;
}

Derivation Discharge::derivation(Deadline deadline) {
  return saturation_.derivation([&](const Instance& instance) { return reluctance(instance); }, deadline);
}

bool Discharge::admits(const Derivation& derivation) const {
  return std::ranges::all_of(derivation, [&](const Instance& instance) {
    const Fact& fact = ledger_.theory.facts()[instance.fact];
    if (fact.conjunct == nullptr || ledger_.kernel.is_proved(fact.conjunct)) return true;
    return std::ranges::any_of(lemmas_of(graph_.node(fact.conjunct)), [&](const Lemma& lemma) {
      return is_hypothesis(fact, instance) ? lemma.may_tie || is_false(instance.arguments.back()) : lemma.outright;
    });
  });
}

bool Discharge::may_use(const ProofNode& other) const {
  const Source& source = ledger_.source(other.conjunct);
  if (!source.inferred && source.claim.formula != claim_.formula && !may_cite(claim_, source.claim.name)) return false;
  if (left_out_.contains(&source.claim)) return false;
  if (graph_.is_proved(other) || &other == &node_) return true;
  const auto dependent = dependents_.find(&other);
  if (other.status != ProofNode::Status::Open || (dependent != dependents_.end() && dependent->second)) return false;
  if (!may_chain(source.claim)) return false;
  return source.inferred || source.claim.kind == ClaimKind::Lemma || std::ranges::count(needed_, &other) > 0;
}

std::vector<Lemma> Discharge::lemmas_of(const ProofNode& other) const {
  std::vector<Lemma> lemmas;
  if (other.is_liveness || (other.is_for_liveness && !node_.is_liveness && &other != &node_) || !may_use(other))
    return lemmas;
  const Source& source = ledger_.source(other.conjunct);
  const bool is_proved = graph_.is_proved(other);
  const bool is_hint = !source.inferred && source.claim.kind == ClaimKind::Lemma;
  // One that is inferred and no candidate is recalled from an earlier proof, which needed it.
  const bool is_near = &other == &node_ || (source.inferred && !other.candidate && !other.is_for_liveness);
  // A set that only grows has its elements wherever it is read later.
  const bool spreads =
      other.is_for_liveness && contains(*other.conjunct->formula, [](const Expr& part) { return part.op == Op::In; });
  // Written claims may come in any order, so theirs in an induction is settled by the ties that they turn out to need.
  const bool is_unordered = !source.inferred && !ledger_.source(node_.conjunct).inferred;
  const bool may_tie =
      is_unordered ? &other != &node_ && !ProofGraph::is_tied_to(other, node_) : other.rank < node_.rank;
  for (const Clause* clause : ledger_.theory.clauses(*other.conjunct)) {
    lemmas.push_back({.clause = clause,
                      .outright = is_proved || node_.is_liveness || (is_hint && !dependents_.contains(&other)),
                      .inductive = !is_proved && !node_.is_liveness,
                      .may_tie = may_tie,
                      .is_written = is_unordered && !node_.is_liveness,
                      .slack = is_near || spreads ? kSlackOfGoal : (is_hint ? kSlackOfHint : 0)});
  }
  return lemmas;
}

/// Whether it has added a lemma that the model violates.
bool Discharge::refute_with(const ProofNode& other, int slack, bool outright) {
  bool refutes = false;
  for (Lemma lemma : lemmas_of(other)) {
    lemma.outright |= outright;
    refutes |= saturation_.refute_with(lemma, slack);
  }
  return refutes;
}

/// Whether it has found a candidate that costs less than `limit` and excludes the model.
bool Discharge::exclude(int limit) {
  if (limit == 0) return false;
  for (auto spare = spare_.begin(); spare != spare_.end() && (*spare)->candidate->cost < limit; ++spare) {
    if (!refute_with(**spare, 0, false)) continue;
    spare_.erase(spare);
    return true;
  }
  // A lemma that is needed anyway may help by a field that nothing has read yet, and that no candidate can speak of.
  while (limit > kOptions.reaches.front().cost && stretched_ < needed_.size()) {
    const ProofNode& other = *needed_[stretched_++];
    if (other.candidate && refute_with(other, kSlackOfGoal, false)) return true;
  }
  SafetyEngine::Inference& inference = engine_.inference();
  // A dearer candidate is one of many more that might hold by chance.
  const auto wanted =
      static_cast<std::size_t>(std::min(limit, kOptions.reaches.back().cost) - kOptions.reaches.front().cost);
  while (inference.evidence.sampling_work() < wanted * kOptions.sampling_per_cost && !inference.evidence.is_full())
    engine_.sample_more();
  if (node_.status != ProofNode::Status::Open) return false;

  infer::Diagram diagram(inference.glossary, saturation_, standstill_);
  const auto veto = [&](const infer::Candidate& candidate) {
    using Objection = infer::Generalizer::Objection;
    const ProofNode* known = engine_.find_node(candidate);
    if (known != nullptr && (!may_use(*known) || (!candidate.is_smaller && dependents_.contains(known))))
      return Objection::Failed;
    return useless_.contains(candidate.hash) ? Objection::Useless : Objection::None;
  };
  for (int tries = 0; tries < kTriesPerModel; ++tries) {
    const std::optional<infer::Candidate> candidate = inference.generalizer.generalize(diagram, limit, veto);
    if (!candidate) return false;
    const ProofNode* made = engine_.node_of(*candidate);
    const bool is_fresh = ++uses_[candidate->hash] <= kUsesPerCandidate;
    if (made != nullptr && is_fresh && refute_with(*made, kSlackOfHint, !candidate->is_smaller)) return true;
    useless_.insert(candidate->hash);
  }
  return false;
}

/// How much a derivation had better do without the instance: most for a dear candidate that nothing else needs.
int Discharge::reluctance(const Instance& instance) const {
  constexpr int kPlaces = 1 << 16;
  const Conjunct* owner = ledger_.owner(instance);
  if (owner == nullptr || owner == node_.conjunct || ledger_.kernel.is_proved(owner)) return -1;
  const ProofNode& other = graph_.node(owner);
  const int cost = !other.candidate ? 1 : (std::ranges::count(needed_, &other) > 0 ? 0 : other.candidate->cost);
  return cost * kPlaces + static_cast<int>(owner->index % kPlaces);
}

}  // namespace tlcv
