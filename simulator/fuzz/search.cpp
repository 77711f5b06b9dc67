#include "simulator/fuzz/search.h"

#include <fmt/format.h>

#include <algorithm>

#include "simulator/fuzz/explorer.h"
#include "simulator/fuzz/prospector.h"
#include "simulator/monitor/monitor.h"
#include "simulator/replay/replay.h"
#include "simulator/replay/transcript.h"

namespace tlcv {
namespace {

/// A claim that is slow to judge must not starve the search.
constexpr std::int64_t kSearchPatience = 100'000;
constexpr std::int64_t kSteeringPatience = 1'000;
constexpr std::uint64_t kFullRecordingPeriod = 32;

/// Loops that drift get at most one part in so many of the work.
constexpr std::uint64_t kDriftParts = 16;
/// Of the run's work. Symbolic steps are dear where sets are large, and the run is judged once more.
constexpr std::uint64_t kCostOfDrift = 6;
constexpr std::uint64_t kMaxWorkOfDrift = 15'000;

constexpr std::uint64_t kSmokeRuns = 60;
constexpr std::uint64_t kSmokeEvents = 100'000;

bool sees_internal_positions(const ExprRef& expr) {
  return expr->op == Op::Next || expr->op == Op::Under ||
         (expr->op != Op::OnSelf && std::any_of(expr->args.begin(), expr->args.end(), sees_internal_positions));
}

/// The explorer finds most faults at once and nearly all others soon, so the prospector gets nothing at first, then a
/// quarter of the explorer's work, and in the end as much.
std::uint64_t prospecting_share(std::uint64_t explored) {
  const auto beyond = [&](std::uint64_t work) { return explored - std::min(explored, work); };
  return std::max(beyond(1'000'000) / 4, beyond(7'000'000));
}

bool has_requests(const Component& component) {
  return std::ranges::count(component.interface.events, Direction::Request, &EventSignature::direction) > 0;
}

sim::ClaimSet claim_bit(std::size_t index) { return sim::ClaimSet{1} << (index % 64); }

}  // namespace

class Search::State {
 public:
  State(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, SearchOptions options)
      : stack_(sim::build_stack(std::move(component))), explorer_(stack_, options), prospector_(stack_, options) {
    if (options.nodes && (*options.nodes < 1 || *options.nodes > SearchOptions::kMaxNodes)) {
      throw SimulationError(fmt::format("the number of nodes must be from 1 to {}", SearchOptions::kMaxNodes));
    }
    for (const Claim& claim : claims) {
      targets_.push_back({Assertion(claim.formula), sees_internal_positions(claim.formula)});
      findings.claims.push_back({claim.name});
    }
    interest_.open_claims = [this](sim::Run& run) { return open_claims(run); };
    interest_.at_prefix = [this](sim::Run& run) { examine(run, false); };
  }

  /// Says whether it finds something new.
  bool run_once() {
    found_ = false;
    sim::Run run = is_time_to_prospect() ? prospect() : explore();
    examine(run, true);
    ++findings.runs;
    findings.lassos += run.is_lasso() ? 1 : 0;
    findings.work += run.work();
    return found_;
  }

  void drop(const std::string& claim) {
    for (std::size_t i = 0; i < targets_.size(); ++i) targets_[i].active &= findings.claims[i].name != claim;
  }

  bool finished() const {
    return !targets_.empty() && std::none_of(targets_.begin(), targets_.end(), [](auto& each) { return each.active; });
  }

  Findings findings;

 private:
  struct Target {
    Assertion assertion;
    bool needs_full_trace = false;
    bool active = true;
  };

  /// The prospector makes only prefixes, and what sets it going is requests.
  bool is_time_to_prospect() const {
    return prospector_.work() < prospecting_share(explorer_.work()) && has_requests(*stack_->top) &&
           std::ranges::any_of(targets_,
                               [](const Target& each) { return each.active && !each.assertion.needs_lasso(); });
  }

  sim::Run prospect() {
    prospecting_ = true;
    aim(findings.runs);
    return prospector_.next(interest_);
  }

  sim::Run explore() {
    prospecting_ = false;
    aim(explored_runs_++);
    sim::Run run = explorer_.next(interest_);
    if (is_worth_drifting(run)) {
      examine(run, false);
      run.work_limit = run.work() + kMaxWorkOfDrift;
      run.close_drifting_loop(sim::last_requests(run.steps()));
      drift_work_ += run.work() * kCostOfDrift;
    }
    return run;
  }

