#include "driver/crew.h"

#include <algorithm>

#include "driver/verdicts.h"
#include "driver/work.h"

namespace tlcv::driver {
namespace {

/// A prover that keeps to its deadline can still say what it was stuck on.
constexpr Seconds kGrace{0.5};
/// A second prover has to prove the lemmas again, and which claims it gets is up to chance. Quick runs are spared that.
constexpr Seconds kSplitAfter{0.25};
/// The search starts by now, even if some quick attempts are still to come.
constexpr Seconds kHeadStart{2};
/// Beyond its first look, it gets this much of a shared core for each second that the provers get.
constexpr double kSearchShare = 0.1;
/// Few true claims take longer. Once the provers have gone this long without a proof, the search gets more.
constexpr Seconds kLongSilence{6};
constexpr double kSilentShare = 0.5;
constexpr Seconds kFreshSearch{10};

std::optional<std::string> failure_in(const Reply& reply) {
  if (reply.kind == Reply::Kind::Fault) return "an internal fault";
  if (reply.kind == Reply::Kind::Failed) return "the worker failed: " + reply.text;
  return std::nullopt;
}

}  // namespace

Crew::Crew(ComponentResult& result, const VerifyOptions& options, RunningTime& clock)
    : result_(result),
      options_(options),
      clock_(clock),
      cache_(*result.component, options),
      agenda_(result, options, cache_) {
  add_prover();
}

void Crew::add_prover() {
  assign(provers_.emplace_back([&](Channel& channel) { serve_tasks(result_, options_, cache_, channel); },
                               options_.memory_megabytes));
}

void Crew::assign(Lane& lane) {
  lane.started = clock_.now();
  lane.stops = clock_.stops();
  lane.task = agenda_.take_task();
  lane.worker.channel().send(encode(lane.task));
}

void Crew::advance() {
  charge_time();
  if (searcher_ && !attend_searcher()) searcher_.reset();
  provers_.remove_if([&](Lane& lane) { return !attend(lane); });
  if (provers_.empty() && agenda_.has_task()) add_prover();
  if (!search_started_ && agenda_.needs_search() && (agenda_.past_quick_attempts() || proving_time_ > kHeadStart)) {
    start_searcher();
  }
  if (finished()) agenda_.conclude();
}

void Crew::charge_time() {
  const Seconds now = clock_.now();
  const Seconds elapsed = now - std::exchange(last_advance_, now);
  if (searcher_ && !searcher_->paused()) agenda_.searched(elapsed);
  if (std::ranges::all_of(provers_, [](const Lane& lane) { return lane.worker.paused(); })) return;
  proving_time_ += elapsed;
  silence_ += elapsed;
  if (proving_time_ > kHeadStart) search_earned_ += elapsed * (silence_ > kLongSilence ? kSilentShare : kSearchShare);
}

bool Crew::attend(Lane& lane) {
  const Seconds time = clock_.now() - lane.started;
  const auto fail = [&](const std::string& reason) {
    // Earlier tasks may have left too little memory, and all but a full attempt are cheap to do again.
    if (!lane.is_fresh && lane.task.kind != Task::Kind::Full && reason.ends_with("out of memory")) {
      agenda_.repeat(lane.task);
    } else {
      agenda_.failed(lane.task, reason, time);
    }
    return false;
  };
  while (const auto message = lane.worker.channel().receive()) {
    Reply reply = decode_reply(*message);
    // The cache may hold anything, so nothing that a recheck does is held against tlcv.
    if (reply.kind == Reply::Kind::Fault && lane.task.kind != Task::Kind::Recheck) {
      const Span& span = lane.task.claim < 0 ? result_.component->span : result_.claims[lane.task.claim].claim.span;
      report_internal_fault(result_, span, reply.text);
    }
    if (const auto reason = failure_in(reply)) return fail(*reason);
    if (reply.kind != Reply::Kind::Done) {
      agenda_.found(execution_from_json(reply.text));
      continue;
    }
    // The worker's deadline took no account of the time for which the run was stopped.
    if (reply.out_of_time && !reply.outcome.proved && lane.stops != clock_.stops()) {
      agenda_.repeat(lane.task);
      return false;
    }
    if (reply.outcome.proved) silence_ = Seconds::zero();
    agenda_.finished(lane.task, std::move(reply), time);
    if (!agenda_.has_task()) return false;
    lane.is_fresh = false;
    assign(lane);
    return true;
  }
  if (lane.worker.channel().closed()) return fail("the worker " + lane.worker.ending());
  return time < agenda_.allowance(lane.task) + kGrace || fail("time-out");
}

void Crew::start_searcher() {
  search_started_ = true;
  searched_claims_ = agenda_.open_claims();
  searcher_.emplace([&](Channel& channel) { serve_search(result_, searched_claims_, options_, channel); },
                    options_.memory_megabytes);
}

bool Crew::attend_searcher() {
  Channel& channel = searcher_->channel();
  while (const auto message = channel.receive()) {
    const Reply reply = decode_reply(*message);
    if (reply.kind == Reply::Kind::Fault) report_internal_fault(result_, result_.component->span, reply.text);
    const std::optional<std::string> failure = failure_in(reply);
    if (failure) agenda_.search_failed(*failure);
    if (failure || reply.kind == Reply::Kind::Done) return false;
    agenda_.found(execution_from_json(reply.text));
    shrinking_until_.reset();
    if (reply.kind == Reply::Kind::Found) shrinking_until_ = clock_.now() + shrink_time(options_) + kGrace;
  }
  if (channel.closed()) {
    agenda_.search_failed("the worker " + searcher_->ending());
    return false;
  }
  const std::vector<int> open = agenda_.open_claims();
  for (const int claim : std::exchange(searched_claims_, open)) {
    if (!std::ranges::binary_search(open, claim)) channel.send(encode(Task{Task::Kind::Drop, claim}));
  }
  return agenda_.needs_search() || (shrinking_until_ && clock_.now() < *shrinking_until_);
}

bool Crew::search_is_stale() const { return agenda_.search_time() > kFreshSearch; }

bool Crew::could_split() const { return agenda_.has_task() && proving_time_ > kSplitAfter; }

bool Crew::searcher_is_due() const { return shrinking_until_ || agenda_.search_time() < kFirstLook + search_earned_; }

void Crew::take_turns(bool searcher_has_core) {
  const bool sharing = could_search_apart() && !searcher_has_core;
  const bool due = sharing && searcher_is_due();
  if (searcher_) searcher_->set_paused(sharing && !due);
  for (Lane& lane : provers_) lane.worker.set_paused(due && &lane == &provers_.back());
}

std::vector<Worker*> Crew::workers() {
  std::vector<Worker*> all;
  for (Lane& lane : provers_) all.push_back(&lane.worker);
  if (searcher_) all.push_back(&*searcher_);
  return all;
}

void Crew::add_progress(Progress& progress) const {
  progress.done += agenda_.settled_claims();
  std::vector<int> claims = provers_.empty() ? searched_claims_ : std::vector<int>();
  for (const Lane& lane : provers_) claims.push_back(lane.task.claim);
  for (const int claim : claims) {
    progress.running.push_back(result_.component->name + (claim < 0 ? "" : "." + result_.claims[claim].claim.name));
  }
}

}  // namespace tlcv::driver
