#include "simulator/fuzz/tour.h"

#include <algorithm>
#include <map>
#include <set>

#include "simulator/fuzz/code_coverage.h"
#include "simulator/fuzz/fuzzer.h"
#include "simulator/replay/shrink_keeping.h"
#include "simulator/replay/transcript.h"

namespace tlcv {
namespace sim {
namespace {

using BranchSet = std::vector<std::uint8_t>;

constexpr int kPositionsOfOpening = 40;

/// How many of the branches in `taken` are not in `known`.
int count_new_branches(const BranchSet& taken, const BranchSet& known) {
  int count = 0;
  for (std::size_t i = 0; i < taken.size(); ++i) count += taken[i] > known[i] ? 1 : 0;
  return count;
}

/// The same for runs in which the component sees the same. It is 0 if no handler does anything.
std::uint64_t story_of(const Trace& trace) {
  std::uint64_t story = 0;
  for (const Position& position : trace.positions()) {
    if (position.kind != PositionKind::Event && position.before == position.after) continue;
    for (const int part : {position.node, position.event.port, position.event.index}) story = mix_hash(story, part);
    story = mix_hash(story, position.arguments.hash());
  }
  return story;
}

class TourMaker {
 public:
  TourMaker(std::shared_ptr<const Stack> stack, std::size_t count)
      : stack_(std::move(stack)),
        count_(count),
        coverage_(stack_),
        covered_(stack_->units[0].program.branches.size()) {}

  void consider(const Run& run) {
    if (run.machine().health() != Health::Fine || !run.is_legal()) return;
    const auto [entry, is_new] = shortest_.try_emplace(run.machine().branches_taken());
    if (is_new || run.steps().size() < entry->second.steps.size()) entry->second = run.schedule();
    if (openings_.size() == count_) return;
    const Run opening = played(run.schedule(), kPositionsOfOpening);
    const std::uint64_t story = story_of(opening.machine().trace());
    if (story != 0 && opening.is_legal()) openings_.try_emplace(story, opening.schedule());
  }

  Tour finish(std::chrono::steady_clock::time_point deadline) {
    while (tour_.executions.size() < count_ && add_best_run(deadline)) {
    }
    for (const auto& [story, opening] : openings_) {
      if (tour_.executions.size() < count_ && !stories_.contains(story)) add(opening);
    }
    tour_.missed = coverage_.unreached();
    return std::move(tour_);
  }

 private:
  /// Up to the step that brings the trace to so many positions.
  Run played(const Schedule& schedule, int positions = std::numeric_limits<int>::max()) const {
    Run run(stack_, schedule.setting, Recording::Visible);
    for (const Step& step : schedule.steps) {
      if (run.machine().trace().size() >= positions || !run.take(step)) break;
    }
    return run;
  }

  /// One step of a greedy cover. False if no run has anything to add.
  bool add_best_run(std::chrono::steady_clock::time_point deadline) {
    const auto worth = [&](const auto& entry) {
      return std::pair(count_new_branches(entry.first, covered_), -std::ssize(entry.second.steps));
    };
    const auto best = std::ranges::max_element(shortest_, {}, worth);
    if (best == shortest_.end() || worth(*best).first == 0) return false;
    const int gain = worth(*best).first;
    const auto gains_as_much = [&](const Machine& machine) {
      return count_new_branches(machine.branches_taken(), covered_) >= gain;
    };
    add(shrink_keeping(stack_, best->second, gains_as_much, deadline));
    shortest_.erase(best);
    return true;
  }

  void add(const Schedule& schedule) {
    const Run run = played(schedule);
    const Machine& machine = run.machine();
    coverage_.add(machine);
    for (std::size_t i = 0; i < covered_.size(); ++i) covered_[i] |= machine.branches_taken()[i];
    stories_.insert(story_of(machine.trace()));
    tour_.executions.push_back(to_execution(*stack_, run.schedule(), ""));
  }

  std::shared_ptr<const Stack> stack_;
  std::size_t count_;
  std::map<BranchSet, Schedule> shortest_;
  std::map<std::uint64_t, Schedule> openings_;  ///< by their stories
  CodeCoverage coverage_;
  BranchSet covered_;
  std::set<std::uint64_t> stories_;
  Tour tour_;
};

}  // namespace
}  // namespace sim

Tour make_tour(const std::shared_ptr<const Component>& component, const SearchOptions& options, std::size_t count,
               SearchLimit limit) {
  const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
  sim::Fuzzer fuzzer(stack, options, sim::Fuzzer::Purpose::Searching);
  sim::TourMaker maker(stack, count);
  for (std::uint64_t run = 0; run < limit.runs && std::chrono::steady_clock::now() < limit.deadline; ++run) {
    maker.consider(fuzzer.next({.lassos = false, .cascade_limit = sim::Machine::kBriefCascadeLimit}));
  }
  return maker.finish(limit.deadline);
}

}  // namespace tlcv
