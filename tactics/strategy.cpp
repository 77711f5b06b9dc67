#include "tactics/strategy.h"

#include <algorithm>
#include <utility>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/narrowing.h"

namespace tlcv {
namespace {

constexpr std::size_t kFirstBudget = 50'000;
constexpr std::size_t kGrowth = 4;
/// The most that a quick try spends on one search.
constexpr std::size_t kQuickBudget = kFirstBudget * kGrowth;
/// How many searches at full budget a stage may take.
constexpr std::size_t kSearchesPerStage = 60;
constexpr std::size_t kSearchesPerGuess = 6;
constexpr std::size_t kSweepShare = 8;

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

bool is_named_by(const Source& user, const Source& lemma) { return user.claim.using_only && !lemma.inferred; }

bool may_chain(const Claim& claim) { return !claim.by || names_temporal_rule(*claim.by); }

}  // namespace

Strategy::Strategy(Ledger& ledger, const std::shared_ptr<const Component>& component, const ProverOptions& options)
    : ledger_(ledger), attempts_(ledger, options.certificates), pool_(ledger, attempts_, component, options) {}

bool Strategy::has_failed(const Conjunct* conjunct) const {
  const auto found = failures_.find(conjunct);
  return found != failures_.end() && std::ranges::any_of(found->second, [&](const Stage& failed) {
           return (failed.tier == stage_.tier || (failed.tier > stage_.tier && !under_way_.empty())) &&
                  failed.budget >= stage_.budget;
         });
}

/// Many lemmas about liveness follow from the claims that they serve, and from each other. So the user's are used only
/// once proved, and guesses only near the top of a proof.
bool Strategy::may_owe(const Pool::Entry& entry) const {
  return !is_liveness(*entry.conjunct->formula) ||
         (entry.tier == Tier::Liveness && !sweeping_ && under_way_.size() <= 2);
}

std::vector<Assumption> Strategy::assumptions(const Conjunct* goal, const Induction& induction,
                                              const Outlook& outlook) const {
  const Source& source = ledger_.source(goal);
  std::vector<Pool::Entry> entries = pool_.entries();
  for (const Conjunct* sibling : ledger_.theory.conjuncts_of(source.claim.formula)) {
    if (std::ranges::count(entries, sibling, &Pool::Entry::conjunct) == 0)
      entries.push_back({sibling, Tier::Monotonic});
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
      const bool is_named = is_named_by(source, from);
      if (is_named ? !may_cite(source.claim, from.claim.name) : entry.tier > stage_.tier) continue;
      if (outlook.sight && !is_listed(outlook.lemmas, conjunct) &&
          (entry.tier != Tier::Monotonic || !outlook.sight->covers(*conjunct->formula)))
        continue;
      if (!is_named && outlook.horizons == 0 && !outlook.forward && is_liveness(*conjunct->formula)) continue;
    }
    if (ledger_.kernel.is_proved(conjunct)) {
      result.push_back({conjunct});
    } else if (!has_failed(conjunct) && (&from == &source || is_named_by(source, from) || may_owe(entry))) {
      const bool done = std::ranges::count(induction.done, conjunct, &Argument::conjunct) > 0;
      const bool so_far = goal->focus != nullptr && (done || (looks_back(*goal) && looks_back(*conjunct)));
      result.push_back({conjunct, so_far ? Basis::SoFar : Basis::Theorem});
    }
  }
  return result;
}

