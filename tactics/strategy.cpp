#include "tactics/strategy.h"

#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv {
namespace {

constexpr std::size_t kFirstBudget = 40'000;
constexpr std::size_t kGrowth = 4;
/// The most that a quick try spends on one search, and the least that is worth mining lemmas for.
constexpr std::size_t kQuickBudget = kFirstBudget * kGrowth;
/// How many searches at full budget a stage may take.
constexpr std::size_t kSearchesPerStage = 40;

bool is_listed(const std::vector<const Conjunct*>& list, const Conjunct* conjunct) {
  return std::ranges::find(list, conjunct) != list.end();
}

/// Whether what it says at a position is settled by the trace so far, so that lemmas about that much are enough.
bool looks_back(const Conjunct& conjunct) {
  const auto looks_ahead = [&](const Expr& part) {
    const bool ahead = part.op == Op::Eventually || part.op == Op::Later || part.op == Op::Ever || part.op == Op::LeadsTo;
    return ahead || part.op == Op::Next;
  };
  return conjunct.focus != nullptr && !contains(*conjunct.formula, looks_ahead);
}

bool may_chain(const Claim& claim) { return !claim.by || names_temporal_rule(*claim.by); }

}  // namespace

Strategy::Strategy(Ledger& ledger, const std::shared_ptr<const Component>& component, const ProverOptions& options)
    : ledger_(ledger), attempts_(ledger, options.certificates), pool_(ledger, attempts_, component, options) {}

bool Strategy::has_failed(const Conjunct* conjunct) const {
  const auto found = failures_.find(conjunct);
  return found != failures_.end() && std::ranges::any_of(found->second, [&](const Stage& failed) {
           return (failed.tier == stage_.tier || (failed.tier > stage_.tier && !under_way_.empty())) && failed.budget >= stage_.budget;
         });
}

std::vector<Assumption> Strategy::assumptions(const Conjunct* goal, const Induction& induction, const Outlook& outlook) const {
  const Source& source = ledger_.source(goal);
  std::vector<Pool::Entry> entries = pool_.entries();
  for (const Conjunct* sibling : ledger_.theory.conjuncts_of(source.claim.formula)) {
    if (std::ranges::count(entries, sibling, &Pool::Entry::conjunct) == 0) entries.push_back({sibling, Tier::Monotonic});
  }
  std::vector<Assumption> result;
  for (const Conjunct* open : induction.open) {
    const Source& from = ledger_.source(open);
    const bool citable = &from == &source || from.inferred || may_cite(source.claim, from.claim.name);
    if (open->focus != nullptr && goal->focus != nullptr && citable) result.push_back({open, Basis::Earlier});
  }
  for (const Pool::Entry& entry : entries) {
    const Conjunct* conjunct = entry.conjunct;
    const Source& from = ledger_.source(conjunct);
    if (is_listed(under_way_, conjunct)) continue;
    if (&from != &source) {
      const bool is_named = source.claim.using_only && !from.inferred;
      if (is_named ? !may_cite(source.claim, from.claim.name) : entry.tier > stage_.tier) continue;
      if (outlook.sight && entry.tier != Tier::Monotonic && !outlook.sight->covers(*conjunct->formula)) continue;
 if (!is_named && outlook.horizons == 0 && !outlook.forward && is_liveness(*conjunct->formula)) continue;
    }
    if (ledger_.kernel.is_proved(conjunct)) {
      result.push_back({conjunct});
    } else if (!has_failed(conjunct)) {
      const bool done = std::ranges::count(induction.done, conjunct, &Argument::conjunct) > 0;
      const bool so_far = goal->focus != nullptr && (done || (looks_back(*goal) && looks_back(*conjunct)));
      result.push_back({conjunct, so_far ? Basis::SoFar : Basis::Theorem});
    }
  }
  return result;
}

