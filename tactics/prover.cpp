#include "tactics/prover.h"

#include <map>
#include <set>
#include <span>

#include "tactics/engine/safety.h"
#include "tactics/options.h"
#include "tactics/output/diagnosis.h"
#include "tactics/output/explain.h"
#include "tactics/output/halt.h"
#include "tactics/output/recall.h"
#include "tactics/output/stand_in_run.h"
#include "tactics/output/statistics.h"
#include "tactics/progress/ranks.h"
#include "tactics/sanity.h"
#include "tactics/script.h"
#include "tactics/strategy.h"

namespace tlcv {
namespace {

/// The handler rules and the search over traces take each handler and field in turn, and weigh all others each time.
/// Beyond so many of them, that costs more than a proof by clauses, which looks only at those that bear on the claim.
constexpr std::size_t kMostPartsToSurvey = 48;
/// The written steps before a claim of liveness get one part in so many of its time, before it has a turn itself.
constexpr int kShareOfSteps = 2;

}  // namespace

class Prover::Session {
 public:
  Session(std::shared_ptr<const Component> described, const ProverOptions& chosen)
      : component(progress::with_rank_lemmas(std::move(described))),
        options(chosen),
        ledger(*component, options.seed),
        strategy(ledger, component, options),
        engine(ledger, component, options) {}

  std::span<const Claim> hints() const {
    return options.hints ? std::span(component->lemmas) : std::span<const Claim>();
  }

  bool by_clauses(const Claim& claim, Deadline deadline) {
    return engine.prove(ledger.state(claim), 0, kOptions.quick_budget, deadline) == SafetyEngine::Result::Proved;
  }

  bool prefers_clauses(const Claim& claim) const {
    const bool is_wide = component->handlers.size() + component->fields.size() > kMostPartsToSurvey;
    return is_wide && !claim.by && may_chain(claim) && !is_liveness(*claim.formula);
  }

  /// A short chain over traces reads best, so that goes first unless the claim is one of the lemmas or has recalled
  /// ones.
  bool prove_quickly(const Claim& claim, Deadline deadline) {
    if (strategy.prove_by_rule(claim, deadline)) return true;
    const bool has_hints = (options.hints && claim.kind == ClaimKind::Lemma) || !recalled.empty();
    return (has_hints && by_clauses(claim, deadline)) || strategy.search_traces(claim, 0, deadline) ||
           (!has_hints && by_clauses(claim, deadline));
  }

  /// Nothing that is inferred from the samples can prove a claim that one of them violates.
  void try_stand_ins(const Claim& claim, Deadline deadline) {
    if (has_passed(deadline) || stand_in_runs.contains(claim.formula)) return;
    if (auto run = find_stand_in_run(engine.inference().evidence, claim, deadline))
      stand_in_runs.emplace(claim.formula, std::move(*run));
  }

  /// One turn of inference. It takes more `effort` each time that the claim is stuck.
  bool infer_lemmas(const Claim& claim, int& effort, std::size_t budget, Deadline deadline) {
    const std::size_t end = engine.work() + budget;
    while (effort <= kOptions.most_effort && engine.work() < end && !has_passed(deadline) &&
           !stand_in_runs.contains(claim.formula)) {
      const SafetyEngine::Result result = engine.prove(ledger.state(claim), effort, end - engine.work(), deadline);
      if (result == SafetyEngine::Result::Proved) return true;
      if (effort == 1 && options.diagnoses) try_stand_ins(claim, deadline);
      if (result == SafetyEngine::Result::Stuck) ++effort;
    }
    return false;
  }

  /// A false candidate that the first samples let through can lead all later work astray, and other samples let
  /// others through. So inference is also restarted, for about as much work as it has had before the first restart.
  bool infer_afresh(const Claim& claim, int turn, Deadline deadline) {
    ProverOptions other = options;
    other.seed += static_cast<unsigned>(turn);
    SafetyEngine fresh(ledger, component, other);
    const std::vector<const Conjunct*>& goals = ledger.state(claim);
    if (fresh.prove(goals, 1, kOptions.restart_budget, deadline) != SafetyEngine::Result::Proved) return false;
    for (const Proof* proof : ledger.support(goals)) {
      for (const Conjunct* lemma : proof->members) engine.graph().node(lemma);
    }
    return true;
  }

  bool search_with_guesses(const Claim& claim, int turn, Deadline deadline) {
    const auto is_false = [&](const Conjunct* guess) {
      return !engine.inference().evidence.violated({guess->formula}, deadline).empty();
    };
    return !stand_in_runs.contains(claim.formula) && strategy.search_with_guesses(claim, turn, is_false, deadline);
  }

