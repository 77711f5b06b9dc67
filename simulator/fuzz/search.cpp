#include "simulator/fuzz/search.h"

#include <fmt/format.h>

#include <algorithm>

#include "simulator/fuzz/code_coverage.h"
#include "simulator/fuzz/fuzzer.h"
#include "simulator/monitor/blame.h"
#include "simulator/monitor/monitor.h"
#include "simulator/monitor/premise.h"
#include "simulator/replay/replay.h"
#include "simulator/replay/transcript.h"

namespace tlcv {
namespace {

/// A claim that is slow to judge must not starve the search.
constexpr std::int64_t kSearchPatience = 100'000;
constexpr std::int64_t kPatienceOfPosition = 20;
constexpr std::int64_t kSteeringPatience = 1'000;
/// Nor must many lemmas starve the search for a property's fault. Each has an advance, and they share the rest.
constexpr std::uint64_t kAdvanceOfLemma = 300'000;
constexpr std::uint64_t kLemmaJudgingPerWork = 8;
constexpr std::uint64_t kFullRecordingPeriod = 32;

/// Loops that drift get at most one part in so many of the work.
constexpr std::uint64_t kDriftParts = 16;
/// Of the run's work. Symbolic steps are dear where sets are large, and the run is judged once more.
constexpr std::uint64_t kCostOfDrift = 6;
constexpr std::uint64_t kMaxWorkOfDrift = 15'000;

/// Of the loops, those with several requests, for a claim that speaks of recurring ones and for any other.
constexpr int kFairPercent = 70;
constexpr int kBusyPercent = 6;
constexpr std::uint64_t kWorkOfPrefixSearch = 150'000;
constexpr std::uint64_t kSmokeRuns = 60;
constexpr std::uint64_t kSmokeEvents = 100'000;
constexpr std::uint64_t kSmokeJudging = Assertion::kPatience / 2;

bool sees_internal_positions(const ExprRef& expr) {
  return expr->op == Op::Next || expr->op == Op::Under || expr->op == Op::Up ||
         (expr->op != Op::OnSelf && std::any_of(expr->args.begin(), expr->args.end(), sees_internal_positions));
}

sim::ClaimSet claim_bit(std::size_t index) { return sim::ClaimSet{1} << (index % 64); }

/// The stack, with the numbers of the claims and the leads among those that are worth trying.
std::shared_ptr<const sim::Stack> searched_stack(std::shared_ptr<const Component> component,
                                                 const std::vector<Claim>& claims, const SearchOptions& options) {
  if (options.nodes && (*options.nodes < 1 || *options.nodes > SearchOptions::kMaxNodes)) {
    throw SimulationError(fmt::format("the number of nodes must be from 1 to {}", SearchOptions::kMaxNodes));
  }
  auto stack = std::make_shared<sim::Stack>(*sim::build_stack(std::move(component)));
  std::vector<std::uint64_t>& numbers = stack->literals;
  for (const Claim& claim : claims) sim::add_literals(*claim.formula, numbers);
  for (const Lead& lead : options.leads) numbers.insert(numbers.end(), lead.numbers.begin(), lead.numbers.end());
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return stack;
}

}  // namespace

class Search::State {
 public:
  State(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, const SearchOptions& options)
      : stack_(searched_stack(std::move(component), claims, options)),
        options_(options),
        fuzzer_(stack_, options, sim::Fuzzer::Purpose::Searching) {
    for (const Claim& claim : claims) {
      Target& target = targets_.emplace_back(Target{Assertion(claim.formula), sees_internal_positions(claim.formula)});
      target.needs_lasso = target.assertion.needs_lasso();
      target.is_lemma = claim.kind == ClaimKind::Lemma;
      target.is_mixed = sim::has_conjuncts(*claim.formula) && !target.needs_lasso;
      target.fairness.requests = sim::recurring_requests(*stack_->top, *claim.formula);
      target.fairness.percent = target.fairness.requests.empty() ? kBusyPercent : kFairPercent;
      findings.claims.push_back({claim.name});
      if (const ExprRef denial = options.statistics ? sim::premise_denied(claim.formula) : nullptr) {
        target.premise_denied.emplace(denial);
        findings.claims.back().premise_met = 0;
      }
    }
    if (options.statistics) findings.unreached = code_.emplace(stack_).unreached();
    objective_.open_claims = [this](sim::Run& run) { return open_claims(run); };
    objective_.at_prefix = [this](sim::Run& run) { examine(run); };
  }