/// Liveness is first tried within the sight of the goal and one lemma, for the last few lemmas that differ in that.
std::vector<Outlook> Strategy::views(const Conjunct* goal, const Induction& induction) const {
  constexpr std::size_t kMaxSights = 3;
  const std::vector<Outlook> whole = outlooks(ledger_.component, *goal, ledger_.source(goal).inferred, induction.open.size() == 1);
  std::vector<Outlook> result;
  std::vector<Assumption> lemmas = assumptions(goal, induction, whole.front());
  // A user's lemmas build on those above them. Mined ones come with the limits first, and those sum up the most.
  if (stage_.tier == Tier::Written) {
    const auto below = [&](const Assumption& lemma) { return lemma.conjunct->index > goal->index && ledger_.source(goal).claim.kind == ClaimKind::Lemma; };
    std::ranges::reverse(lemmas);
    std::stable_partition(lemmas.begin(), lemmas.end(), std::not_fn(below));
  }
  for (const Assumption& lemma : lemmas) {
    const Expr& formula = *lemma.conjunct->formula;
    if (lemma.basis == Basis::Earlier || !is_liveness(formula) || !is_liveness(*goal->formula) || result.size() == kMaxSights) continue;
    Sight sight;
    sight.take_in(*goal->formula);
    sight.take_in(formula);
    if (std::ranges::count(result, sight, &Outlook::sight) == 0) result.push_back({.horizons = 2, .share = 2, .sight = sight});
  }
  result.insert(result.end(), whole.begin(), whole.end());
  return result;
}

Attempt Strategy::attempt(const Conjunct* goal, const Induction& induction) {
  const Source& source = ledger_.source(goal);
  Attempt tried;
  for (const Outlook& outlook : views(goal, induction)) {
    if (work_left_ == 0) {
      exhausted_at_[under_way_.front()] = stage_.budget;
      break;
    }
    std::vector<Assumption> assumed = assumptions(goal, induction, outlook);
    if (outlook.order) {
      std::erase_if(assumed, [](const Assumption& other) { return other.basis == Basis::Earlier; });
      for (Assumption& other : assumed) other.basis = Basis::Theorem;
      assumed.push_back({goal, Basis::Smaller, *outlook.order});
    }
    // The first failure is the plainest, unless a later search finds a scenario that violates nothing.
    const auto known = chain_failures_.find(goal);
    const bool wanted = !source.inferred && stage_.tier <= Tier::Written && !outlook.order && !outlook.sight &&
                        (known == chain_failures_.end() || known->second.status != ObligationStatus::Fails);
    ObligationReport report;
    tried = attempts_.chain(*goal, outlook, assumed, stage_.budget / outlook.share, deadline_, wanted ? &report : nullptr);
    work_left_ -= std::min(work_left_, tried.work);
    if (tried.end == SearchEnd::Refuted) break;
    if (tried.end != SearchEnd::Saturated) exhausted_at_[under_way_.front()] = stage_.budget;
    if (report.model && (known == chain_failures_.end() || report.status == ObligationStatus::Fails)) chain_failures_[goal] = report;
  }
  return tried;
}

/// Proves what the derivation took for granted.
bool Strategy::pay_debts(const Conjunct* goal, const Derivation& derivation, Induction& induction) {
  return std::ranges::all_of(derivation, [&](const Instance& instance) {
    const Fact& fact = ledger_.theory.facts()[instance.fact];
    const Conjunct* debt = fact.conjunct;
    if (debt == nullptr || debt == goal || ledger_.kernel.is_proved(debt) || fact.basis == Basis::Earlier) return true;
    return !has_failed(debt) && (fact.basis == Basis::Theorem ? settle(debt) : establish(debt, induction));
  });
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
  for (const Argument& argument : induction.done) {
    if (!is_listed(needed, argument.conjunct)) continue;
    proof.members.push_back(argument.conjunct);
    proof.derivations.push_back(argument.derivation);
  }
  const bool ok = ledger_.submit(proof, deadline_);
  if (getenv("DBG")) fprintf(stderr, "%s %zu: %s\n", ok ? "PROVED" : "REFUSED", proof.members.size(), to_string(goal->formula).c_str());
  std::erase_if(induction.done, [&](const Argument& argument) { return is_listed(needed, argument.conjunct); });
}

