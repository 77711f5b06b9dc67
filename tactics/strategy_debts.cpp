// Proving one conjunct, and then what its derivation took for granted.
#include <algorithm>
#include <utility>

#include "tactics/strategy.h"

namespace tlcv {

bool Strategy::has_failed(const Conjunct* conjunct) const {
  if (const auto screened = is_false_.find(conjunct); screened != is_false_.end() && screened->second) return true;
  const auto was_no_easier = [&](const Stage& failed) {
    const bool had_more = failed.tier > stage_.tier && !under_way_.empty();
    return (failed.tier == stage_.tier || had_more) && failed.budget >= stage_.budget &&
           failed.unaided == stage_.unaided && failed.restarts >= stage_.restarts;
  };
  const auto found = failures_.find(conjunct);
  return found != failures_.end() && !ledger_.kernel.is_proved(conjunct) &&
         std::ranges::any_of(found->second, was_no_easier);
}

void Strategy::charge(std::size_t work) {
  work_left_ -= std::min(work_left_, work);
  *lead_ += (stage_.unaided ? -1 : 1) * static_cast<std::int64_t>(work);
}

Attempt Strategy::attempt(const Conjunct* goal, const Induction& induction, std::size_t budget) {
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
    tried = attempts_.chain(*goal, outlook, assumed, budget / outlook.share, deadline_, wanted ? &report : nullptr);
    charge(tried.work);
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

/// Whether the goal in hand is a claim that may lean on guesses about liveness.
bool Strategy::is_at_claim() const { return stage_.tier == Tier::Liveness && !sweeping_ && under_way_.size() == 1; }

/// Milestones follow from an event or a state, and say little of what holds in the end.
bool Strategy::may_route(const Conjunct* debt) const {
  return debt != nullptr && debt->focus != nullptr && is_liveness(*debt->formula) && !ledger_.kernel.is_proved(debt);
}

bool Strategy::leans_on_false_guess(const Derivation& derivation) {
  if (!screen_) return false;
  bool found = false;
  for (const Instance& instance : derivation) {
    const Conjunct* debt = ledger_.owner(instance);
    if (debt == nullptr || !ledger_.source(debt).inferred || ledger_.kernel.is_proved(debt) || is_false_.contains(debt))
      continue;
    found |= is_false_[debt] = screen_(debt);
  }
  return found;
}

/// Proves what the derivation took for granted.
bool Strategy::pay_debts(const Conjunct* goal, const Derivation& derivation, Induction& induction) {
  return std::ranges::all_of(derivation, [&](const Instance& instance) {
    const Fact& fact = ledger_.theory.facts()[instance.fact];
    const Conjunct* debt = fact.conjunct;
    if (debt == nullptr || debt == goal || ledger_.kernel.is_proved(debt) || is_listed(induction.open, debt))
      return true;
    if (is_at_claim() && may_route(debt) && follow_route(debt, kRouteShare * stage_.budget)) return true;
    if (has_failed(debt)) return false;
    return fact.basis == Basis::Theorem ? settle(debt) : establish(debt, induction);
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

/// A guess says only `ever`. The milestones that gave it may say when, which is of more use to the claim.
void Strategy::adopt_milestones(const Derivation& derivation) {
  for (const Instance& used : derivation) {
    const Conjunct* lemma = ledger_.owner(used);
    if (route_->contains(lemma) && ledger_.kernel.is_proved(lemma) && is_liveness(*lemma->formula))
      pool_.add({lemma}, Tier::Liveness);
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
  for (std::size_t budget = stage_.budget; !found && may_chain(source.claim);) {
    Attempt tried = attempt(goal, induction, budget);
    if (tried.end != SearchEnd::Refuted) break;
    if (leans_on_false_guess(tried.derivation)) continue;
    // When the step before a milestone resists, a way round it is seldom easier.
    if (route_ != nullptr && is_liveness(*goal->formula)) budget = stage_.budget / kGrowth;
    const auto owes_route = [&](const Instance& used) { return may_route(ledger_.owner(used)); };
    if (is_at_claim() && std::ranges::none_of(tried.derivation, owes_route))
      drafts_.try_emplace(goal, tried.derivation);
    if (pay_debts(goal, tried.derivation, induction)) found = std::move(tried.derivation);
  }
  under_way_.pop_back();
  induction.open.pop_back();
  if (found) {
    if (route_ != nullptr && pool_.tier(goal) == Tier::Liveness && source.inferred) adopt_milestones(*found);
    induction.done.push_back({goal, std::move(*found)});
    close(goal, induction);
  }
  if (!is_done()) abandon(goal, induction);
  return is_done();
}

/// Finding the derivation again would cost more than a larger budget for its guesses does.
void Strategy::resume(const Claim& claim, std::size_t budget) {
  constexpr std::size_t kSearchesToResume = 12;
  for (const Conjunct* goal : ledger_.state(claim)) {
    if (has_passed(deadline_) || !drafts_.contains(goal) || ledger_.kernel.is_proved(goal)) continue;
    stage_ = {Tier::Liveness, budget, catching_up_};
    work_left_ = budget * kSearchesToResume;
    Induction induction{{goal}};
    under_way_.push_back(goal);
    const bool paid = pay_debts(goal, drafts_.at(goal), induction);
    under_way_.pop_back();
    induction.open.clear();
    if (!paid) continue;
    induction.done.push_back({goal, drafts_.at(goal)});
    close(goal, induction);
  }
}

bool Strategy::settle(const Conjunct* goal) {
  Induction induction;
  if (establish(goal, induction) && !ledger_.kernel.is_proved(goal)) abandon(goal, induction);
  return ledger_.kernel.is_proved(goal);
}

}  // namespace tlcv
