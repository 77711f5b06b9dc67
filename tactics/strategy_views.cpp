// What a search for one conjunct may assume, and under which outlooks it is tried.
#include <algorithm>

#include "logic/syntax.h"
#include "tactics/narrowing.h"
#include "tactics/strategy.h"

namespace tlcv {
namespace {

bool is_named_by(const Source& user, const Source& lemma) { return user.claim.using_only && !lemma.inferred; }

}  // namespace

/// Many lemmas about liveness follow from the claims that they serve, and from each other. So the user's are used only
/// once proved, and guesses only near the top of a proof.
bool Strategy::may_owe(const Pool::Entry& entry) const {
  return !is_liveness(*entry.conjunct->formula) || entry.tier == Tier::Route ||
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
  if (route_ != nullptr && route_->contains(goal)) {
    for (const Conjunct* milestone : route_->at(goal)) entries.push_back({milestone, Tier::Route});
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
      if (is_named ? !may_cite(source.claim, from.claim.name)
                   : entry.tier > stage_.tier && !is_listed(outlook.lemmas, conjunct))
        continue;
      if (!is_named && stage_.unaided && entry.tier == Tier::Written) continue;
      if (outlook.sight && !is_listed(outlook.lemmas, conjunct) &&
          (entry.tier != Tier::Monotonic || !outlook.sight->covers(*conjunct->formula)))
        continue;
      if (!is_named && outlook.horizons == 0 && !outlook.forward && is_liveness(*conjunct->formula)) continue;
    }
    if (ledger_.kernel.is_proved(conjunct)) {
      if (outlook.library != Library::Summits || !ledger_.is_cited(conjunct)) result.push_back({conjunct});
    } else if (!has_failed(conjunct) && outlook.library == Library::Whole &&
               (&from == &source || is_named_by(source, from) || may_owe(entry))) {
      const bool done = std::ranges::count(induction.done, conjunct, &Argument::conjunct) > 0;
      const bool so_far = goal->focus != nullptr && (done || (looks_back(*goal) && looks_back(*conjunct)));
      result.push_back({conjunct, so_far ? Basis::SoFar : Basis::Theorem});
    }
  }
  if (route_ == nullptr || !route_->contains(goal) || goal->focus == nullptr || !is_liveness(*goal->formula))
    return result;
  // Milestones start from the same trigger as the goal.
  std::erase_if(result, [](const Assumption& other) { return other.basis == Basis::Earlier; });
  for (Assumption& other : result)
    other.only_now = other.conjunct->focus != nullptr && is_listed(route_->at(goal), other.conjunct);
  return result;
}

/// The whole outlooks and the narrow ones, in the order to try them.
std::vector<Outlook> Strategy::views(const Conjunct* goal, const Induction& induction) {
  constexpr std::size_t kRestartBudgets = 16;  // about what the set views take together
  const bool is_guess = ledger_.source(goal).inferred;
  std::vector<Outlook> whole = outlooks(ledger_.component, *goal, is_guess, induction.open.size() == 1);
  const auto offers_for = [&](const Outlook& base) {
    std::vector<Offer> offers;
    for (const Assumption& lemma : assumptions(goal, induction, base)) {
      if (lemma.basis == Basis::Earlier || pool_.tier(lemma.conjunct) == Tier::Monotonic) continue;
      offers.push_back({lemma.conjunct, ledger_.kernel.is_proved(lemma.conjunct) && !ledger_.is_cited(lemma.conjunct)});
    }
    return offers;
  };
  // Most guesses need no other, and a proof that leans on some has those to prove too.
  Outlook frugal = whole.front();
  frugal.library = Library::Proved;
  frugal.share = sweeping_ ? 1 : kGrowth * stage_.budget / kFirstBudget;
  if (sweeping_) {
    whole.resize(std::min<std::size_t>(whole.size(), 2));
    whole.insert(whole.begin(), frugal);
    return whole;
  }
  const auto add_all = [&, first = whole.front()](auto narrow, std::vector<Outlook>& to) {
    for (Outlook& outlook : narrow(first, ledger_.component, *goal->formula, offers_for(first))) {
      if (std::ranges::count(to, outlook) == 0) to.push_back(std::move(outlook));
    }
  };
  if (route_ != nullptr && is_liveness(*goal->formula)) {
    crowded_.try_emplace(goal, 0);
    const std::vector<Offer> offers = offers_for(whole.front());
    std::vector<const Conjunct*> known;
    for (const Pool::Entry& entry : pool_.entries()) {
      if (entry.tier == Tier::Liveness && ledger_.kernel.is_proved(entry.conjunct)) known.push_back(entry.conjunct);
    }
    std::vector<Outlook> result = shortcuts(whole.front(), ledger_.component, *goal->formula, offers, known);
    std::ranges::copy(legs(whole, ledger_.component, *goal->formula, offers), std::back_inserter(result));
    result.emplace_back(whole.front()).share = 4;
    // What leans on no milestone may have to lean on itself.
    const bool is_alone = route_->contains(goal) && route_->at(goal).empty();
    std::ranges::copy_if(whole, std::back_inserter(result),
                         [&](const Outlook& each) { return is_alone && each.order; });
    return result;
  }
  if (stage_.tier > Tier::Written) {
    // A slice that a long search does not settle seldom yields to a longer one.
    if (stage_.tier != Tier::Safety || stage_.budget <= kQuickBudget) add_all(slices, whole);
    add_all(single_steps, whole);
    if (is_guess) whole.insert(whole.begin(), frugal);
    // The guesses that are still open may be what floods the search for the claim.
    if (!is_guess && stage_.tier == Tier::Liveness)
      whole.insert(whole.begin(), whole.front())->library = Library::Summits;
    return whole;
  }
  if (stage_.tier == Tier::Monotonic && (pool_.has(Tier::Written) || stage_.budget > kFirstBudget)) return whole;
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
  if (stage_.budget > kFirstBudget) add_all(single_steps, result);
  result.insert(result.end(), whole.begin() + 1, whole.end());
  // A search's time has a heavy tail, so each shorter cut-off gets an equal share of restarts (after Luby et al.).
  for (std::size_t share = stage_.budget / kFirstBudget; stage_.restarts && share > 1; share /= kGrowth) {
    for (std::size_t i = 0; i < kRestartBudgets * share; ++i) {
      const unsigned draw = kSetDraws + crowded_[goal]++;
      add(whole[draw % whole.size()], draw, share);
    }
  }
  return result;
}

}  // namespace tlcv