  /// Says whether it finds something new.
  bool run_once() {
    found_ = false;
    retire_profiles();
    ration_lemmas();
    if (const sim::Profile* profile = fuzzer_.upcoming()) aim(profile->style);
    sim::Run run = fuzzer_.next(objective_);
    const bool cut_short = !run.can_go_on() && run.machine().health() != sim::Health::Endless;
    if (is_worth_drifting(run)) drift(run);
    tally(run, examine(run), cut_short);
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
    bool needs_lasso = false;
    bool is_lemma = false;
    bool rests = false;  ///< it is not judged on this run
    std::uint64_t judging = 0;
    bool is_mixed = false;  ///< it may fail in a loop by one conjunct, and in a prefix by another
    sim::Fairness fairness;
    std::optional<Assertion> premise_denied;
  };

  Ruling searching_ruling(Target& target, const Assertion& assertion, sim::Run& run) {
    const Trace& trace = run.trace(true);
    const Judgement judgement = assertion.judge(trace, std::max(kSearchPatience, kPatienceOfPosition * trace.size()));
    findings.judging += judgement.work;
    target.judging += judgement.work;
    return judgement.ruling;
  }

  /// Whether the run has come to GST and not to rest, and is still short or was meant to be long.
  bool is_worth_drifting(const sim::Run& run) const {
    if (run.is_lasso() || !run.can_go_on() || run.machine().setting().gst == sim::Setting::kUndecided) return false;
    return fuzzer_.style() == sim::Profile::Style::Soak ||
           (run.work() < kMaxWorkOfDrift && drift_work_ * kDriftParts <= fuzzer_.work());
  }

  void drift(sim::Run& run) {
    examine(run);
    run.work_limit = run.work() + kMaxWorkOfDrift;
    run.close_drifting_loop(sim::last_requests(run.steps()));
    drift_work_ += std::min(run.work(), 2 * kMaxWorkOfDrift) * kCostOfDrift;
  }

  /// Deep runs serve safety or liveness, since each would fill the other's corpus with runs that are of no use to it.
  static bool serves(sim::Profile::Style style, const Target& target) {
    return target.active && style != (target.needs_lasso ? sim::Profile::Style::Deep : sim::Profile::Style::DeepLoop);
  }
  bool is_sought(const Target& target) const { return !target.rests && serves(fuzzer_.style(), target); }

  void ration_lemmas() {
    const auto lemmas = std::ranges::count_if(targets_, [](auto& each) { return each.active && each.is_lemma; });
    const bool has_others = lemmas < std::ranges::count(targets_, true, &Target::active);
    for (Target& target : targets_) {
      target.rests = has_others && target.active && target.is_lemma &&
                     target.judging > kAdvanceOfLemma + findings.work * kLemmaJudgingPerWork / lemmas;
    }
  }

  /// Without claims, the search is for cascades, which need no loop.
  void retire_profiles() {
    for (const sim::Profile::Style style : {sim::Profile::Style::Deep, sim::Profile::Style::DeepLoop}) {
      const bool needed = targets_.empty()
                              ? style == sim::Profile::Style::Deep
                              : std::ranges::any_of(targets_, [&](auto& each) { return serves(style, each); });
      if (!needed) fuzzer_.retire(style);
    }
  }

  /// Takes the claims in turn, so that one with a demanding premise gets its share of runs that meet it.
  void aim(sim::Profile::Style style) {
    bool full = ++aims_ % kFullRecordingPeriod == 0;
    std::vector<std::size_t> active;
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      if (targets_[i].rests || !serves(style, targets_[i])) continue;
      active.push_back(i);
      full = full || targets_[i].needs_full_trace;
    }
    objective_.recording = full ? sim::Recording::Full : sim::Recording::Visible;
    if (findings.long_cascade) objective_.cascade_limit = sim::Machine::kBriefCascadeLimit;
    if (active.empty()) return;
    const std::size_t chosen = active[mix_hash(0, aims_) % active.size()];
    objective_.wanted = claim_bit(chosen);
    objective_.fairness = targets_[chosen].fairness;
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

