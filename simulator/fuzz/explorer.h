#pragma once

#include <functional>
#include <optional>

#include "simulator/fuzz/archive.h"
#include "simulator/fuzz/breeder.h"
#include "simulator/fuzz/restarts.h"
#include "simulator/fuzz/search.h"

namespace tlcv::sim {

/// What the caller of an `Explorer` is after.
struct Interest {
  ClaimSet wanted = 1;
  /// The claims that some continuation of the run may still violate.
  std::function<ClaimSet(Run&)> open_claims = [](Run&) { return ClaimSet{1}; };
  /// Sees each run when its troubles end, before it is led to a lasso. May be empty.
  std::function<void(Run&)> at_prefix;
  int lasso_percent =
      25;  ///< of the runs that go on from a checkpoint and are let come to rest; all others try for one
  bool lassos = true;
  Recording recording = Recording::Visible;
};

/// An endless, seeded series of runs: some from the start, the others from checkpoints of earlier ones.
class Explorer {
 public:
  Explorer(std::shared_ptr<const Stack> stack, const SearchOptions& options);

  Run next(const Interest& interest);
  std::uint64_t work() const;

 private:
  enum class Style { Tiny, Fresh, Guided };

  /// A sort of run. Sorts share out the work, not the runs, so that dear ones do not crowd out cheap ones.
  struct Arm {
    int nodes = 1;
    Style style = Style::Fresh;
    std::uint64_t share = 1;
    std::uint64_t work = 0;
  };

  Setting draw_setting(int nodes);
  Temper draw_temper();

  void restart_if_due();
  void choose_base(const Interest& interest);
  void conclude(Run& run, Adversary& adversary);
  /// Plays some rounds and files what they show. Says whether any of it is new.
  bool wander(Run& run, Adversary& adversary, int rounds, Temper temper, const Interest& interest);

  std::shared_ptr<const Stack> stack_;
  Dispatch dispatch_;
  Random random_;
  Archive archive_;
  Breeder breeder_;
  std::vector<Arm> arms_;
  std::size_t arm_ = 0;
  Restarts restarts_;
  int settling_rounds_ = 8;  ///< enough for all lassos so far

  // Restoring a checkpoint costs as much as a run, so several runs go on from each.
  std::shared_ptr<const Checkpoint> checkpoint_;  ///< whose steps `base_` has taken, if it has taken exactly those
  std::optional<Temper> base_temper_;             ///< empty for a run from the start
  std::optional<Run> base_;
  ClaimSet base_open_ = 0;
  int base_uses_ = 0;
};

}  // namespace tlcv::sim
