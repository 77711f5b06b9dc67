#include "tactics/attempts.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/output/explain.h"
#include "tactics/output/scenario.h"

namespace tlcv {
namespace {

constexpr std::size_t kObligationBudget = 400'000;

ObligationStatus status_of(SearchEnd end) {
  if (end == SearchEnd::Refuted) return ObligationStatus::Holds;
  return end == SearchEnd::Saturated ? ObligationStatus::Fails : ObligationStatus::Unknown;
}

/// The conclusion, without the quantifiers that the user left out.
ExprRef bare_formula(const ExprRef& formula) {
  return formula->op == Op::Forall && formula->implicit ? formula->args[0] : formula;
}

std::string demand(const Reduction& reduction, const Obligation& obligation) {
  const bool is_initial = obligation.handler == "initial state";
  const bool whole = conjuncts(reduction.step).size() == 1;
  if (is_initial)
    return fmt::format("{} needs the initial state to satisfy `{}`.", reduction.rule, to_string(obligation.formula));
  const std::string who =
      obligation.handler.ends_with("(no handler)")
          ? fmt::format("the empty handler of `{}`", obligation.handler.substr(0, obligation.handler.find(' ')))
          : fmt::format("handler `{}` (line {})", obligation.handler, obligation.span.line);
  return fmt::format("{} needs {} to {} `{}`.", reduction.rule, who, whole ? reduction.verb : "satisfy",
                     to_string(whole ? reduction.subject : bare_formula(obligation.formula)));
}

/// A premise about every number is likeliest to be wanted at one that the claim's events name.
void add_numbers_of_events(Terms& terms, const Expr& formula, TermList& values) {
  contains(formula, [&](const Expr& part) {
    for (const ExprRef& argument : is_event_atom(part) ? part.args : std::vector<ExprRef>{}) {
      if (argument->op == Op::NatLiteral) values.push_back(terms.number(argument->number));
    }
    return false;
  });
}

}  // namespace

Derivation Attempts::trimmed(Term goal, const SearchResult& result, Deadline deadline) {
  const auto group = [&](const Instance& instance) {
    const Conjunct* owner = ledger_.owner(instance);
    return owner == nullptr || ledger_.kernel.is_proved(owner) ? -1 : static_cast<int>(owner->index);
  };
  std::optional<Derivation> cut = trim(ledger_.theory, ledger_.encoder, goal, result.core, group, deadline);
  if (!cut) cut = trim(ledger_.theory, ledger_.encoder, goal, result.derivation, group, deadline);
  Derivation needed = cut.value_or(result.derivation);
  constexpr std::size_t kSmall = 16;
  constexpr std::size_t kModest = 200;
  if (needed.size() > (thorough_ ? kModest : kSmall)) return needed;
  const auto alone = [&](const Instance& instance) {
    return static_cast<int>(std::ranges::find(needed, instance) - needed.begin());
  };
  return trim(ledger_.theory, ledger_.encoder, goal, needed, alone, deadline).value_or(needed);
}

void Attempts::note_monotonic(const Conjunct* lemma, int field, bool rises) {
  monotonic_.emplace(field, rises);
  for (const Fact& fact : ledger_.theory.facts()) {
    if (rises && fact.rule == "First" && fact.field == field && fact.triggers[0].weight == 0)
      anchors_[lemma] = fact.triggers[0].patterns[1]->symbol;
  }
}

std::string Attempts::query_text(const std::string& title, const Goal& goal, const Derivation& derivation) {
  return thorough_ ? ledger_.encoder.smtlib(title, ledger_.kernel.query(goal, derivation)) : "";
}

Premise Attempts::premise_for(const Assumption& assumption, std::size_t fact, const Outlook& outlook) {
  Theory& theory = ledger_.theory;
  Premise premise{.fact = fact};
  if (outlook.reach == 0 && anchors_.contains(assumption.conjunct)) premise.anchor = anchors_.at(assumption.conjunct);
  // A lemma whose conclusion does not depend on when its premise holds may have no position to anchor.
  const bool is_timed = std::ranges::count(theory.facts()[fact].variables, theory.now()->sort, &TermNode::sort) > 0;
  if (assumption.only_now && is_timed) premise.position = theory.now();
  return premise;
}

Attempt Attempts::chain(const Conjunct& conjunct, const Outlook& outlook, const std::vector<Assumption>& assumptions,
                        std::size_t budget, Deadline deadline, ObligationReport* report) {
  for (const DeadEnd& known : dead_ends_[&conjunct]) {
    const bool is_same = known.outlook == outlook && known.assumptions == assumptions;
    if (report == nullptr && is_same && (known.end == SearchEnd::Saturated || known.budget >= budget))
      return {known.end};
  }
  Theory& theory = ledger_.theory;
  const Claim& claim = ledger_.source(&conjunct).claim;
  const Goal goal = theory.goal(conjunct);
  std::vector<Premise> assumed;
  for (const Assumption& assumption : assumptions) {
    for (const std::size_t fact : theory.assume(*assumption.conjunct, assumption.basis, assumption.order)) {
      assumed.push_back(premise_for(assumption, fact, outlook));
    }
  }
  Problem problem = pose(ledger_, goal.negation, claim, outlook, monotonic_);
  // A lemma that says where a field's value comes from is a shorter way there than its last change.
  std::set<int> explained;
  for (const Assumption& assumption : assumptions) {
    const Expr& formula = *assumption.conjunct->formula;
    if (!is_about_state(*assumption.conjunct) || !contains(formula, is_event_atom)) continue;
    contains(formula, [&](const Expr& part) {
      if (part.op == Op::Before) explained.insert(static_cast<int>(part.number));
      return false;
    });
  }
  for (Premise& premise : problem.premises) {
    const Fact& fact = theory.facts()[premise.fact];
    if (fact.rule == "InvSA" && explained.contains(fact.field)) ++premise.reluctance;
  }
  problem.premises.insert(problem.premises.end(), assumed.begin(), assumed.end());
  problem.budget = budget;
  if (outlook.order && goal.variables[*outlook.order / 2].binder.type.is(TypeKind::Nat))
    problem.values.push_back(
        theory.terms().monus(goal.variables[*outlook.order / 2].value[0], theory.terms().number(1)));
  add_numbers_of_events(theory.terms(), *conjunct.formula, problem.values);
  if (outlook.local) problem.max_level = 2;
  if (outlook.sight) problem.max_level = kNarrowReach;
  if (outlook.reach > 0) problem.max_level = outlook.reach;
  const bool recurs =
      conjunct.focus != nullptr && conjunct.focus->op == Op::Always && conjunct.focus->args[0]->op == Op::Eventually;
  if (recurs || (is_about_state(conjunct) && outlook.horizons == 0))
    problem.seeds.push_back({theory.find_fact("PostPre ")->index, {theory.now()}});
  if (is_about_state(conjunct) && outlook.horizons == 0) {
    for (Premise& premise : problem.premises)
      premise.reluctance += theory.facts()[premise.fact].rule == "InvSA" ? 2 : 0;
  }

  const auto inspect = [&](RelevantModel& scene, SearchEnd end) {
    if (report == nullptr) return;
    report->model = describe_scene(theory, scene, goal);
    report->hint = suggest_step(theory, scene, end == SearchEnd::Saturated, outlook.horizons > 0);
  };
  const SearchResult result = search(ledger_.planner, ledger_.encoder, problem, deadline, inspect);
  if (result.end == SearchEnd::Refuted) return {result.end, trimmed(goal.negation, result, deadline), result.work};
  if (result.end != SearchEnd::TimedOut) dead_ends_[&conjunct].push_back({outlook, assumptions, result.end, budget});
  if (report != nullptr) {
    report->rule = "Trans";
    report->place = place_of(claim.span);
    report->statement = to_string(conjunct.formula);
    report->summary = fmt::format("No chain of the known facts leads to `{}`.", report->statement);
    report->status = status_of(result.end);
    report->query = query_text(report->statement, goal, result.derivation);
  }
  return {result.end, {}, result.work};
}

std::optional<Proof> Attempts::by_handlers(const Claim& claim, const ExprRef& formula, std::size_t rule,
                                           const std::vector<const Conjunct*>& lemmas, Deadline deadline,
                                           std::vector<ObligationReport>& reports) {
  Theory& theory = ledger_.theory;
  const Reduction reduction = reductions(ledger_.component, formula).at(rule);
  Proof proof{rule, formula};
  std::vector<ObligationReport> tried;
  std::vector<std::pair<Term, SearchResult>> refuted;
  const std::vector<Obligation> obligations = theory.obligations(reduction);
  std::vector<Premise> cited;
  for (const Conjunct* lemma : lemmas) {
    for (const std::size_t fact : theory.assume(*lemma, Basis::Theorem)) cited.push_back({fact});
  }
  Problem problem = pose(ledger_, nullptr, claim, {.local = true});
  problem.premises.insert(problem.premises.end(), cited.begin(), cited.end());
  problem.budget = kObligationBudget;
  for (const Obligation& obligation : obligations) {
    problem.goal = obligation.goal.negation;
    ObligationReport report{reduction.rule, obligation.handler, place_of(obligation.span),
                            to_string(obligation.formula), demand(reduction, obligation)};
    const bool is_initial = obligation.handler == "initial state";
    const SearchResult result =
        search(ledger_.planner, ledger_.encoder, problem, deadline, [&](RelevantModel& scene, SearchEnd) {
          report.model =
              describe_scene(theory, scene, obligation.goal, is_initial ? theory.terms().start() : theory.now());
        });
    report.status = status_of(result.end);
    if (result.end == SearchEnd::Refuted) {
      refuted.emplace_back(obligation.goal.negation, result);
    } else {
      report.query = query_text(report.summary, obligation.goal, result.derivation);
      if (!is_initial)
        report.hint = "if no execution reaches this state or brings this event, say why in the lemma or in another";
    }
    tried.push_back(std::move(report));
    // Unless the user has asked for this rule, other ways are tried next, and they say why they fail.
    if (!claim.by && refuted.size() < tried.size()) return std::nullopt;
  }
  if (refuted.size() < tried.size()) {
    reports.insert(reports.end(), tried.begin(), tried.end());
    return std::nullopt;
  }
  for (const auto& [goal, result] : refuted) proof.derivations.push_back(trimmed(goal, result, deadline));
  return proof;
}

}  // namespace tlcv
