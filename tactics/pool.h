#pragma once

#include <map>
#include <memory>
#include <vector>

#include "tactics/attempts.h"
#include "tactics/mining/templates.h"
#include "tactics/prover.h"
#include "tactics/route.h"

namespace tlcv {

/// Kinds of lemmas, from those that cost least to have to those that cost most.
enum class Tier {
  Monotonic,  ///< a field moves one way; these are proved at once
  Written,    ///< the user's
  Counting,   ///< a counter has passed each number below it
  Safety,     ///< mined, and the component's safety properties
  Route,      ///< the milestones of one claim, which are not in the pool
  Liveness,   ///< mined, and the component's liveness properties
};

/// The lemmas that a search may take for granted. Each tier is made when it is first wanted.
class Pool {
 public:
  struct Entry {
    const Conjunct* conjunct;
    Tier tier;
  };

  Pool(Ledger& ledger, Attempts& attempts, std::shared_ptr<const Component> component, const ProverOptions& options)
      : ledger_(ledger), attempts_(attempts), component_(std::move(component)), options_(options) {}

  void fill(Tier tier, Deadline deadline);
  /// A conjunct that is in the pool already keeps its tier.
  void add(const std::vector<const Conjunct*>& conjuncts, Tier tier);
  const Route& route_to(const Conjunct* goal);

  const std::vector<Entry>& entries() const { return entries_; }
  bool has(Tier tier) const;
  /// A conjunct of a claim that is not in the pool counts as written.
  Tier tier(const Conjunct* conjunct) const;

 private:
  const Evidence& evidence();
  void learn_monotonic_fields(Deadline deadline);

  Ledger& ledger_;
  Attempts& attempts_;
  std::shared_ptr<const Component> component_;
  ProverOptions options_;
  std::vector<Entry> entries_;
  std::map<const Conjunct*, Route> routes_;
  std::optional<Evidence> evidence_;  ///< for safety
  int filled_ = 0;                    ///< how many tiers
};

}  // namespace tlcv
