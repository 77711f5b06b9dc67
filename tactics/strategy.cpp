// Stages: which lemmas a claim gets, and how large a budget.
#include "tactics/strategy.h"

#include <algorithm>
#include <utility>

#include "logic/print.h"

namespace tlcv {
namespace {

constexpr std::size_t kSearchesPerGuess = 6;
constexpr std::size_t kSweepShare = 8;

}  // namespace

Strategy::Strategy(Ledger& ledger, const std::shared_ptr<const Component>& component, const ProverOptions& options)
    : ledger_(ledger),
      attempts_(ledger, options.certificates),
      pool_(ledger, attempts_, component, options),
      hints_(options.hints) {}

bool Strategy::by_handler_rules(const Claim& claim, const ExprRef& formula) {
  std::vector<const Conjunct*> lemmas;
  for (const Claim& lemma : claim.by&& hints_ ? ledger_.component.lemmas : std::vector<Claim>{}) {
    if (!may_cite(claim, lemma.name) || is_liveness(*lemma.formula)) continue;
    std::ranges::copy_if(ledger_.state(lemma), std::back_inserter(lemmas),
                         [&](const Conjunct* part) { return ledger_.kernel.is_proved(part); });
  }
  const bool has_more = std::exchange(lemmas_offered_[formula], lemmas.size()) < lemmas.size();
  if (handler_failures_.contains(formula) && !has_more) return false;
  std::vector<ObligationReport> reports;
  const std::vector<Reduction> options = reductions(ledger_.component, formula);
  for (std::size_t rule = 0; rule < options.size(); ++rule) {
    if (claim.by && standard_rule_name(*claim.by) != options[rule].rule) continue;
    std::vector<ObligationReport> failed;
    const std::optional<Proof> proof = attempts_.by_handlers(claim, formula, rule, lemmas, deadline_, failed);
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
  const auto is_step = [](const Claim& lemma) { return is_liveness(*lemma.formula); };
  stage_ = {stage.tier, stage.budget, catching_up_,
            thorough_ && stage.tier == Tier::Written && is_step(claim) &&
                std::ranges::any_of(ledger_.component.lemmas, is_step)};
  if (stage.tier == Tier::Liveness) sweep_guesses();
  if (settle_all(claim) || stage.tier != Tier::Written) return;
  const bool may_need_liveness = is_liveness(*claim.formula) || stage.budget > kQuickBudget;
  while (may_need_liveness && climb(claim) && !settle_all(claim)) continue;
}

void Strategy::run_mined_stages(const Claim& claim, std::size_t budget) {
  const auto lagging = [&](std::size_t factor) { return std::max(kFirstBudget, budget / factor); };
  run_stage(claim, {Tier::Counting, lagging(kGrowth * kGrowth)});
  if (!is_liveness(*claim.formula)) return run_stage(claim, {Tier::Safety, budget});
  // The pool for liveness holds that for safety too.
  run_stage(claim, {Tier::Safety, lagging(kGrowth)});
  run_stage(claim, {Tier::Liveness, budget});
  resume(claim, budget * kGrowth);
  for (const Conjunct* conjunct : ledger_.state(claim)) follow_route(conjunct, kRouteShare * budget);
}

/// The user's lemmas may be meant for other claims and lead this one astray, so it gets as much work without them.
void Strategy::catch_up(const Claim& claim, std::size_t budget) {
  catching_up_ = true;
  for (std::size_t each = kFirstBudget; each <= budget * kGrowth && *lead_ > 0; each *= kGrowth)
    run_mined_stages(claim, each);
  catching_up_ = false;
}

/// The user's lemmas may themselves need inferred ones. Returns whether it has proved another.
bool Strategy::mine_for_hints(const Claim& claim, std::size_t budget) {
  bool gained = false;
  for (const Claim& lemma : ledger_.component.lemmas) {
    if (lemma.formula == claim.formula || ledger_.kernel.theorem(claim.formula)) break;
    if (ledger_.kernel.theorem(lemma.formula) || !may_chain(lemma)) continue;
    run_mined_stages(lemma, budget);
    gained |= ledger_.kernel.theorem(lemma.formula).has_value();
  }
  return gained;
}

bool Strategy::follow_route(const Conjunct* goal, std::size_t budget) {
  if (has_passed(deadline_) || ledger_.kernel.is_proved(goal) || !is_liveness(*goal->formula)) return false;
  const Route& route = pool_.route_to(goal);
  if (route.empty()) return false;
  pool_.fill(Tier::Route, deadline_);
  const Stage outer = std::exchange(stage_, {Tier::Route, budget, catching_up_});
  const std::size_t outer_work = std::exchange(work_left_, budget * kSearchesPerStage);
  route_ = &route;
  const bool proved = !has_failed(goal) && settle(goal);
  route_ = nullptr;
  stage_ = outer;
  work_left_ = outer_work;
  return proved;
}

/// Returns whether it has proved another of the user's lemmas about liveness. Those written below the claim are left to
/// a full attempt.
bool Strategy::climb(const Claim& claim) {
  bool gained = false;
  for (const Claim& lemma : ledger_.component.lemmas) {
    if (lemma.formula == claim.formula && !thorough_) break;
    const bool is_open = pool_.has(Tier::Written) && !ledger_.kernel.theorem(lemma.formula);
    if (is_open && lemma.formula != claim.formula && is_liveness_step(*lemma.formula)) gained |= settle_all(lemma);
  }
  return gained;
}

/// Proves the guesses about liveness that come easily, each with the help of those before it.
void Strategy::sweep_guesses() {
  const Stage outer = std::exchange(stage_, {stage_.tier, stage_.budget / kSweepShare, stage_.unaided});
  sweeping_ = true;
  std::vector<const Conjunct*> open;
  for (const Pool::Entry& entry : pool_.entries()) {
    if (entry.tier == Tier::Liveness && ledger_.source(entry.conjunct).inferred && !has_failed(entry.conjunct))
      open.push_back(entry.conjunct);
  }
  const auto is_settled = [&](const Conjunct* guess) {
    work_left_ = stage_.budget * kSearchesPerGuess;
    return settle(guess);
  };
  // A second pass, for those that needed a later one.
  if (std::erase_if(open, is_settled) > 0) std::erase_if(open, is_settled);
  sweeping_ = false;
  stage_ = outer;
}

bool Strategy::settle_all(const Claim& claim, std::size_t searches) {
  work_left_ = stage_.budget * searches;
  for (const Conjunct* conjunct : ledger_.state(claim)) {
    if (!has_failed(conjunct)) settle(conjunct);
  }
  return ledger_.kernel.theorem(claim.formula).has_value();
}

bool Strategy::prove_by_rule(const Claim& claim, Deadline deadline) {
  deadline_ = deadline;
  ledger_.state(claim);
  return ledger_.kernel.theorem(claim.formula) || by_handler_rules(claim, claim.formula);
}

bool Strategy::search_traces(const Claim& claim, int turn, Deadline deadline) {
  deadline_ = deadline;
  thorough_ = turn > 0;
  lead_ = &leads_[claim.formula];
  run_stage(claim, {Tier::Monotonic, budget_of_turn(turn)});
  run_stage(claim, {Tier::Written, budget_of_turn(turn)});
  return ledger_.kernel.theorem(claim.formula).has_value();
}

bool Strategy::search_with_guesses(const Claim& claim, int turn, Screen screen, Deadline deadline) {
  screen_ = std::move(screen);
  deadline_ = deadline;
  thorough_ = true;
  lead_ = &leads_[claim.formula];
  pool_.fill(Tier::Safety, deadline);
  stage_ = {Tier::Safety, budget_of_turn(turn + 1)};
  const bool is_proved = settle_all(claim, kSearchesPerGuess);
  screen_ = nullptr;
  return is_proved;
}

bool Strategy::prove(const Claim& claim, Effort effort, Deadline deadline, std::optional<int> turns) {
  deadline_ = deadline;
  thorough_ = effort == Effort::Full;
  lead_ = &leads_[claim.formula];
  const std::vector<const Conjunct*>& conjuncts = ledger_.state(claim);
  if (ledger_.kernel.theorem(claim.formula) || by_handler_rules(claim, claim.formula)) return true;
  pool_.fill(Tier::Written, deadline);
  const auto may_help = [&](const Claim& lemma) {
    return lemma.formula != claim.formula && (is_liveness_step(*claim.formula) || !is_liveness(*lemma.formula));
  };
  const bool has_hints = pool_.has(Tier::Written) && std::ranges::any_of(ledger_.component.lemmas, may_help);
  const bool may_mine = effort == Effort::Full && may_chain(claim);
  for (std::size_t budget = kFirstBudget;; budget *= kGrowth) {
    // Lemmas that have nothing to do with the claim only get in its way, so it is tried without them too.
    const std::size_t lesser = budget <= kQuickBudget && !has_hints ? budget : budget / kGrowth / kGrowth;
    run_stage(claim, {Tier::Monotonic, std::max(kFirstBudget / kGrowth, lesser)});
    run_stage(claim, {Tier::Written, has_hints ? budget : lesser});
    const std::size_t mined_budget = has_hints ? budget / kGrowth : budget;
    if (may_mine && mined_budget >= kFirstBudget) {
      if (has_hints && is_liveness(*claim.formula) && mine_for_hints(claim, mined_budget))
        run_stage(claim, {Tier::Written, budget});
      run_mined_stages(claim, mined_budget);
    }
    if (may_mine && has_hints && budget >= kQuickBudget) catch_up(claim, budget);
    if (ledger_.kernel.theorem(claim.formula)) return true;
    const bool ran_out = std::ranges::any_of(conjuncts, [&](const Conjunct* conjunct) {
      return !ledger_.kernel.is_proved(conjunct) && exhausted_at_[conjunct] >= budget / kGrowth / kGrowth;
    });
    // With no hints, inferred lemmas are likelier to help than a longer search is.
    const bool go_on = effort == Effort::Quick ? has_hints && ran_out && budget < kQuickBudget
                                               : ran_out || mined_budget < kQuickBudget;
    if (!go_on || has_passed(deadline) || (turns && --*turns == 0)) return false;
  }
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
  std::stable_partition(reports.begin(), reports.end(),
                        [](const ObligationReport& report) { return report.status != ObligationStatus::Holds; });
  const bool fails = !reports.empty() && reports[0].status == ObligationStatus::Fails;
  failure.reason = has_passed(deadline_)
                       ? "time-out"
                       : (fails ? "the known facts allow a counterexample" : "the search found no proof");
}

bool Strategy::prove_briefly(const ExprRef& formula, std::size_t budget, Deadline deadline) {
  std::vector<Assumption> known;
  for (const Pool::Entry& entry : pool_.entries()) {
    if (entry.tier <= Tier::Written && ledger_.kernel.is_proved(entry.conjunct) &&
        !is_liveness(*entry.conjunct->formula))
      known.push_back({entry.conjunct});
  }
  return std::ranges::all_of(
      ledger_.state({.name = to_string(formula), .formula = formula}, true), [&](const Conjunct* conjunct) {
        std::vector<Assumption> assumed = known;
        if (conjunct->focus != nullptr) assumed.push_back({conjunct, Basis::Earlier});
        const Attempt tried = attempts_.chain(*conjunct, {}, assumed, budget, deadline);
        return tried.end == SearchEnd::Refuted && ledger_.submit({{}, {}, {conjunct}, {tried.derivation}}, deadline);
      });
}

}  // namespace tlcv
