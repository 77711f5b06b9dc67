#include "tactics/strategy.h"

#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/conjectures.h"

namespace tlcv {
namespace {
int knob(const char* name, int value) { return getenv(name) ? atoi(getenv(name)) : value; }

constexpr std::size_t kMonotonicBudget = 20'000;
constexpr int kLastTier = 2;

bool is_listed(const std::vector<const Conjunct*>& list, const Conjunct* conjunct) {
  return std::ranges::find(list, conjunct) != list.end();
}

/// Whether what it says at a position is settled by the trace so far, so that lemmas about that much are enough.
bool looks_back(const Conjunct& conjunct) {
  const auto looks_ahead = [&](const Expr& part) {
    const bool ahead =
        part.op == Op::Eventually || part.op == Op::Later || part.op == Op::Ever || part.op == Op::LeadsTo;
    return ahead || part.op == Op::Next;
  };
  return conjunct.focus != nullptr && !contains(*conjunct.formula, looks_ahead);
}

}  // namespace

Strategy::Strategy(Ledger& ledger, std::shared_ptr<const Component> component, const ProverOptions& options)
    : ledger_(ledger), component_(std::move(component)), options_(options), attempts_(ledger, options.certificates) {}

void Strategy::learn_monotonic_fields(Deadline deadline) {
  for (const auto& [field, rises, text] : monotonicity_conjectures(*component_)) {
    for (const Conjunct* conjunct : ledger_.infer(text)) {
      const Attempt tried =
          attempts_.chain(*conjunct, {.local = true}, {{conjunct, Basis::Earlier}}, kMonotonicBudget, deadline);
      const bool proved =
          tried.end == SearchEnd::Refuted && ledger_.submit({{}, {}, {conjunct}, {tried.derivation}}, deadline);
      if (proved) attempts_.monotonic.emplace(field, rises);
      if (proved) pool_.push_back({conjunct, 0});
    }
  }
}

void Strategy::fill_pool(int tier) {
  const auto add = [&](const std::vector<const Conjunct*>& conjuncts, int first_tier) {
    for (const Conjunct* conjunct : conjuncts) {
      if (std::ranges::count(pool_, conjunct, &Candidate::conjunct) == 0) pool_.push_back({conjunct, first_tier});
    }
  };
  while (filled_tier_ < tier) {
    if (++filled_tier_ == 0) {
      learn_monotonic_fields(deadline_);
      for (const Claim& lemma : component_->lemmas) {
        if (options_.hints) add(ledger_.state(lemma), 0);
      }
      continue;
    }
    for (const std::string& text : mine_conjectures(component_, filled_tier_ == 2, options_.seed)) {
      if (getenv("POOL")) fprintf(stderr, "pool %s %s\n", ledger_.infer(text).empty() ? "BAD" : "", text.c_str());
      add(ledger_.infer(text), filled_tier_);
    }
    for (const Claim& property : component_->interface.properties) {
      if (is_liveness(*property.formula) == (filled_tier_ == 2)) add(ledger_.state(property), filled_tier_);
    }
  }
}

std::vector<Outlook> Strategy::outlooks(const Conjunct* goal) const {
  if (getenv("OL"))
    return {{.horizons = is_liveness(*goal->formula) ? knob("OL", 1) % 10 : 0,
             .rounds = knob("OL", 0) / 10 == 1,
             .peaks = knob("OL", 0) / 10 == 2}};
  const bool is_guess = ledger_.source(goal).inferred;
  if (!is_liveness(*goal->formula))
    return is_guess ? std::vector<Outlook>{{}} : std::vector<Outlook>{{}, {.forward = true}};
  std::vector<Outlook> result{{.horizons = 1}};
  const auto is_periodic = [](const Handler& handler) { return !handler.event; };
  if (std::ranges::any_of(component_->handlers, is_periodic)) result.push_back({.horizons = 2});
  const auto is_link = [](const Use& use) { return use.interface.basic_link; };
  if (std::ranges::any_of(component_->uses, is_link)) result.push_back({.horizons = 1, .rounds = true});
  const auto is_number = [](const Field& field) { return field.type.is(TypeKind::Nat); };
  if (!is_guess && std::ranges::any_of(component_->fields, is_number)) result.push_back({.horizons = 2, .peaks = true});
  return result;
}

std::vector<Assumption> Strategy::assumptions(const Conjunct* goal, const Induction& induction) const {
  const Source& source = ledger_.source(goal);
  const bool liveness = is_liveness(*goal->formula);
  const bool inductive = looks_back(*goal);
  std::vector<Candidate> candidates = pool_;
  for (const Conjunct* sibling : ledger_.theory.conjuncts_of(source.claim.formula)) {
    if (std::ranges::count(candidates, sibling, &Candidate::conjunct) == 0) candidates.push_back({sibling, 0});
  }
  std::vector<Assumption> result;
  for (const Conjunct* open : induction.open) {
    if (open->focus != nullptr && goal->focus != nullptr) result.push_back({open, Basis::Earlier});
  }
  for (const auto& [conjunct, tier] : candidates) {
    const Source& from = ledger_.source(conjunct);
    if (tier > stage_.tier || is_listed(under_way_, conjunct)) continue;
    if (&from != &source && !from.inferred && !may_cite(source.claim, from.claim.name)) continue;
    if (tier > 0 && !liveness && is_liveness(*conjunct->formula)) continue;
    const auto failure = failures_.find(conjunct);
    if (ledger_.kernel.is_proved(conjunct)) {
      result.push_back({conjunct});
    } else if (failure == failures_.end() || !failure->second.covers(stage_)) {
      const bool done = std::ranges::count(induction.done, conjunct, &Argument::conjunct) > 0;
      const bool so_far = goal->focus != nullptr && (done || (inductive && looks_back(*conjunct)));
      result.push_back({conjunct, so_far ? Basis::SoFar : Basis::Theorem});
    }
  }
  return result;
}

Attempt Strategy::attempt(const Conjunct* goal, const Induction& induction, ObligationReport* report) {
  const std::vector<Assumption> assumed = assumptions(goal, induction);
  std::vector<std::vector<Assumption>> choices{assumed};
  // Induction over a number or over the nodes, in place of that over positions.
  for (int i = 0; induction.open.size() == 1 && i < std::ssize(goal->variables); ++i) {
    if (!goal->variables[i].type.is(TypeKind::Nat)) continue;
    std::vector<Assumption>& choice = choices.emplace_back(assumed);
    std::erase_if(choice, [&](const Assumption& other) { return other.basis != Basis::Theorem; });
    choice.push_back({goal, Basis::Smaller, 2 * i});
  }
  Attempt tried;
  for (std::size_t choice = 0; choice < choices.size(); ++choice) {
    if (choice > 0 && goal->focus != nullptr && !is_liveness(*goal->formula)) break;
    for (const Outlook& outlook : outlooks(goal)) {
      if (work_left_ == 0 || (choice > 0 && (outlook.rounds || outlook.peaks))) continue;
      ObligationReport failed;
      tried =
          attempts_.chain(*goal, outlook, choices[choice], stage_.budget, deadline_,
                          report != nullptr && choice == 0 && !outlook.rounds && !outlook.peaks ? &failed : nullptr);
      work_left_ -= std::min(work_left_, tried.work);
      if (tried.end == SearchEnd::Refuted) return tried;
      exhausted_ = exhausted_ || tried.end != SearchEnd::Saturated;
      if (failed.model && (!report->model || (failed.status == ObligationStatus::Fails && stage_.tier == 0)))
        *report = failed;
    }
  }
  return tried;
}

/// Proves what the derivation took for granted.
bool Strategy::pay_debts(const Conjunct* goal, const Derivation& derivation, Induction& induction) {
  for (const Instance& instance : derivation) {
    const Fact& fact = ledger_.theory.facts()[instance.fact];
    const Conjunct* debt = fact.conjunct;
    if (debt == nullptr || debt == goal || ledger_.kernel.is_proved(debt) || fact.basis == Basis::Earlier) continue;
    if (fact.basis == Basis::Theorem ? !settle(debt) : !establish(debt, induction, nullptr)) return false;
  }
  return true;
}

/// Hands the kernel the part of the induction that the goal rests on, unless some of it is still open.
void Strategy::close(const Conjunct* goal, Induction& induction) {
  std::vector<const Conjunct*> needed{goal};
  for (std::size_t i = 0; i < needed.size(); ++i) {
    const auto argument = std::ranges::find(induction.done, needed[i], &Argument::conjunct);
    if (argument == induction.done.end()) return;
    for (const Instance& instance : argument->derivation) {
      const Conjunct* used = ledger_.owner(instance);
      if (used != nullptr && !ledger_.kernel.is_proved(used) && !is_listed(needed, used)) needed.push_back(used);
    }
  }
  Proof proof;
  for (const auto& [conjunct, derivation] : induction.done) {
    if (!is_listed(needed, conjunct)) continue;
    proof.members.push_back(conjunct);
    proof.derivations.push_back(derivation);
  }
  const bool ok = ledger_.submit(proof, deadline_);
  if (getenv("DBG"))
    fprintf(stderr, "%s %zu: %s\n", ok ? "PROVED" : "REFUSED", proof.members.size(), to_string(goal->formula).c_str());
  std::erase_if(induction.done, [&](const Argument& argument) { return is_listed(needed, argument.conjunct); });
}

bool Strategy::establish(const Conjunct* goal, Induction& induction, ObligationReport* report) {
  const auto is_done = [&] {
    return ledger_.kernel.is_proved(goal) || std::ranges::count(induction.done, goal, &Argument::conjunct) > 0;
  };
  if (is_done()) return true;
  const Claim& claim = ledger_.source(goal).claim;
  if (!ledger_.source(goal).inferred && report == nullptr) {
    std::vector<ObligationReport> ignored;
    if (by_handler_rules(claim, claim.formula, ignored) || by_handler_rules(claim, goal->formula, ignored)) return true;
  }
  under_way_.push_back(goal);
  induction.open.push_back(goal);
  std::optional<Derivation> found;
  while (!found && (!claim.by || names_temporal_rule(*claim.by))) {
    Attempt tried = attempt(goal, induction, report);
    if (tried.end != SearchEnd::Refuted) break;
    if (pay_debts(goal, tried.derivation, induction)) found = std::move(tried.derivation);
  }
  under_way_.pop_back();
  induction.open.pop_back();
  if (found) {
    induction.done.push_back({goal, std::move(*found)});
    close(goal, induction);
  }
  if (is_done()) return true;
  if (getenv("DBG")) fprintf(stderr, "FAILED: %s\n", to_string(goal->formula).c_str());
  if (work_left_ > 0 && !has_passed(deadline_)) failures_[goal] = stage_;
  // What leaned on the goal falls with it.
  std::vector<const Conjunct*> fallen{goal};
  for (std::size_t i = 0; i < fallen.size(); ++i) {
    std::erase_if(induction.done, [&](const Argument& argument) {
      const bool leans = std::ranges::any_of(
          argument.derivation, [&](const Instance& instance) { return ledger_.owner(instance) == fallen[i]; });
      if (leans) fallen.push_back(argument.conjunct);
      return leans;
    });
  }
  return false;
}

bool Strategy::settle(const Conjunct* goal, ObligationReport* report) {
  Induction induction;
  if (establish(goal, induction, report) && ledger_.kernel.is_proved(goal)) return true;
  if (work_left_ > 0 && !has_passed(deadline_)) failures_[goal] = stage_;
  return false;
}

bool Strategy::by_handler_rules(const Claim& claim, const ExprRef& formula, std::vector<ObligationReport>& reports) {
  const std::vector<Reduction> options = reductions(*component_, formula);
  for (std::size_t rule = 0; rule < options.size(); ++rule) {
    if (claim.by && standard_rule_name(*claim.by) != options[rule].rule) continue;
    std::vector<ObligationReport> failed;
    const std::optional<Proof> proof = attempts_.by_handlers(claim, formula, rule, deadline_, failed);
    if (proof && ledger_.submit(*proof, deadline_)) return true;
    if (reports.empty()) reports = std::move(failed);
  }
  return false;
}

bool Strategy::prove(const Claim& claim, Effort effort, Deadline deadline, Outcome& failure) {
  deadline_ = deadline;
  const std::vector<const Conjunct*>& conjuncts = ledger_.state(claim);
  if (ledger_.kernel.theorem(claim.formula) || by_handler_rules(claim, claim.formula, failure.obligations)) return true;
  for (const Conjunct* conjunct : conjuncts) {
    if (conjuncts.size() > 1) by_handler_rules(claim, conjunct->formula, failure.obligations);
  }
  std::vector<ObligationReport> reports(conjuncts.size());
  const bool liveness = is_liveness(*claim.formula);
  const int last_tier = effort == Effort::Quick ? 0 : (liveness ? kLastTier : 1);
  bool worth_more = !claim.by || names_temporal_rule(*claim.by);
  for (std::size_t budget = knob("B0", 250'000); worth_more && !has_passed(deadline); budget *= 4) {
    exhausted_ = false;
    for (int tier = knob("T0", 0); tier <= std::min(last_tier, knob("T1", 9)) && !has_passed(deadline); ++tier) {
      fill_pool(tier);
      stage_ = {tier, budget};
      work_left_ = budget * (tier == 0 ? 12 : 40);
      for (std::size_t i = 0; i < conjuncts.size(); ++i) settle(conjuncts[i], &reports[i]);
      if (ledger_.kernel.theorem(claim.formula)) return true;
    }
    worth_more = exhausted_ && !getenv("ONE") && (effort == Effort::Full || budget < 900'000);
  }
  for (std::size_t i = 0; i < conjuncts.size(); ++i) {
    if (!ledger_.kernel.is_proved(conjuncts[i]) && reports[i].model) failure.obligations.push_back(reports[i]);
  }
  std::ranges::stable_partition(
      failure.obligations, [](const ObligationReport& report) { return report.status != ObligationStatus::Holds; });
  const bool fails = !failure.obligations.empty() && failure.obligations[0].status == ObligationStatus::Fails;
  failure.reason = has_passed(deadline)
                       ? "time-out"
                       : (fails ? "the known facts allow a counterexample" : "the search found no proof");
  return ledger_.kernel.theorem(claim.formula).has_value();
}

bool Strategy::prove_briefly(const ExprRef& formula, std::size_t budget, Deadline deadline) {
  std::vector<Assumption> known;
  for (const Candidate& candidate : pool_) {
    if (candidate.tier == 0 && ledger_.kernel.is_proved(candidate.conjunct)) known.push_back({candidate.conjunct});
  }
  for (const Conjunct* conjunct : ledger_.state({.name = to_string(formula), .formula = formula}, true)) {
    std::vector<Assumption> assumed = known;
    if (conjunct->focus != nullptr) assumed.push_back({conjunct, Basis::Earlier});
    const Attempt tried = attempts_.chain(*conjunct, {}, assumed, budget, deadline);
    if (tried.end != SearchEnd::Refuted || !ledger_.submit({{}, {}, {conjunct}, {tried.derivation}}, deadline))
      return false;
  }
  return true;
}

}  // namespace tlcv
