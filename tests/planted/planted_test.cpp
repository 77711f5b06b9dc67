#include <doctest/doctest.h>

#include "bench/cross_check.h"

namespace tlcv::bench {

// This program is linked with a prover that has one false rule.
TEST_CASE("random components expose a planted rule") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 40 && tally.conflicts.empty(); ++seed) {
    check_random_component(seed, std::chrono::milliseconds(100), tally);
  }
  CHECK_FALSE(tally.conflicts.empty());
}

// Under each, the planted rule is one that holds under `crash`: Round, and NForge.
TEST_CASE("random components expose a rule of the crash model under other faults") {
  for (const Faults faults : {Faults{.recovery = true}, Faults{.byzantine = true}}) {
    Tally tally;
    for (std::uint64_t seed = 0; seed < 40 && tally.conflicts.empty(); ++seed)
      check_random_component(seed, std::chrono::milliseconds(100), tally, faults);
    CHECK_FALSE(tally.conflicts.empty());
  }
}

}  // namespace tlcv::bench