/// The whole outlooks and the narrow ones, in the order to try them.
std::vector<Outlook> Strategy::views(const Conjunct* goal, const Induction& induction) {
  constexpr unsigned kRandomDraws = 8;
  const bool is_guess = ledger_.source(goal).inferred;
  std::vector<Outlook> whole = outlooks(ledger_.component, *goal, is_guess, induction.open.size() == 1);
  const auto offers_for = [&](const Outlook& base) {
    std::vector<Offer> offers;
    for (const Assumption& lemma : assumptions(goal, induction, base)) {
      if (lemma.basis == Basis::Earlier || pool_.tier(lemma.conjunct) == Tier::Monotonic) continue;
      offers.push_back({lemma.conjunct, ledger_.kernel.is_proved(lemma.conjunct) && !cited_.contains(lemma.conjunct)});
    }
    return offers;
  };
  if (sweeping_) {
    whole.resize(std::min<std::size_t>(whole.size(), 2));
    return whole;
  }
  if (stage_.tier > Tier::Written) {
    const std::vector<Outlook> narrow =
        narrowed_among_guesses(whole.front(), ledger_.component, *goal->formula, offers_for(whole.front()));
    whole.insert(whole.end(), narrow.begin(), narrow.end());
    return whole;
  }
  if (stage_.tier == Tier::Monotonic && pool_.has(Tier::Written)) return whole;
  std::vector<Outlook> result;
  // Safety seldom needs narrowing, and a first try shows whether anything does.
  if (!crowded_.contains(goal) || whole.front().horizons == 0) result.push_back(whole.front());
  const auto add = [&](const Outlook& base, unsigned draw, std::size_t share) {
    Outlook outlook = narrowed(base, ledger_.component, *goal->formula, offers_for(base), draw);
    outlook.share = share;
    if (std::ranges::count(result, outlook) == 0) result.push_back(std::move(outlook));
  };
  for (unsigned draw = 0; draw < kSetDraws; ++draw) {
    for (const Outlook& base : whole) {
      const bool is_variant =
          &base != whole.data() && (base.order || (base.horizons > 0 && !base.peaks && !base.rounds));
      if (&base == whole.data() || draw < (is_variant ? 0U : 3U)) add(base, draw, 1);
    }
    if (draw == 1 && std::ranges::count(result, whole.front()) == 0) result.push_back(whole.front());
  }
  result.insert(result.end(), whole.begin() + 1, whole.end());
  for (unsigned i = 0; stage_.budget > kQuickBudget && i < kRandomDraws; ++i) {
    const unsigned draw = kSetDraws + crowded_[goal]++;
    add(whole[draw % whole.size()], draw, kGrowth);
  }
  return result;
}

Attempt Strategy::attempt(const Conjunct* goal, const Induction& induction) {
  const Source& source = ledger_.source(goal);
  Attempt tried;
  for (const Outlook& outlook : views(goal, induction)) {
    // What a whole outlook leaves open with nothing more to try, a part of it does too.
    if (outlook.sight && !crowded_.contains(goal)) continue;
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
    tried =
        attempts_.chain(*goal, outlook, assumed, stage_.budget / outlook.share, deadline_, wanted ? &report : nullptr);
    work_left_ -= std::min(work_left_, tried.work);
    if (tried.end == SearchEnd::Refuted) break;
    if (tried.end != SearchEnd::Saturated && !outlook.sight) {
      exhausted_at_[under_way_.front()] = stage_.budget;
      crowded_.try_emplace(goal, 0);
    }
    if (report.model && (known == chain_failures_.end() || report.status == ObligationStatus::Fails))
      chain_failures_[goal] = report;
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
      if (used != nullptr && used != needed[i]) cited_.insert(used);
      if (used != nullptr && !ledger_.kernel.is_proved(used) && !is_listed(needed, used)) needed.push_back(used);
    }
  }
  Proof proof;
  for (const Argument& argument : induction.done) {
    if (!is_listed(needed, argument.conjunct)) continue;
    proof.members.push_back(argument.conjunct);
    proof.derivations.push_back(argument.derivation);
  }
  const auto is_written_step = [&](const Conjunct* conjunct) {
    return !ledger_.source(conjunct).inferred && is_liveness(*conjunct->formula);
  };
  if (ledger_.submit(proof, deadline_) && is_written_step(goal) && pool_.has(Tier::Written)) {
    // These may have failed for want of it.
    std::erase_if(failures_, [&](const auto& failed) { return !ledger_.source(failed.first).inferred; });
  }
  std::erase_if(induction.done, [&](const Argument& argument) { return is_listed(needed, argument.conjunct); });
}

