#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "driver/cache.h"
#include "driver/messages.h"
#include "driver/verdicts.h"

namespace tlcv::driver {

/// The least search that a claim without a proof gets.
inline constexpr Seconds kFirstLook{0.3};

/// What is left to try for the claims of one component, and what has come of each attempt. It knows no process.
///
/// A smoke test comes first. Each claim is then rechecked from the cache or given a quick attempt. After all of those
/// come the cascades, if their graph has a cycle, and a full attempt at each claim that is still open. The search runs
/// beside the prover, for all open claims at once, and has whatever time the prover leaves of their time-outs.
class Agenda {
 public:
  Agenda(ComponentResult& result, const VerifyOptions& options, const Cache& cache);

  bool has_task() const { return !waiting_.empty(); }
  Task take_task();
  /// How long the task may take in all. It shrinks when the claim is refuted meanwhile.
  Seconds allowance(const Task& task) const;
  void finished(const Task& task, Reply reply, Seconds time);
  void failed(const Task& task, const std::string& reason, Seconds time);
  /// Has the task done anew, at no cost.
  void repeat(const Task& task);

  /// Records an execution that violates its claim, or that shows an endless cascade.
  void found(const Execution& execution);
  void searched(Seconds time);
  void search_failed(const std::string& reason) { result_.not_simulated = reason; }
  Seconds search_time() const { return search_time_; }

  /// The claims with neither a proof nor an execution.
  std::vector<int> open_claims() const;
  /// Whether an open claim has time left for the search.
  bool needs_search() const;
  /// Whether the smoke test and all quick attempts are over.
  bool past_quick_attempts() const { return early_tasks_ == 0; }
  int settled_claims() const;

  /// Gives the verdicts, once no task and no search is left.
  void conclude();

 private:
  enum class Stage { Waiting, Running, Over };
  struct Account {
    Stage stage = Stage::Waiting;
    Seconds proving{0};
    Seconds searching{0};  ///< while the prover was not at this claim
    bool asked_again = false;
  };

  void record(int claim, Outcome outcome, Seconds time);
  void finish_attempt(const Task& task, Reply reply, Seconds time);
  void warn_of_unfinished(const Task& task, const std::string& reason);
  void ask_again(const std::string& name);
  void queue_quick(int claim);
  void discard_needless_tasks();
  bool is_open(int claim) const;
  bool is_refuted(int claim) const;
  bool has_search_time(int claim) const;

  ComponentResult& result_;
  const VerifyOptions& options_;
  const Cache& cache_;
  std::deque<Task> waiting_;
  std::vector<Account> accounts_;
  int early_tasks_ = 0;  ///< waiting or running, of the kinds that come before `Full`
  Seconds search_time_{0};
  Grounds grounds_;
  bool lemmas_searched_ = false;
};

}  // namespace tlcv::driver
