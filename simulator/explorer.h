#pragma once

#include <functional>
#include <optional>

#include "simulator/adversary.h"
#include "simulator/archive.h"
#include "simulator/search.h"

namespace tlcv::sim {

/// What the caller of an `Explorer` is after.
struct Interest {
  ClaimSet wanted = 1;
  /// The claims that some continuation of the run may still violate.
  std::function<ClaimSet(Run&)> open_claims = [](Run&) { return ClaimSet{1}; };
  /// Sees each run when its troubles end, before it is led to a lasso. May be empty.
  std::function<void(Run&)> at_prefix;
  int lasso_percent = 25;  ///< of the runs that go on from a checkpoint and show nothing new; all others try for one
  bool lassos = true;
  Recording recording = Recording::Visible;
};

/// An endless, seeded series of runs: some from the start, the others from checkpoints of earlier ones.
class Explorer {
 public:
  Explorer(std::shared_ptr<const Stack> stack, const SearchOptions& options)
      : stack_(std::move(stack)), options_(options), random_(options.seed) {}

  Run next(const Interest& interest);

 private:
  int draw_nodes();
  Setting draw_setting();
  void choose_base(const Interest& interest);
  /// Plays some rounds and files what they show. Says whether any of it is new.
  bool wander(Run& run, Adversary& adversary, int rounds, std::uint64_t temper, const Interest& interest);

  std::shared_ptr<const Stack> stack_;
  SearchOptions options_;
  Random random_;
  Archive archive_;
  std::uint64_t runs_ = 0;
  int settling_rounds_ = 8;  ///< enough for all lassos so far

  // Restoring a checkpoint costs as much as a run, so several runs go on from each.
  std::shared_ptr<const Checkpoint> checkpoint_;
  std::optional<Run> base_;
  ClaimSet base_open_ = 0;
  int base_uses_ = 0;
};

}  // namespace tlcv::sim
