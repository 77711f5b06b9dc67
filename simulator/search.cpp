#include "simulator/search.h"

#include <fmt/core.h>

#include <algorithm>

#include "simulator/explorer.h"
#include "simulator/judge.h"
#include "simulator/replay.h"

namespace tlcv {
namespace {

/// A claim that is slow to judge must not starve the search.
constexpr std::int64_t kSearchPatience = 100'000;
constexpr std::int64_t kSteeringPatience = 1'000;
constexpr std::uint64_t kFullRecordingPeriod = 32;

constexpr std::uint64_t kSmokeRuns = 60;
constexpr std::uint64_t kSmokeEvents = 100'000;

bool sees_internal_positions(const ExprRef& expr) {
  return expr->op == Op::Next || expr->op == Op::Under ||
         (expr->op != Op::OnSelf && std::any_of(expr->args.begin(), expr->args.end(), sees_internal_positions));
}

sim::ClaimSet claim_bit(std::size_t index) { return sim::ClaimSet{1} << (index % 64); }

}  // namespace

class Search::State {
 public:
  State(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, SearchOptions options)
      : stack_(sim::build_stack(std::move(component))), explorer_(stack_, options) {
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
    aim();
    found_ = false;
    sim::Run run = explorer_.next(interest_);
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

  /// Takes the claims in turn, so that one with a demanding premise gets its share of runs that meet it.
  void aim() {
    bool full = findings.runs % kFullRecordingPeriod == kFullRecordingPeriod - 1;
    std::vector<sim::ClaimSet> active;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (!targets_[i].active) continue;
      active.push_back(claim_bit(i));
      full = full || targets_[i].needs_full_trace;
    }
    interest_.wanted = active.empty() ? 1 : active[mix_hash(0, findings.runs) % active.size()];
    interest_.recording = full ? sim::Recording::Full : sim::Recording::Visible;
  }

  sim::ClaimSet open_claims(sim::Run& run) const {
    sim::ClaimSet open = targets_.empty() ? 1 : 0;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      const Target& target = targets_[i];
      if (target.active && target.assertion.judge(run.trace(false), kSteeringPatience).ruling != Ruling::Held) {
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
      const Ruling ruling = health == sim::Health::Fine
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
  sim::Interest interest_;
  std::vector<Target> targets_;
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
