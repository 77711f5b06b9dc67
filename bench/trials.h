#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"

// The long measurements of docs/simulation.md. Each prints as it goes, and says whether all was well.

namespace tlcv::bench {

struct TrialOptions {
  std::vector<std::string> files;
  std::uint64_t seed = 0;
  std::uint64_t count = 0;     ///< of runs, seeds or claims
  double search_seconds = 20;  ///< of processor time
  double prove_seconds = 2;    ///< likewise, for each claim
  std::string claim;
  bool cascades = false;  ///< only the random components with cyclic cascades
  Faults faults;          ///< of the random components
};

/// Throws `std::runtime_error` with the diagnostics if the file has no component.
std::shared_ptr<const Component> load_component(const std::string& path);

/// So many runs of each component, none of which may refute a claim.
bool trial_runs(const TrialOptions& options);
/// The time that it takes to refute a claim of each component, under so many seeds.
bool trial_faults(const TrialOptions& options);
/// Every mutant of each component, given to the search and to the prover.
bool trial_mutants(const TrialOptions& options);
/// So many claims on random components.
bool trial_soundness(const TrialOptions& options);

}  // namespace tlcv::bench