/// What leaned on the goal falls with it.
void Strategy::abandon(const Conjunct* goal, Induction& induction) {
  if (work_left_ > 0 && !has_passed(deadline_)) failures_[goal].push_back(stage_);
  std::vector<const Conjunct*> fallen{goal};
  for (std::size_t i = 0; i < fallen.size(); ++i) {
    const Conjunct* lost = fallen[i];
    std::erase_if(induction.done, [&](const Argument& argument) {
      const bool leans = std::ranges::any_of(argument.derivation, [&](const Instance& used) { return ledger_.owner(used) == lost; });
      if (leans) fallen.push_back(argument.conjunct);
      return leans;
    });
  }
}

bool Strategy::establish(const Conjunct* goal, Induction& induction) {
  const auto is_done = [&] {
    return ledger_.kernel.is_proved(goal) || std::ranges::count(induction.done, goal, &Argument::conjunct) > 0;
  };
  const Source& source = ledger_.source(goal);
  if (is_done() || (!source.inferred && (by_handler_rules(source.claim, source.claim.formula) ||
                                         by_handler_rules(source.claim, goal->formula)))) {
    return true;
  }
  under_way_.push_back(goal);
  induction.open.push_back(goal);
  std::optional<Derivation> found;
  while (!found && may_chain(source.claim)) {
    Attempt tried = attempt(goal, induction);
    if (tried.end != SearchEnd::Refuted) break;
    if (pay_debts(goal, tried.derivation, induction)) found = std::move(tried.derivation);
  }
  under_way_.pop_back();
  induction.open.pop_back();
  if (found) {
    induction.done.push_back({goal, std::move(*found)});
    close(goal, induction);
  }
  if (!is_done()) abandon(goal, induction);
  return is_done();
}

bool Strategy::settle(const Conjunct* goal) {
  Induction induction;
  if (establish(goal, induction) && !ledger_.kernel.is_proved(goal)) abandon(goal, induction);
  return ledger_.kernel.is_proved(goal);
}

bool Strategy::by_handler_rules(const Claim& claim, const ExprRef& formula) {
  if (handler_failures_.contains(formula)) return false;
  std::vector<ObligationReport> reports;
  const std::vector<Reduction> options = reductions(ledger_.component, formula);
  for (std::size_t rule = 0; rule < options.size(); ++rule) {
    if (claim.by && standard_rule_name(*claim.by) != options[rule].rule) continue;
    std::vector<ObligationReport> failed;
    const std::optional<Proof> proof = attempts_.by_handlers(claim, formula, rule, deadline_, failed);
    if (proof && ledger_.submit(*proof, deadline_)) return true;
    // Most effects take more than one handler, so that this one does not emit it tells the user nothing.
    if (reports.empty() && (claim.by || !is_liveness(*formula))) reports = std::move(failed);
  }
  if (!has_passed(deadline_)) handler_failures_[formula] = std::move(reports);
  return false;
}

void Strategy::run_stage(const Claim& claim, Stage stage) {
  if (has_passed(deadline_) || ledger_.kernel.theorem(claim.formula)) return;
  pool_.fill(std::max(stage.tier, Tier::Written), deadline_);
  if (stage.tier != Tier::Monotonic && !pool_.has(stage.tier)) return;
  stage_ = stage;
  work_left_ = stage.budget * kSearchesPerStage;
  for (const Conjunct* conjunct : ledger_.state(claim)) {
    if (!has_failed(conjunct)) settle(conjunct);
  }
}

