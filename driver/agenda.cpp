#include "driver/agenda.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "simulator/monitor/conditions.h"

namespace tlcv::driver {
namespace {

// These are limits against hangs. The work itself is bounded, and takes a small part of them.
constexpr Seconds kSmokeTime{10};
constexpr Seconds kAuditTime{4};
constexpr Seconds kRecheckTime{10};
constexpr Seconds kVacuityTime{10};

/// This is spent whole where there is nothing to find.
constexpr Seconds kLemmasTime{2};

/// A refuted claim still gets a short attempt, which would expose a false proof.
constexpr Seconds kRefutedTime{0.25};

/// An execution that needs a faulty subcomponent says nothing against a proof from its interface.
bool blames_component(const std::optional<Counterexample>& counterexample) {
  return counterexample && counterexample->view.broken_properties.empty();
}

bool shows_model(const Outcome& failure) { return !failure.obligations.empty() && failure.obligations.front().model; }

void add_statistics(std::vector<Statistic>& totals, const std::vector<Statistic>& changes) {
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (i == totals.size()) totals.push_back({changes[i].group, changes[i].name});
    totals[i].count += changes[i].count;
  }
}

bool is_early(const Task& task) {
  using enum Task::Kind;
  return task.kind == Smoke || task.kind == Recheck || task.kind == Quick || task.kind == Audit;
}

}  // namespace

Agenda::Agenda(ComponentResult& result, const VerifyOptions& options, const Cache& cache)
    : result_(result), options_(options), cache_(cache), accounts_(result.claims.size()) {
  result.not_simulated = why_not_simulable(*result.component);
  if (!result.not_simulated) result.not_simulated = grounds_.no_constants = sim::why_no_constants(result.component);
  if (!result.not_simulated) waiting_.push_back({Task::Kind::Smoke});
  for (int index = 0; index < std::ssize(result.claims); ++index) {
    if (!result.claims[index].asked_for) continue;
    waiting_.push_back({cache.has(result.claims[index].claim) ? Task::Kind::Recheck : Task::Kind::Quick, index});
  }
  waiting_.push_back({Task::Kind::Audit});
  early_tasks_ = static_cast<int>(waiting_.size());
  grounds_.open_cascade = open_cascade(result.component);
  if (grounds_.open_cascade && !grounds_.open_cascade->lacks_code) waiting_.push_back({Task::Kind::Cascades});
}

Task Agenda::take_task() {
  Task task = waiting_.front();
  waiting_.pop_front();
  task.deadline = after(allowance(task));
  if (task.is_proof_attempt()) accounts_[task.claim].stage = Stage::Running;
  return task;
}

void Agenda::repeat(const Task& task) {
  if (task.is_proof_attempt()) accounts_[task.claim].stage = Stage::Waiting;
  waiting_.push_front(task);
}

Seconds Agenda::allowance(const Task& task) const {
  switch (task.kind) {
    case Task::Kind::Smoke: return std::min(kSmokeTime, options_.timeout);
    case Task::Kind::Cascades: return result_.endless_cascade ? Seconds::zero() : options_.timeout;
    case Task::Kind::Audit: return std::min(kAuditTime, options_.timeout);
    case Task::Kind::Vacuity:
      return result_.endless_cascade ? Seconds::zero() : std::min(kVacuityTime, options_.timeout);
    case Task::Kind::Lemmas: return std::min(kLemmasTime, options_.timeout);
    case Task::Kind::Recheck: return std::min(kRecheckTime, options_.timeout);
    case Task::Kind::Quick:
      // Whoever names a rule is shown the obligation that fails, execution or not.
      if (!is_refuted(task.claim) || result_.claims[task.claim].claim.by) return options_.timeout;
      return std::min(kRefutedTime, options_.timeout);
    case Task::Kind::Full:
      if (is_refuted(task.claim) || result_.endless_cascade) break;
      return options_.timeout - accounts_[task.claim].proving;
    case Task::Kind::Drop: break;
  }
  return Seconds::zero();
}

