#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"
#include "tactics/prover.h"

namespace tlcv::bench {

enum class Proof { Proved, Unproved, Crashed };

struct ProverSetting {
  Effort effort = Effort::Quick;
  bool hints = true;
  std::chrono::milliseconds timeout{2000};  ///< of processor time, for each claim
};

/// Runs the prover in a child process, which is replaced if it overruns its time or dies.
std::vector<Proof> prove_apart(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                               const ProverSetting& setting);

/// What the prover and the simulator each say of a claim.
struct Opinion {
  std::string claim;
  Proof proof = Proof::Unproved;
  bool refuted = false;

  bool is_conflict() const { return proof == Proof::Proved && refuted; }
};

/// Gives every claim to both. After `runs` runs for all, the proved ones get as many again.
std::vector<Opinion> cross_check(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                                 const ProverSetting& setting, std::uint64_t runs, std::uint64_t seed);

struct Tally {
  int claims = 0;
  int proved = 0;
  int refuted = 0;
  std::vector<std::string> conflicts;  ///< each with what it takes to see it again
  std::vector<std::string> crashes;

  void add(const std::vector<Opinion>& opinions, const std::string& origin);
};

/// Cross-checks the claims of the random component with this seed.
void check_random_component(std::uint64_t seed, std::chrono::milliseconds timeout, Tally& tally, Faults faults = {});

/// Whether the cascades of a component are proved to end, which every plain `proved` needs, and whether a search that
/// knows nothing of that finds one that is endless.
Opinion cross_check_cascades(const std::shared_ptr<const Component>& component, std::chrono::milliseconds timeout,
                             std::uint64_t seed);

/// Does that for the component of `random_cascade` with this seed.
void check_random_cascade(std::uint64_t seed, std::chrono::milliseconds timeout, Tally& tally, Faults faults = {});

}  // namespace tlcv::bench