bool Strategy::prove(const Claim& claim, Effort effort, Deadline deadline, Outcome& failure) {
  deadline_ = deadline;
  const std::vector<const Conjunct*>& conjuncts = ledger_.state(claim);
  if (ledger_.kernel.theorem(claim.formula) || by_handler_rules(claim, claim.formula)) return true;
  pool_.fill(Tier::Written, deadline);
  const bool has_hints = pool_.has(Tier::Written);
  for (std::size_t budget = getenv("B0") ? atoi(getenv("B0")) : kFirstBudget;; budget *= kGrowth) {
    // Lemmas that have nothing to do with the claim only get in its way, so it is tried without them too.
    if (!getenv("ONE")) run_stage(claim, {Tier::Monotonic, has_hints ? budget / kGrowth : budget});
    else if (!has_hints && !getenv("T0")) run_stage(claim, {Tier::Monotonic, budget});
    if (!getenv("T0")) run_stage(claim, {Tier::Written, budget});
    const std::size_t mined_budget = has_hints ? budget / kGrowth : budget;
    if (effort == Effort::Full && mined_budget >= kQuickBudget && may_chain(claim) && !getenv("NOMINE")) {
      run_stage(claim, {Tier::Safety, mined_budget});
      if (is_liveness(*claim.formula)) run_stage(claim, {Tier::Liveness, mined_budget});
    }
    if (ledger_.kernel.theorem(claim.formula)) return true;
    const bool ran_out = std::ranges::any_of(conjuncts, [&](const Conjunct* conjunct) {
      return !ledger_.kernel.is_proved(conjunct) && exhausted_at_[conjunct] >= budget / kGrowth;
    });
    const bool go_on = effort == Effort::Quick ? ran_out && budget < kQuickBudget * (has_hints ? kGrowth : 1) : ran_out || mined_budget < kQuickBudget;
    if (!go_on || has_passed(deadline) || getenv("ONE")) break;
  }
  explain_failure(claim, failure);
  return false;
}

void Strategy::explain_failure(const Claim& claim, Outcome& failure) {
  std::vector<ObligationReport>& reports = failure.obligations;
  const auto add_handler_failures = [&](const ExprRef& formula) {
    const auto found = handler_failures_.find(formula);
    if (found != handler_failures_.end()) reports.insert(reports.end(), found->second.begin(), found->second.end());
  };
  add_handler_failures(claim.formula);
  const bool whole = !reports.empty();
  for (const Conjunct* conjunct : ledger_.state(claim)) {
    if (ledger_.kernel.is_proved(conjunct)) continue;
    if (!whole) add_handler_failures(conjunct->formula);
    if (chain_failures_.contains(conjunct)) reports.push_back(chain_failures_.at(conjunct));
  }
  std::stable_partition(reports.begin(), reports.end(), [](const ObligationReport& report) { return report.status != ObligationStatus::Holds; });
  const bool fails = !reports.empty() && reports[0].status == ObligationStatus::Fails;
  failure.reason = has_passed(deadline_) ? "time-out" : (fails ? "the known facts allow a counterexample" : "the search found no proof");
}

bool Strategy::prove_briefly(const ExprRef& formula, std::size_t budget, Deadline deadline) {
  std::vector<Assumption> known;
  for (const Pool::Entry& entry : pool_.entries()) {
    if (entry.tier <= Tier::Written && ledger_.kernel.is_proved(entry.conjunct) && !is_liveness(*entry.conjunct->formula)) known.push_back({entry.conjunct});
  }
  return std::ranges::all_of(ledger_.state({.name = to_string(formula), .formula = formula}, true), [&](const Conjunct* conjunct) {
    std::vector<Assumption> assumed = known;
    if (conjunct->focus != nullptr) assumed.push_back({conjunct, Basis::Earlier});
    const Attempt tried = attempts_.chain(*conjunct, {}, assumed, budget, deadline);
    return tried.end == SearchEnd::Refuted && ledger_.submit({{}, {}, {conjunct}, {tried.derivation}}, deadline);
  });
}

}  // namespace tlcv
