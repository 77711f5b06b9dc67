#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "simulator/fuzz/bearings.h"
#include "simulator/fuzz/explorer.h"
#include "simulator/fuzz/restarts.h"

namespace tlcv::sim {

/// An endless, seeded series of prefixes, for faults of safety that take many phases of a protocol. Each is a `Sortie`
/// from the shortest run that has a rare feature of `Bearings`. It varies far less than `Explorer`, and so gets deeper.
class Prospector {
 public:
  Prospector(std::shared_ptr<const Stack> stack, const SearchOptions& options);

  Run next(const Interest& interest);
  std::uint64_t work() const { return work_; }

 private:
  /// Of a feature.
  struct Site {
    std::uint64_t wear = 0;  ///< rises with each run that has the feature, and more with each that starts here
    std::shared_ptr<const Checkpoint> checkpoint;
  };
  struct Expedition {
    Run run;
    Bearings bearings;
    std::shared_ptr<const Checkpoint> checkpoint;  ///< the last one on its way
  };

  std::shared_ptr<const Checkpoint> choose_checkpoint();
  Expedition set_out(const Interest& interest);
  /// Files the run under its features. False if it can no longer violate the claim that is aimed at.
  bool record(Expedition& expedition, const Interest& interest);

  std::shared_ptr<const Stack> stack_;
  Setting setting_;
  Random random_;
  Restarts restarts_;
  std::uint64_t work_ = 0;

  // Since the last restart.
  ClaimSet aim_ = 0;
  std::unordered_map<std::uint64_t, std::size_t> index_;
  std::vector<Site> sites_;

  std::optional<Expedition> base_;
  int base_uses_ = 0;
};

}  // namespace tlcv::sim