  /// Inference in ever longer turns, and in between the search over traces, for what no clause says.
  void prove_safety(const Claim& claim, Effort effort, Deadline deadline) {
    if (prove_quickly(claim, deadline) || effort == Effort::Quick) return;
    recalled.falsify(engine, deadline);
    int degree = 1;
    if (infer_lemmas(claim, degree, kOptions.quick_budget, deadline)) return;
    if (search_with_guesses(claim, 0, deadline)) return;
    std::size_t budget = kOptions.turn_budget;
    for (int turn = 1; !has_passed(deadline); ++turn, budget *= 2) {
      if (infer_lemmas(claim, degree, budget, deadline)) return;
      const bool may_infer = !stand_in_runs.contains(claim.formula);
      if (may_infer && degree <= kOptions.most_effort && infer_afresh(claim, turn, deadline)) return;
      if (turn == 1 && search_with_guesses(claim, 1, deadline)) return;
      if (turn <= kOptions.most_turns && strategy.search_traces(claim, turn, deadline)) return;
      if (turn >= kOptions.most_turns && (!may_infer || degree > kOptions.most_effort)) return;
    }
  }

  /// The chain of events is followed forward first. What holds only in the end, or needs induction over nodes or
  /// rounds, is left to the search over traces, which has a turn whenever the other is stuck or has had its share.
  void prove_liveness(const Claim& claim, Effort effort, Deadline deadline) {
    if (strategy.prove(claim, Effort::Quick, deadline) || effort == Effort::Quick) return;
    recalled.falsify(engine, deadline);
    const Deadline for_lemmas = end_of_share(deadline, kShareOfSteps);
    for (const Claim& lemma : hints()) {
      if (lemma.formula == claim.formula) break;
      if (!is_liveness(*lemma.formula) || !may_chain(lemma) || !may_cite(claim, lemma.name)) continue;
      if (!strategy.prove(lemma, Effort::Quick, for_lemmas) && !pursued.contains(lemma.formula))
        pursue(lemma, kOptions.pursuits.front(), for_lemmas);
    }
    int turns = 1;
    for (const Options::Turn& turn : kOptions.pursuits) {
      if (pursue(claim, turn, deadline)) return;
      // A chain that reaches the goal, and waits only for its lemmas, goes on at once.
      const Options::Turn again{turn.effort, turn.budget, kOptions.pursuits.back().share};
      if (engine.is_derived(ledger.state(claim)) && pursue(claim, again, deadline)) return;
      if (strategy.prove(claim, effort, deadline, ++turns)) return;
    }
    strategy.prove(claim, effort, deadline);
  }

  bool pursue(const Claim& claim, const Options::Turn& turn, Deadline deadline) {
    if (!has_passed(deadline)) pursued.insert(claim.formula);
    return engine.pursue(ledger.state(claim), turn, end_of_share(deadline, turn.share)) == SafetyEngine::Result::Proved;
  }

  /// Where a rank is not shown to fall, that is what the user has to look at.
  void explain_liveness(const Claim& claim, Deadline deadline, Outcome& failure) {
    const auto fall = std::ranges::find(component->lemmas, progress::name_of_fall(claim), &Claim::name);
    if (claim.decreases.empty() || fall == component->lemmas.end() || ledger.kernel.theorem(fall->formula)) {
      strategy.explain_failure(claim, failure);
      return explain_halt(engine, claim, failure);
    }
    strategy.explain_failure(*fall, failure);
    explain_halt(engine, *fall, failure);
    explain_rank(*component, options, claim, deadline, failure);
  }

  /// The lemmas that a claim may lean on are proved as claims of their own, whichever claims were asked for.
  void prove_lemmas_for(const Claim& claim, Effort effort, Deadline deadline) {
    for (const Claim& lemma : hints()) {
      if (lemma.formula == claim.formula || is_liveness(*lemma.formula) || !may_cite(claim, lemma.name)) continue;
      if (!may_chain(lemma)) strategy.prove_by_rule(lemma, deadline);
      if (may_chain(lemma) && !may_chain(claim) && !ledger.kernel.theorem(claim.formula))
        prove_safety(lemma, claim.using_only ? effort : Effort::Quick, deadline);
      if (may_chain(lemma) && is_liveness(*claim.formula) && effort == Effort::Full) by_clauses(lemma, deadline);
    }
  }

