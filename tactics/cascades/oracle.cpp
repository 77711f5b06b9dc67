#include "tactics/cascades/oracle.h"

#include <algorithm>
#include <ctime>

#include "logic/print.h"
#include "rules/catalog.h"

namespace tlcv::cascades {
namespace {

/// Most claims that are tried are false, and some would take all the time there is.
constexpr double kShareOfQuickClaim = 1.0 / 16;
constexpr double kShareOfFullClaim = 1.0 / 6;
/// Each has a Z3 of its own, which takes tens of megabytes.
constexpr std::size_t kMostProvers = 4;

bool assumes_that_cascades_end(const Outcome& outcome) {
  std::vector<std::string> cited = outcome.uses;
  for (const LemmaReport& lemma : outcome.lemmas) cited.insert(cited.end(), lemma.uses.begin(), lemma.uses.end());
  return std::ranges::any_of(rule_catalog(), [&](const RuleInfo& rule) {
    return !rule.holds_in_endless_cascade && std::ranges::count(cited, rule.name) > 0;
  });
}

Scenario in_names_of_stack(Scenario model, const Component& flattening) {
  for (ScenarioEvent& event : model.events) {
    for (const Use& use : flattening.uses) {
      const std::string name = use.name + ".get";
      if (event.event.starts_with(name)) event.event.replace(0, name.size(), use.interface.name);
    }
  }
  return model;
}

}  // namespace

Oracle::Seconds Oracle::processor_time() { return Seconds(static_cast<double>(std::clock()) / CLOCKS_PER_SEC); }

Oracle::Seconds Oracle::time_of(double share) const {
  return std::min(total_ * share, total_ - (processor_time() - used_before_));
}

void Oracle::allow(double share, Effort effort) {
  share_end_ = processor_time() + time_of(share);
  effort_ = effort;
}

bool Oracle::has_time() const { return processor_time() < share_end_ && !has_passed(deadline_); }

Prover::Deadline Oracle::when_used(double share) const {
  constexpr Seconds kTick{0.01};
  const auto now = std::chrono::steady_clock::now();
  const double slowness = std::max(1.0, (now - started_) / (processor_time() - used_before_ + kTick));
  return std::min(deadline_, now + std::chrono::duration_cast<Prover::Deadline::duration>(time_of(share) * slowness));
}

Prover& Oracle::prover_of(const std::shared_ptr<const Component>& component) {
  const auto kept = std::ranges::find_if(provers_, [&](const auto& entry) { return entry.first == component.get(); });
  if (kept != provers_.end()) {
    provers_.splice(provers_.begin(), provers_, kept);
  } else {
    if (provers_.size() == kMostProvers) provers_.pop_back();
    provers_.emplace_front(component.get(), std::make_unique<Prover>(component, ProverOptions{.seed = seed_}));
  }
  return *provers_.front().second;
}

std::optional<Theorem> Oracle::prove(const std::shared_ptr<const Component>& component, const Claim& claim) {
  model_.reset();
  const Effort effort = claim.by ? Effort::Quick : effort_;
  const std::tuple key{component.get(), effort, to_string(claim.formula)};
  if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
  if (!has_time()) return std::nullopt;

  Prover& prover = prover_of(component);
  const Outcome outcome =
      prover.prove(claim, effort, when_used(effort == Effort::Full ? kShareOfFullClaim : kShareOfQuickClaim));
  const auto failed = std::ranges::find_if(outcome.obligations.rbegin(), outcome.obligations.rend(),
                                           [](const ObligationReport& each) { return each.model.has_value(); });
  if (failed != outcome.obligations.rend()) model_ = in_names_of_stack(failed->model.value_or(Scenario{}), *component);
  return answers_[key] = assumes_that_cascades_end(outcome) ? std::nullopt : prover.theorem(claim);
}

}  // namespace tlcv::cascades