void Agenda::finished(const Task& task, Reply reply, Seconds time) {
  if (is_early(task)) --early_tasks_;
  if (task.is_proof_attempt()) return finish_attempt(task, std::move(reply), time);
  if (task.kind == Task::Kind::Audit) {
    if (reply.out_of_time) warn_of_unfinished(task, "time-out");
    grounds_.audit = std::move(reply.audit);
  } else if (task.kind == Task::Kind::Cascades) {
    grounds_.open_cascade = reply.cascades_end ? std::nullopt : open_cascade(result_.component, reply.open_edge);
    if (reply.out_of_time) grounds_.cascade_failure = "time-out";
  } else if (task.kind == Task::Kind::Vacuity && reply.vacuity != Vacuity::None) {
    grounds_.vacuous[result_.claims[task.claim].claim.name] = reply.vacuity;
  } else if (task.kind == Task::Kind::Vacuity && reply.out_of_time) {
    warn_of_unfinished(task, "time-out");
  }
}

void Agenda::finish_attempt(const Task& task, Reply reply, Seconds time) {
  ClaimResult& claim = result_.claims[task.claim];
  const bool proved = reply.outcome.proved;
  if (task.kind == Task::Kind::Recheck) {
    if (!reply.text.empty()) found(execution_from_json(reply.text));
    claim.cached = proved || (!reply.text.empty() && is_refuted(task.claim));
    // An execution does not tell on which handler a named rule fails.
    if (!claim.cached || (!proved && claim.claim.by)) return queue_quick(task.claim);
  } else if (proved) {
    cache_.store(claim.claim, {true, reply.outcome.script});
    cache_.store_lemmas(claim.claim, reply.outcome.lemmas);
  }
  add_statistics(result_.statistics, reply.outcome.statistics);
  record(task.claim, std::move(reply.outcome), time);
  if (task.kind == Task::Kind::Quick && !proved) {
    accounts_[task.claim].stage = Stage::Waiting;
    const bool has_others = !std::ranges::all_of(result_.claims, &ClaimResult::asked_for);
    if (has_others && !result_.not_simulated && !is_refuted(task.claim) && !std::exchange(lemmas_searched_, true)) {
      waiting_.push_back({Task::Kind::Lemmas});
    }
    waiting_.push_back({Task::Kind::Full, task.claim});
    discard_needless_tasks();
  }
  if (proved && claim.claim.kind != ClaimKind::Possible && deserves_vacuity_check(claim.claim)) {
    Task& check = waiting_.emplace_back(Task{Task::Kind::Vacuity, task.claim});
    for (const LemmaReport& lemma : claim.outcome.lemmas) check.lemmas.push_back(lemma.formula);
  }
  for (const LemmaReport& lemma : claim.outcome.lemmas) ask_again(lemma.name);
}

void Agenda::failed(const Task& task, const std::string& reason, Seconds time) {
  if (is_early(task)) --early_tasks_;
  switch (task.kind) {
    case Task::Kind::Recheck: return queue_quick(task.claim);
    case Task::Kind::Quick:
    case Task::Kind::Full: return record(task.claim, {.reason = reason}, time);
    case Task::Kind::Cascades: grounds_.cascade_failure = reason; return;
    case Task::Kind::Smoke: result_.not_simulated = reason; return warn_of_unfinished(task, reason);
    case Task::Kind::Audit:
    case Task::Kind::Vacuity: return warn_of_unfinished(task, reason);
    case Task::Kind::Lemmas:
    case Task::Kind::Drop: return;
  }
}

void Agenda::warn_of_unfinished(const Task& task, const std::string& reason) {
  const std::string check = task.kind == Task::Kind::Smoke   ? "check the proofs by simulation"
                            : task.kind == Task::Kind::Audit ? "look for contradictory interfaces"
                                                             : "tell whether the claim is vacuous";
  const Span& span = task.claim < 0 ? result_.component->span : result_.claims[task.claim].claim.span;
  result_.diagnostics.push_back({Severity::Warning, span, fmt::format("could not {}: {}", check, reason)});
}

