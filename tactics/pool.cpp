#include "tactics/pool.h"

#include <algorithm>

#include "tactics/analysis/fields.h"
#include "tactics/mining/conjectures.h"

namespace tlcv {

bool Pool::has(Tier tier) const { return std::ranges::count(entries_, tier, &Entry::tier) > 0; }

Tier Pool::tier(const Conjunct* conjunct) const {
  const auto entry = std::ranges::find(entries_, conjunct, &Entry::conjunct);
  return entry == entries_.end() ? Tier::Written : entry->tier;
}

void Pool::add(const std::vector<const Conjunct*>& conjuncts, Tier tier) {
  for (const Conjunct* conjunct : conjuncts) {
    if (std::ranges::count(entries_, conjunct, &Entry::conjunct) == 0) entries_.push_back({conjunct, tier});
  }
}

void Pool::learn_monotonic_fields(Deadline deadline) {
  constexpr std::size_t kBudget = 20'000;
  for (const FieldConjecture& conjecture : monotonicity_conjectures(*component_)) {
    for (const Conjunct* conjunct : ledger_.infer(conjecture.text)) {
      if (!ledger_.kernel.is_proved(conjunct)) {
        const Attempt tried =
            attempts_.chain(*conjunct, {.local = true}, {{conjunct, Basis::Earlier}}, kBudget, deadline);
        if (tried.end != SearchEnd::Refuted || !ledger_.submit({{}, {}, {conjunct}, {tried.derivation}}, deadline))
          continue;
      }
      attempts_.note_monotonic(conjunct, conjecture.field, conjecture.rises);
      add({conjunct}, Tier::Monotonic);
    }
  }
}

void Pool::fill(Tier tier, Deadline deadline) {
  for (; filled_ <= static_cast<int>(tier); ++filled_) {
    const auto next = static_cast<Tier>(filled_);
    if (next == Tier::Monotonic) {
      learn_monotonic_fields(deadline);
      if (has_passed(deadline)) return;  // Some may be missing, so a later claim looks again.
    } else if (next == Tier::Written) {
      for (const Claim& lemma : component_->lemmas) {
        if (options_.hints) add(ledger_.state(lemma), next);
      }
    } else if (next == Tier::Counting) {
      for (const std::string& text : counter_conjectures(*component_)) add(ledger_.infer(text), next);
    } else if (next != Tier::Route) {
      const bool liveness = next == Tier::Liveness;
      for (const std::string& text : liveness ? mine_conjectures(Evidence(component_, true, options_.seed), true)
                                              : mine_conjectures(evidence(), false)) {
        add(ledger_.infer(text), next);
      }
      for (const Claim& property : component_->interface.properties) {
        if (is_liveness(*property.formula) == liveness) add(ledger_.state(property), next);
      }
    }
  }
}

const Evidence& Pool::evidence() {
  return evidence_ ? *evidence_ : evidence_.emplace(component_, false, options_.seed);
}

const Route& Pool::route_to(const Conjunct* goal) {
  if (!routes_.contains(goal))
    routes_[goal] = lay_route(ledger_, goal, mine_milestones(component_, goal->formula, options_.seed));
  return routes_.at(goal);
}

}  // namespace tlcv