  /// Whether the run has come to GST and not to rest, and is still short.
  bool is_worth_drifting(const sim::Run& run) const {
    return !run.is_lasso() && run.can_go_on() && run.machine().setting().gst != sim::Setting::kUndecided &&
           run.work() < kMaxWorkOfDrift && drift_work_ * kDriftParts <= explorer_.work();
  }

  bool is_sought(const Target& target) const {
    return target.active && !(prospecting_ && target.assertion.needs_lasso());
  }

  /// Takes the claims in turn, so that one with a demanding premise gets its share of runs that meet it.
  void aim(std::uint64_t run) {
    bool full = !prospecting_ && run % kFullRecordingPeriod == kFullRecordingPeriod - 1;
    std::vector<sim::ClaimSet> active;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (!is_sought(targets_[i])) continue;
      active.push_back(claim_bit(i));
      full = full || targets_[i].needs_full_trace;
    }
    interest_.wanted = active.empty() ? 1 : active[mix_hash(0, run) % active.size()];
    interest_.recording = full ? sim::Recording::Full : sim::Recording::Visible;
  }

  sim::ClaimSet open_claims(sim::Run& run) const {
    sim::ClaimSet open = targets_.empty() ? 1 : 0;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const Target& target = targets_[i];
      if (is_sought(target) && target.assertion.judge(run.trace(false), kSteeringPatience).ruling != Ruling::Held) {
        open |= claim_bit(i);
      }
    }
    return open;
  }

  void examine(sim::Run& run, bool tally) {
    const sim::Health health = run.machine().health();
    if (health == sim::Health::Endless && !findings.endless_cascade) {
      findings.endless_cascade = sim::to_execution(*stack_, run.schedule(), "");
      found_ = true;
    }
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (!targets_[i].active) continue;
      const Ruling ruling = health == sim::Health::Fine && is_sought(targets_[i])
                                ? targets_[i].assertion.judge(run.trace(true), kSearchPatience).ruling
                                : Ruling::NotJudged;
      if (ruling == Ruling::Violated && confirm(run, i)) continue;
      if (tally) ++(ruling == Ruling::Held ? findings.claims[i].held : findings.claims[i].not_judged);
    }
  }

  /// Only an execution that has been written down, read back, checked step by step and judged whole refutes a claim.
  bool confirm(const sim::Run& run, std::size_t claim) {
    Target& target = targets_[claim];
    Execution execution = sim::to_execution(*stack_, run.schedule(), findings.claims[claim].name);
    if (target.assertion.judge(replay(stack_->top, execution).trace).ruling != Ruling::Violated) {
      target.needs_full_trace = true;
      return false;
    }
    findings.claims[claim].refutation = std::move(execution);
    target.active = false;
    return found_ = true;
  }

  std::shared_ptr<const sim::Stack> stack_;
  sim::Explorer explorer_;
  sim::Prospector prospector_;
  sim::Interest interest_;
  std::vector<Target> targets_;
  std::uint64_t explored_runs_ = 0;
  std::uint64_t drift_work_ = 0;
  bool prospecting_ = false;
  bool found_ = false;
};

Search::Search(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, SearchOptions options)
    : state_(std::make_unique<State>(std::move(component), claims, options)) {}
Search::Search(Search&&) noexcept = default;
Search& Search::operator=(Search&&) noexcept = default;
Search::~Search() = default;

bool Search::advance(SearchLimit limit) {
  for (std::uint64_t run = 0; run < limit.runs && !finished() && std::chrono::steady_clock::now() < limit.deadline;
       ++run) {
    if (state_->run_once()) return true;
  }
  return false;
}

void Search::drop(const std::string& claim) { state_->drop(claim); }
bool Search::finished() const { return state_->finished(); }
const Findings& Search::findings() const { return state_->findings; }

Findings smoke_test(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, std::uint64_t seed) {
  Search search(std::move(component), claims, {.seed = seed});
  const Findings& findings = search.findings();
  while (findings.runs < kSmokeRuns && findings.work < kSmokeEvents && !findings.endless_cascade &&
         !search.finished()) {
    search.advance({.runs = 1});
  }
  return findings;
}

}  // namespace tlcv