void Agenda::record(int claim, Outcome outcome, Seconds time) {
  Outcome& kept = result_.claims[claim].outcome;
  // A report that time has cut short gives way to the earlier one.
  const bool is_cut_short = outcome.reason == "time-out" && !shows_model(outcome) && shows_model(kept);
  if (!outcome.proved && (is_cut_short || (outcome.obligations.empty() && outcome.diagnosis.table.rows.empty()))) {
    outcome.obligations = std::move(kept.obligations);
    outcome.diagnosis = std::move(kept.diagnosis);
    outcome.leads = std::move(kept.leads);
  }
  kept = std::move(outcome);
  accounts_[claim].proving += time;
  accounts_[claim].stage = Stage::Over;
}

// The prover that has just used a claim in a proof has proved it, and is the one to take the next task.
void Agenda::ask_again(const std::string& name) {
  const auto claim =
      std::ranges::find_if(result_.claims, [&](const ClaimResult& each) { return each.claim.name == name; });
  if (claim == result_.claims.end() || claim->outcome.proved || !claim->asked_for) return;
  const int index = static_cast<int>(claim - result_.claims.begin());
  Account& account = accounts_[index];
  if (account.stage != Stage::Over || std::exchange(account.asked_again, true)) return;
  queue_quick(index);
}

void Agenda::queue_quick(int claim) {
  accounts_[claim].stage = Stage::Waiting;
  waiting_.push_front({Task::Kind::Quick, claim});
  ++early_tasks_;
}

void Agenda::discard_needless_tasks() {
  std::erase_if(waiting_, [&](const Task& task) {
    if (allowance(task) > Seconds::zero()) return false;
    if (task.is_proof_attempt()) accounts_[task.claim].stage = Stage::Over;
    return true;
  });
}

void Agenda::found(const Execution& execution) {
  std::optional<Counterexample> counterexample({execution, view_execution(result_.component, execution)});
  if (execution.claim.empty()) {
    counterexample->view.endless_cascade = true;
    result_.endless_cascade = counterexample;
  } else if (counterexample->view.violated) {
    for (ClaimResult& claim : result_.claims) {
      if (claim.claim.name != execution.claim) continue;
      if (blames_component(counterexample) || !blames_component(claim.counterexample)) {
        claim.counterexample = counterexample;
      }
    }
  }
  discard_needless_tasks();
}

void Agenda::searched(Seconds time) {
  search_time_ += time;
  for (const int claim : open_claims()) {
    if (accounts_[claim].stage != Stage::Running) accounts_[claim].searching += time;
  }
}

bool Agenda::is_open(int claim) const {
  const ClaimResult& result = result_.claims[claim];
  return result.asked_for && !result.outcome.proved && !result.counterexample;
}

bool Agenda::is_refuted(int claim) const { return blames_component(result_.claims[claim].counterexample); }

bool Agenda::has_search_time(int claim) const {
  if (!is_open(claim) || result_.not_simulated || result_.endless_cascade) return false;
  const Account& account = accounts_[claim];
  return account.stage != Stage::Over || search_time_ < kFirstLook ||
         account.proving + account.searching < options_.timeout;
}

std::vector<int> Agenda::open_claims() const {
  std::vector<int> claims(accounts_.size());
  std::iota(claims.begin(), claims.end(), 0);
  std::erase_if(claims, [&](int claim) { return !is_open(claim); });
  return claims;
}

bool Agenda::needs_search() const {
  return std::ranges::any_of(open_claims(), [&](int claim) { return has_search_time(claim); });
}

int Agenda::settled_claims() const {
  int count = 0;
  for (int claim = 0; claim < std::ssize(accounts_); ++claim) {
    if (accounts_[claim].stage == Stage::Over && !has_search_time(claim)) ++count;
  }
  return count;
}

void Agenda::conclude() {
  for (int index = 0; index < std::ssize(accounts_); ++index) {
    ClaimResult& claim = result_.claims[index];
    const Account& account = accounts_[index];
    // The search also serves a claim while it waits for the prover, which is no time of its own.
    const Seconds left = claim.outcome.proved ? Seconds::zero() : options_.timeout - account.proving;
    claim.seconds = (account.proving + std::max(Seconds::zero(), std::min(account.searching, left))).count();
    if (is_refuted(index) && !claim.cached)
      cache_.store(claim.claim, {false, to_json(claim.counterexample->execution)});
  }
  give_verdicts(result_, grounds_);
}

}  // namespace tlcv::driver
