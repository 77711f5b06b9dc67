#include "driver/agenda.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace tlcv::driver {
namespace {

// These are limits against hangs. The work itself is bounded, and takes a small part of them.
constexpr Seconds kSmokeTime{10};
constexpr Seconds kAuditTime{4};
constexpr Seconds kRecheckTime{10};

/// A refuted claim still gets a short attempt, which would expose a false proof.
constexpr Seconds kRefutedTime{0.25};

/// An execution that needs a faulty subcomponent says nothing against a proof from its interface.
bool blames_component(const std::optional<Counterexample>& counterexample) {
  return counterexample && counterexample->view.broken_properties.empty();
}

}  // namespace

Agenda::Agenda(ComponentResult& result, const VerifyOptions& options, const Cache& cache)
    : result_(result), options_(options), cache_(cache), accounts_(result.claims.size()) {
  result.not_simulated = why_not_simulable(*result.component);
  if (!result.not_simulated) waiting_.push_back({Task::Kind::Smoke});
  for (int index = 0; index < std::ssize(result.claims); ++index) {
    waiting_.push_back({cache.has(result.claims[index].claim) ? Task::Kind::Recheck : Task::Kind::Quick, index});
  }
  waiting_.push_back({Task::Kind::Audit});
  early_tasks_ = static_cast<int>(waiting_.size());
}

Task Agenda::take_task() {
  Task task = waiting_.front();
  waiting_.pop_front();
  task.deadline = after(allowance(task));
  if (task.claim >= 0) accounts_[task.claim].stage = Stage::Running;
  return task;
}

Seconds Agenda::allowance(const Task& task) const {
  switch (task.kind) {
    case Task::Kind::Smoke: return kSmokeTime;
    case Task::Kind::Audit: return kAuditTime;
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
  if (task.kind != Task::Kind::Full) --early_tasks_;
  if (task.kind == Task::Kind::Audit) audit_ = std::move(reply.audit);
  if (task.claim < 0) return;

  ClaimResult& claim = result_.claims[task.claim];
  const bool proved = reply.outcome.proved;
  if (task.kind == Task::Kind::Recheck) {
    if (!reply.text.empty()) found(execution_from_json(reply.text));
    claim.cached = proved || (!reply.text.empty() && is_refuted(task.claim));
    // An execution does not tell on which handler a named rule fails.
    if (!claim.cached || (!proved && claim.claim.by)) return queue_quick(task.claim);
  } else if (proved) {
    cache_.store(claim.claim, {true, reply.outcome.script});
  }
  record(task.claim, std::move(reply.outcome), time);
  if (task.kind == Task::Kind::Quick && !proved) {
    accounts_[task.claim].stage = Stage::Waiting;
    waiting_.push_back({Task::Kind::Full, task.claim});
    discard_needless_tasks();
  }
  for (const LemmaReport& lemma : claim.outcome.lemmas) ask_again(lemma.name);
}

void Agenda::failed(const Task& task, const std::string& reason, Seconds time) {
  if (task.kind != Task::Kind::Full) --early_tasks_;
  if (task.kind == Task::Kind::Recheck) return queue_quick(task.claim);
  if (task.claim >= 0) return record(task.claim, {.reason = reason}, time);
  const bool smoke = task.kind == Task::Kind::Smoke;
  if (smoke) result_.not_simulated = reason;
  result_.diagnostics.push_back(
      {Severity::Warning, result_.component->span,
       fmt::format("could not look for {}: {}", smoke ? "endless cascades" : "contradictory interfaces", reason)});
}

void Agenda::record(int claim, Outcome outcome, Seconds time) {
  Outcome& kept = result_.claims[claim].outcome;
  if (!outcome.proved && outcome.obligations.empty()) outcome.obligations = std::move(kept.obligations);
  kept = std::move(outcome);
  accounts_[claim].proving += time;
  accounts_[claim].stage = Stage::Over;
}

// The prover that has just used a claim in a proof has proved it, and is the one to take the next task.
void Agenda::ask_again(const std::string& name) {
  const auto claim =
      std::ranges::find_if(result_.claims, [&](const ClaimResult& each) { return each.claim.name == name; });
  if (claim == result_.claims.end() || claim->outcome.proved) return;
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
    if (task.kind != Task::Kind::Full || allowance(task) > Seconds::zero()) return false;
    accounts_[task.claim].stage = Stage::Over;
    return true;
  });
}

void Agenda::found(const Execution& execution) {
  std::optional<Counterexample> counterexample({execution, view_execution(result_.component, execution)});
  if (counterexample->view.endless_cascade && execution.claim.empty()) {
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
  return !result_.claims[claim].outcome.proved && !result_.claims[claim].counterexample;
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
  give_verdicts(result_, audit_);
}

}  // namespace tlcv::driver