  /// A subcomponent's properties become facts once its conditions are proved. Each gets one attempt for each effort.
  void meet_conditions(Effort effort, Deadline deadline) {
    if (conditions_tried >= effort) return;
    for (int port = 0; port < std::ssize(component->uses); ++port) {
      for (const Claim& condition : component->uses[port].interface.conditions) {
        if (ledger.kernel.theorem(condition.formula) || prove_quickly(condition, deadline)) continue;
        if (effort == Effort::Full) strategy.search_traces(condition, 1, deadline);
      }
    }
    for (int port = 0; port < std::ssize(component->uses); ++port) ledger.kernel.admit(port);
    if (!has_passed(deadline)) conditions_tried = effort;
  }

  /// The only way to a proved outcome is through the kernel's theorem.
  std::optional<Outcome> success(const Claim& claim, Deadline deadline) {
    if (!ledger.kernel.theorem(claim.formula)) return std::nullopt;
    Outcome outcome = explain_proof(ledger, claim, options.certificates);
    outcome.script = write_script(ledger, claim);
    outcome.vacuous = claim.kind != ClaimKind::Possible && is_vacuous(strategy, claim, deadline);
    return outcome;
  }

  std::shared_ptr<const Component> component;
  ProverOptions options;
  Ledger ledger;
  Strategy strategy;
  SafetyEngine engine;
  RecalledLemmas recalled;
  Statistics statistics;
  std::optional<Effort> conditions_tried;
  std::set<ExprRef> pursued;                  ///< the claims of liveness that the graph has had a turn at
  std::map<ExprRef, Scenario> stand_in_runs;  ///< by the claim that each violates
};

Prover::Prover(std::shared_ptr<const Component> component, ProverOptions options)
    : session_(std::make_unique<Session>(std::move(component), options)) {}

Prover::~Prover() = default;

Outcome Prover::prove(const Claim& claim, Effort effort, Deadline deadline) {
  Outcome failure;
  session_->meet_conditions(effort, deadline);
  if (session_->prefers_clauses(claim)) session_->by_clauses(claim, deadline);
  if (!session_->strategy.prove_by_rule(claim, deadline)) session_->prove_lemmas_for(claim, effort, deadline);
  if (!may_chain(claim)) {
    if (!session_->strategy.prove(claim, effort, deadline)) session_->strategy.explain_failure(claim, failure);
  } else if (is_liveness(*claim.formula)) {
    session_->prove_liveness(claim, effort, claim.decreases.empty() ? deadline : before_diagnosis(deadline));
    if (!theorem(claim)) session_->explain_liveness(claim, deadline, failure);
  } else {
    const bool diagnoses = session_->options.diagnoses;
    session_->prove_safety(claim, effort, diagnoses && effort == Effort::Full ? before_diagnosis(deadline) : deadline);
    session_->strategy.explain_failure(claim, failure);
    if (diagnoses && !claim.by && !theorem(claim)) {
      if (const auto run = session_->stand_in_runs.find(claim.formula); run != session_->stand_in_runs.end())
        failure.diagnosis.stand_in_run = run->second;
      session_->statistics.add_report(
          diagnose_failure(session_->engine, claim, effort, session_->options.certificates, deadline, failure),
          effort == Effort::Full);
    }
  }
  for (int port = 0; port < std::ssize(session_->component->uses); ++port) session_->ledger.kernel.admit(port);
  Outcome outcome = session_->success(claim, deadline).value_or(failure);
  outcome.statistics = session_->statistics.changes(session_->engine);
  return outcome;
}

void Prover::recall(const std::vector<std::string>& lemmas) { session_->recalled.add(session_->engine, lemmas); }

std::optional<Outcome> Prover::recheck(const Claim& claim, const std::string& script, Deadline deadline) {
  std::vector<const Claim*> claims{&claim};
  for (const Claim& property : session_->component->interface.properties) claims.push_back(&property);
  for (const Claim& lemma : session_->component->lemmas) {
    if (session_->options.hints) claims.push_back(&lemma);
  }
  session_->meet_conditions(Effort::Quick, deadline);
  session_->ledger.state(claim);
  run_script(session_->ledger, claims, script, deadline);
  return session_->success(claim, deadline);
}

std::optional<Theorem> Prover::theorem(const Claim& claim) { return session_->ledger.kernel.theorem(claim.formula); }

std::vector<std::string> Prover::contradictory_interfaces(Deadline deadline) {
  session_->meet_conditions(Effort::Quick, deadline);
  return contradictory_properties(session_->ledger, deadline);
}

std::vector<int> Prover::dead_handlers(Deadline deadline) { return unreachable_handlers(session_->ledger, deadline); }

}  // namespace tlcv
