#include "tactics/output/step_check.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tactics/analysis/claims.h"

namespace tlcv {
namespace {

constexpr std::size_t kBudgetOfStep = 80'000;
constexpr std::array kLevelsOfProof{2, 4, 8};
/// A deeper model explains more, and is harder to make concrete.
constexpr std::array kLevelsOfModel{3, 2, 1};
constexpr int kSlackOfWritten = 3;
constexpr int kSlackOfOthers = 1;
constexpr int kSmallNumber = 3;

bool is_written_lemma(const Source& source) { return !source.inferred && source.claim.kind == ClaimKind::Lemma; }

}  // namespace

StepChecker::StepChecker(SafetyEngine& engine, std::size_t budget, Deadline deadline)
    : engine_(engine),
      ledger_(engine.ledger()),
      program_(sim::compile_program(ledger_.component, {})),
      budget_(budget),
      deadline_(deadline) {}

const Clause& StepChecker::clause_of(const CheckedStep& checked) {
  return *ledger_.theory.clauses(*checked.node->conjunct)[checked.step().clause];
}

std::unique_ptr<Saturation> StepChecker::pose(const CheckedStep& checked) {
  Theory& theory = ledger_.theory;
  const Source& own = ledger_.source(checked.node->conjunct);
  const Clause& goal = clause_of(checked);
  auto saturation = std::make_unique<Saturation>(
      ledger_.joins, ledger_.encoder, theory.terms().all({theory.goal(goal).negation, checked.step().premise}), &goal,
      engine_.rules_for(own.claim));
  for (const Instance& seed : checked.step().seeds) saturation->add_instance(seed);
  for (const ProofNode& other : engine_.graph().nodes()) {
    const Source& source = ledger_.source(other.conjunct);
    const bool is_proved = engine_.graph().is_proved(other);
    const bool is_hint = &source != &own && is_written_lemma(source);
    if (&source != &own && !(is_proved || is_hint)) continue;
    if (&source != &own && !source.inferred && !may_cite(own.claim, source.claim.name)) continue;
    // Lemmas may lean on each other only by induction.
    const bool is_above = other.rank < checked.node->rank;
    for (const Clause* clause : theory.clauses(*other.conjunct)) {
      saturation->add_lemma(
          {.clause = clause,
           .outright = is_proved || (is_hint && is_above),
           .inductive = !is_proved,
           .may_tie = is_above,
           .slack = is_written_lemma(source) && &other != checked.node ? kSlackOfWritten : kSlackOfOthers});
    }
  }
  return saturation;
}

void StepChecker::hold(CheckedStep& checked, const Derivation& derivation) {
  checked.status = ObligationStatus::Holds;
  checked.saturation.reset();
  for (const Instance& instance : derivation) {
    const Conjunct* owner = ledger_.owner(instance);
    if (owner == nullptr || ledger_.kernel.is_proved(owner)) continue;
    const Source& source = ledger_.source(owner);
    if (&source != &ledger_.source(checked.node->conjunct)) checked.supports.push_back(&source.claim);
  }
}

bool StepChecker::try_proof(CheckedStep& checked) {
  Saturation& saturation = *(checked.saturation = pose(checked));
  Saturation::End end = Saturation::End::Saturated;
  for (const int level : kLevelsOfProof) {
    if (level == kLevelsOfProof.back()) saturation.trace_fields();
    if (end == Saturation::End::Saturated) end = saturation.saturate(level, kBudgetOfStep, deadline_);
  }
  std::optional<Derivation> derivation;
  if (end == Saturation::End::Refuted) {
    const auto group = [&](const Instance& instance) {
      const Conjunct* owner = ledger_.owner(instance);
      const bool is_free = owner == nullptr || owner == checked.node->conjunct || ledger_.kernel.is_proved(owner);
      return is_free ? -1 : static_cast<int>(owner->index);
    };
    derivation = saturation.derivation(group, deadline_);
  } else if (saturation.is_refuted_exactly(deadline_)) {
    derivation = saturation.instances();
  }
  work_ += saturation.work();
  if (derivation) hold(checked, *derivation);
  return derivation.has_value();
}

bool StepChecker::try_model(CheckedStep& checked, const FiniteScope& scope) {
  if (is_spent()) return false;
  std::unique_ptr<Saturation> saturation = pose(checked);
  const bool is_grounded = ground_model(*saturation, scope, kBudgetOfStep, deadline_);
  work_ += saturation->work();
  if (!is_grounded) return false;
  std::optional<InductionModel> model = read_induction_model(ledger_.theory, program_, saturation->model(), scope.nodes,
                                                             clause_of(checked), checked.step());
  if (!model) return false;
  checked.status = ObligationStatus::Fails;
  checked.model = std::move(model);
  checked.saturation = std::move(saturation);
  return true;
}

/// Whether the engine is stuck just here, and no open lemma could make a difference.
bool StepChecker::is_beyond_proof(const CheckedStep& checked) {
  const std::vector<ProofNode::Obligation>& obligations = checked.node->obligations;
  const auto undone =
      std::ranges::find_if(obligations, [](const ProofNode::Obligation& each) { return !each.derivation; });
  const auto may_help = [&](const ProofNode& other) {
    return &other != checked.node && !engine_.graph().is_proved(other) &&
           is_written_lemma(ledger_.source(other.conjunct));
  };
  return checked.node->status == ProofNode::Status::Stuck && undone == obligations.begin() + checked.index &&
         std::ranges::none_of(engine_.graph().nodes(), may_help);
}

void StepChecker::check(CheckedStep& checked) {
  if (std::exchange(checked.is_checked, true)) return;
  if (engine_.graph().is_proved(*checked.node)) return hold(checked, {});
  const ProofNode::Obligation& obligation = checked.node->obligations[checked.index];
  const auto is_admitted = [&](const ProofNode::Support& support) {
    const Source& source = ledger_.source(support.node->conjunct);
    return engine_.graph().is_proved(*support.node) || is_written_lemma(source) ||
           &source == &ledger_.source(checked.node->conjunct);
  };
  if (obligation.derivation && std::ranges::all_of(obligation.supports, is_admitted))
    return hold(checked, *obligation.derivation);
  if (is_spent() || (!is_beyond_proof(checked) && try_proof(checked))) return;
  for (const int level : kLevelsOfModel) {
    for (int nodes = 1; nodes <= InductionModel::kMostNodes; ++nodes) {
      if (!try_model(checked, {nodes, level})) continue;
      try_model(checked, {nodes, level, std::max(nodes, kSmallNumber)});
      return;
    }
  }
}

std::string StepChecker::query(const CheckedStep& checked, const std::string& title) {
  Theory& theory = ledger_.theory;
  const Clause& goal = clause_of(checked);
  std::vector<LabelledFormula> formulas{{"the negated goal", theory.goal(goal).negation},
                                        {"the case", checked.step().premise}};
  for (const Instance& instance : checked.saturation ? checked.saturation->instances() : Derivation{}) {
    const Fact& fact = theory.facts()[instance.fact];
    formulas.push_back(
        {fact.rule, is_hypothesis(fact, instance) ? theory.hypothesis(instance, goal) : theory.instantiate(instance)});
  }
  return ledger_.encoder.smtlib(title, formulas);
}

}  // namespace tlcv
