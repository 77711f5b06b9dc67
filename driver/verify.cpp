#include "driver/verify.h"

#include <map>

#include "driver/crew.h"
#include "driver/selection.h"

namespace tlcv {
namespace driver {
namespace {

/// The length of a turn on a shared core. It is short beside any limit that the prover gives a solver.
constexpr std::chrono::milliseconds kTurn{20};

/// Spreads the components over the cores.
class Scheduler {
 public:
  Scheduler(RunResult& run, const VerifyOptions& options, const VerifyObserver& observer)
      : run_(run), options_(options), observer_(observer) {
    finished_.total = count_claims(run, &ClaimResult::asked_for);
  }

  /// False if the observer ended the run.
  bool run() {
    while (reported_ < run_.components.size()) {
      share_cores();
      wait();
      advance();
      // This comes first because Ctrl-C reaches the workers too, and their end is then no verdict.
      if (observer_.progress && !observer_.progress(progress())) return false;
      report();
    }
    run_.seconds = clock_.now().count();
    return true;
  }

 private:
  /// Cores go first to components, then to searches that may yet find a shallow fault, then to splitting a component's
  /// claims, and last to the other searches.
  void share_cores() {
    int spare = options_.jobs;
    for (const auto& [index, crew] : crews_) spare -= crew.cores();
    for (; spare > 0 && started_ < run_.components.size(); --spare, ++started_) {
      crews_.try_emplace(started_, run_.components[started_], options_, clock_);
    }
    share_with_searches(false, spare);
    for (auto& [index, crew] : crews_) {
      for (; spare > 0 && crew.could_split(); --spare) crew.add_prover();
    }
    share_with_searches(true, spare);
  }

  void share_with_searches(bool stale, int& spare) {
    for (auto& [index, crew] : crews_) {
      if (crew.search_is_stale() != stale) continue;
      const bool granted = spare > 0 && crew.could_search_apart();
      if (granted) --spare;
      crew.take_turns(granted);
    }
  }

  void wait() {
    std::vector<Worker*> workers;
    for (auto& [index, crew] : crews_) std::ranges::copy(crew.workers(), std::back_inserter(workers));
    wait_for_any(workers, kTurn);
  }

  void advance() {
    for (auto next = crews_.begin(); next != crews_.end();) {
      const auto current = next++;
      current->second.advance();
      if (!current->second.finished()) continue;
      finished_.done +=
          static_cast<int>(std::ranges::count_if(run_.components[current->first].claims, &ClaimResult::asked_for));
      crews_.erase(current);
    }
  }

  Progress progress() const {
    Progress now = finished_;
    for (const auto& [index, crew] : crews_) crew.add_progress(now);
    return now;
  }

  void report() {
    for (; reported_ < started_ && !crews_.contains(reported_); ++reported_) {
      add_verdicts_of_subcomponents(run_, reported_);
      if (observer_.finished) observer_.finished(run_.components[reported_]);
    }
  }

  RunResult& run_;
  const VerifyOptions& options_;
  const VerifyObserver& observer_;
  RunningTime clock_;
  std::map<std::size_t, Crew> crews_;  ///< by the index of their component
  std::size_t started_ = 0;
  std::size_t reported_ = 0;
  Progress finished_;  ///< of the components that have no crew any more
};

}  // namespace
}  // namespace driver

std::optional<RunResult> verify(const std::vector<std::shared_ptr<const Module>>& modules, const VerifyOptions& options,
                                const VerifyObserver& observer) {
  RunResult run = driver::select_claims(modules, options);
  if (!driver::Scheduler(run, options, observer).run()) return std::nullopt;
  driver::prune_cache(options.cache_folder);
  return run;
}

}  // namespace tlcv