  /// Notes any cascade and any refutation. Returns the ruling on each claim that is still sought.
  std::vector<Ruling> examine(sim::Run& run) {
    const sim::Health health = run.machine().health();
    std::vector<Ruling> rulings(targets_.size(), Ruling::NotJudged);
    if (!run.is_legal()) return rulings;
    if (health == sim::Health::Endless) note_cascade(run, findings.endless_cascade);
    if (health == sim::Health::Long) note_cascade(run, findings.long_cascade);
    for (std::size_t i = 0; i < targets_.size() && health == sim::Health::Fine; ++i) {
      if (!is_sought(targets_[i])) continue;
      rulings[i] = searching_ruling(targets_[i], targets_[i].assertion, run);
      if (rulings[i] != Ruling::Violated) continue;
      if (run.is_lasso() && std::exchange(targets_[i].is_mixed, false)) seek_prefix(i);
      if (targets_[i].active) confirm(run, i);
    }
    return rulings;
  }

  /// A finite run is the plainer counterexample, so it gets a short search of its own before a lasso is accepted.
  void seek_prefix(std::size_t claim) {
    sim::Fuzzer fuzzer(stack_, options_);
    Target& target = targets_[claim];
    const sim::Recording recording = target.needs_full_trace ? sim::Recording::Full : sim::Recording::Visible;
    while (target.active && fuzzer.work() < kWorkOfPrefixSearch) {
      sim::Run run =
          fuzzer.next({.lassos = false, .recording = recording, .cascade_limit = sim::Machine::kBriefCascadeLimit});
      if (run.can_go_on() && run.is_legal() && searching_ruling(target, target.assertion, run) == Ruling::Violated)
        confirm(run, claim);
    }
  }

  void note_cascade(const sim::Run& run, std::optional<Execution>& finding) {
    if (finding) return;
    Execution execution = sim::to_execution(*stack_, run.schedule(), "");
    if (const std::optional<Replay> replayed = try_replay(execution); !replayed || !replayed->cut) return;
    finding = std::move(execution);
    found_ = true;
  }

  /// Only an execution that has been written down, read back, checked step by step and judged whole refutes a claim.
  void confirm(const sim::Run& run, std::size_t claim) {
    Target& target = targets_[claim];
    Execution execution = sim::to_execution(*stack_, run.schedule(), findings.claims[claim].name);
    const std::optional<Replay> replayed = try_replay(execution);
    if (!replayed || replayed->cut) return;
    if (target.assertion.judge(replayed->trace).ruling != Ruling::Violated) {
      target.needs_full_trace = true;
      return;
    }
    findings.claims[claim].refutation = std::move(execution);
    target.active = false;
    found_ = true;
  }

  /// A replay runs the resends that the search makes from memory, and that may be too much.
  std::optional<Replay> try_replay(const Execution& execution) const {
    try {
      return replay(stack_->top, execution);
    } catch (const ExecutionTooLarge&) {
      return std::nullopt;
    }
  }

  /// A run that was cut short shows that a claim fails, if it does, but never that it holds.
  void tally(sim::Run& run, const std::vector<Ruling>& rulings, bool cut_short) {
    ++findings.runs;
    findings.lassos += run.is_lasso() ? 1 : 0;
    findings.cut_short += cut_short ? 1 : 0;
    findings.work += run.work();
    for (std::size_t i = 0; i < targets_.size(); ++i) {
      Target& target = targets_[i];
      ClaimFinding& finding = findings.claims[i];
      if (!target.active) continue;
      ++(rulings[i] == Ruling::Held && !cut_short ? finding.held : finding.not_judged);
      if (target.premise_denied && !target.rests &&
          searching_ruling(target, *target.premise_denied, run) == Ruling::Violated) {
        finding.premise_met = finding.premise_met.value_or(0) + 1;
      }
    }
    if (code_ && code_->add(run.machine())) findings.unreached = code_->unreached();
  }

  std::shared_ptr<const sim::Stack> stack_;
  SearchOptions options_;
  sim::Fuzzer fuzzer_;
  sim::Objective objective_;
  std::vector<Target> targets_;
  std::optional<sim::CodeCoverage> code_;
  std::uint64_t aims_ = 0;
  std::uint64_t drift_work_ = 0;
  bool found_ = false;
};

Search::Search(std::shared_ptr<const Component> component, const std::vector<Claim>& claims,
               const SearchOptions& options)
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
  while (findings.runs < kSmokeRuns && findings.work < kSmokeEvents && findings.judging < kSmokeJudging &&
         !findings.endless_cascade && !findings.long_cascade && !search.finished()) {
    search.advance({.runs = 1});
  }
  return findings;
}

}  // namespace tlcv