/// What leaned on the goal falls with it.
void Strategy::abandon(const Conjunct* goal, Induction& induction) {
  if ((work_left_ > 0 || under_way_.empty()) && !has_passed(deadline_)) failures_[goal].push_back(stage_);
  std::vector<const Conjunct*> fallen{goal};
  for (std::size_t i = 0; i < fallen.size(); ++i) {
    const Conjunct* lost = fallen[i];
    std::erase_if(induction.done, [&](const Argument& argument) {
      const bool leans =
          std::ranges::any_of(argument.derivation, [&](const Instance& used) { return ledger_.owner(used) == lost; });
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
  if (stage.tier == Tier::Liveness) sweep_guesses();
  if (settle_all(claim) || stage.tier != Tier::Written) return;
  const bool may_need_liveness = is_liveness(*claim.formula) || thorough_;
  while (may_need_liveness && climb(claim) && !settle_all(claim)) continue;
}

/// Returns whether it has proved another of the user's lemmas about liveness. Those written below the claim are left to
/// a full attempt.
bool Strategy::climb(const Claim& claim) {
  bool gained = false;
  for (const Claim& lemma : ledger_.component.lemmas) {
    if (lemma.formula == claim.formula && !thorough_) break;
    const bool is_open = pool_.has(Tier::Written) && !ledger_.kernel.theorem(lemma.formula);
    if (is_open && lemma.formula != claim.formula && is_liveness(*lemma.formula)) gained |= settle_all(lemma);
  }
  return gained;
}

/// Proves the guesses about liveness that come easily, each with the help of those before it.
void Strategy::sweep_guesses() {
  const Stage outer = std::exchange(stage_, {stage_.tier, stage_.budget / kSweepShare});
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

bool Strategy::settle_all(const Claim& claim) {
  work_left_ = stage_.budget * kSearchesPerStage;
  for (const Conjunct* conjunct : ledger_.state(claim)) {
    if (!has_failed(conjunct)) settle(conjunct);
  }
  return ledger_.kernel.theorem(claim.formula).has_value();
}

bool Strategy::prove(const Claim& claim, Effort effort, Deadline deadline, Outcome& failure) {
  deadline_ = deadline;
  thorough_ = effort == Effort::Full;
  const std::vector<const Conjunct*>& conjuncts = ledger_.state(claim);
  if (ledger_.kernel.theorem(claim.formula) || by_handler_rules(claim, claim.formula)) return true;
  pool_.fill(Tier::Written, deadline);
  const bool has_hints = pool_.has(Tier::Written);
  const bool may_mine = effort == Effort::Full && may_chain(claim);
  for (std::size_t budget = kFirstBudget;; budget *= kGrowth) {
    // Lemmas that have nothing to do with the claim only get in its way, so it is tried without them too.
    const std::size_t lesser = budget <= kQuickBudget && !has_hints ? budget : budget / kGrowth;
    run_stage(claim, {Tier::Monotonic, has_hints ? std::max(kFirstBudget / kGrowth, lesser / kGrowth) : lesser});
    run_stage(claim, {Tier::Written, budget});
    const std::size_t mined_budget = has_hints ? budget / kGrowth / kGrowth : budget;
    if (may_mine && mined_budget >= kFirstBudget) {
      run_stage(claim, {Tier::Counting, std::max(kFirstBudget, mined_budget / kGrowth)});
      // The pool for liveness holds that for safety too.
      run_stage(claim, {Tier::Safety,
                        is_liveness(*claim.formula) ? std::max(kFirstBudget, mined_budget / kGrowth) : mined_budget});
      if (is_liveness(*claim.formula)) run_stage(claim, {Tier::Liveness, mined_budget});
    }
    if (ledger_.kernel.theorem(claim.formula)) return true;
    const bool ran_out = std::ranges::any_of(conjuncts, [&](const Conjunct* conjunct) {
      return !ledger_.kernel.is_proved(conjunct) &&
             exhausted_at_[conjunct] >= (has_hints ? budget / kGrowth / kGrowth : budget / kGrowth);
    });
    const bool go_on =
        effort == Effort::Quick ? ran_out && budget < kQuickBudget : ran_out || mined_budget < kFirstBudget;
    if (!go_on || has_passed(deadline)) break;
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
