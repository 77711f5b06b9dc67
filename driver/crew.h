#pragma once

#include <list>
#include <optional>
#include <string>
#include <vector>

#include "driver/agenda.h"
#include "driver/signals.h"
#include "driver/worker.h"

namespace tlcv::driver {

/// The workers of one component: one or more provers, which work through its agenda, and at most one searcher.
///
/// The search keeps its place between turns but a proof attempt cannot, so they are separate processes. Where they
/// have to share a core, the crew pauses them in turn.
class Crew {
 public:
  Crew(ComponentResult& result, const VerifyOptions& options, RunningTime& clock);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  /// Reads the workers' replies, ends those that are late or not needed, and hands out tasks.
  void advance();
  /// Then the component's result is final.
  bool finished() const { return provers_.empty() && !searcher_; }

  /// The cores that it has a right to.
  int cores() const { return std::max(1, static_cast<int>(provers_.size())); }
  /// Whether it has a searcher beside its provers.
  bool could_search_apart() const { return searcher_ && !provers_.empty(); }
  /// Whether the search has had so long that a spare core is better spent on proofs.
  bool search_is_stale() const;
  /// Whether claims are waiting behind work that has proved slow.
  bool could_split() const;
  void add_prover();
  /// Chooses the workers that run until the next `advance`.
  void take_turns(bool searcher_has_core);

  std::vector<Worker*> workers();
  void add_progress(Progress& progress) const;

 private:
  struct Lane {
    Lane(const std::function<void(Channel&)>& body, std::size_t memory) : worker(body, memory) {}
    Worker worker;
    Task task;
    Seconds started{0};
    bool is_fresh = true;  ///< this is its first task
    int stops = 0;         ///< of the clock, at that time
  };

  void charge_time();
  void assign(Lane& lane);
  /// These return whether the worker is still of use.
  bool attend(Lane& lane);
  bool attend_searcher();
  void start_searcher();
  bool searcher_is_due() const;

  ComponentResult& result_;
  const VerifyOptions& options_;
  RunningTime& clock_;
  Cache cache_;
  Agenda agenda_;
  std::list<Lane> provers_;
  std::optional<Worker> searcher_;
  std::vector<int> searched_claims_;
  bool search_started_ = false;
  std::optional<Seconds> shrinking_until_;
  Seconds last_advance_ = clock_.now();
  Seconds proving_time_{0};
  Seconds silence_{0};  ///< the part of that since the last proof
  Seconds search_earned_{0};
};

}  // namespace tlcv::driver
