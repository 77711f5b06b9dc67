#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "simulator/fuzz/corpus.h"
#include "simulator/fuzz/leads.h"
#include "simulator/fuzz/order_coverage.h"
#include "simulator/fuzz/profile.h"
#include "simulator/fuzz/restarts.h"
#include "simulator/fuzz/search.h"
#include "simulator/fuzz/seed_pool.h"

namespace tlcv::sim {

/// What the caller of a `Fuzzer` is after.
struct Objective {
  ClaimSet wanted = 1;
  /// The claims that some continuation of the run may still violate.
  std::function<ClaimSet(Run&)> open_claims = [](Run&) { return ClaimSet{1}; };
  /// Sees each run when its troubles end, before it is led to a lasso. May be empty.
  std::function<void(Run&)> at_prefix;
  bool lassos = true;
  /// Of the runs that go on from the corpus and are let come to rest; all others try for a lasso.
  int lasso_percent = 25;
  Fairness fairness;
  Recording recording = Recording::Visible;
  int cascade_limit = Machine::kCascadeLimit;
};

/// An endless, seeded series of runs. Each is a *rollout* from a *base*: the start, a run of the corpus, a mutation of
/// one, or a soak.
class Fuzzer {
 public:
  enum class Purpose {
    Sampling,   ///< typical runs only
    Searching,  ///< also wide, long and deep ones
  };
  Fuzzer(std::shared_ptr<const Stack> stack, const SearchOptions& options, Purpose purpose = Purpose::Sampling);

  Run next(const Objective& objective);
  std::uint64_t work() const { return work_; }
  /// Of the next run, if that has a base of its own, and so may as well have another objective. Otherwise null.
  const Profile* upcoming() const { return base_uses_ == 0 ? &profiles_[choose_profile()] : nullptr; }
  /// Of the last run, or of the one being made.
  Profile::Style style() const { return profiles_[profile_].style; }
  /// Makes no more runs of a deep style, from the next base on.
  void retire(Profile::Style style);

 private:
  /// Restoring a run costs as much as playing it, so several rollouts go on from each.
  struct Base {
    Run run;
    std::shared_ptr<const Checkpoint> checkpoint;  ///< the last one on its way, if it has taken exactly those steps
    std::optional<Seeds> seeds;                    ///< empty for a run from the start
    ClaimSet open = 0;
    OrderCoverage orders;  ///< of a deep run
  };

  void spend(std::uint64_t work);
  void note_branches(const Machine& machine);
  std::size_t choose_profile() const;
  void choose_base(const Objective& objective);
  Setting draw_setting(int nodes);
  /// Gives the setting constants, and perhaps other nodes, that meet the conditions. It gives up a soak whose own
  /// setting cannot. Returns the nodes that must crash.
  std::vector<bool> furnish(Setting& setting, std::optional<Soak>& soak);
  Seeds draw_seeds(const Base& base);
  void roll_out_swarm(Base& base, const Objective& objective);
  void roll_out_bursts(Base& base, const Objective& objective);
  /// Plays some rounds and files what they show. Says whether any of it is new.
  bool wander(Base& base, Scheduler& scheduler, int rounds, Seeds seeds, const Objective& objective);
  void conclude(Run& run, Scheduler& scheduler, const Objective& objective);

  std::shared_ptr<const Stack> stack_;
  Purpose purpose_;
  std::vector<int> fewest_nodes_;  ///< on which each branch of the top component has run, or 0
  Dispatch dispatch_;
  ConstantSource constants_;
  bool has_fixed_nodes_;
  Random random_;
  Leads leads_;
  Corpus corpus_;
  Corpus deep_corpus_;
  SeedPool seed_pool_;
  Restarts restarts_;
  Restarts deep_restarts_;
  std::vector<Profile> profiles_;
  std::size_t profile_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t deep_work_ = 0;
  int settling_rounds_ = 8;  ///< enough for all lassos so far
  std::optional<Base> base_;
  int base_uses_ = 0;
};

}  // namespace tlcv::sim
