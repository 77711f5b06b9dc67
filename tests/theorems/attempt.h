#pragma once

#include <chrono>

#include "tactics/prover.h"

namespace tlcv::theorems {

/// For a true claim. The deadline is far off, so the result does not depend on the machine's speed.
inline Outcome prove_patiently(Prover& prover, const Claim& claim) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  Outcome quick = prover.prove(claim, Effort::Quick, deadline);
  if (quick.proved) return quick;
  return prover.prove(claim, Effort::Full, deadline);
}

/// For a false claim, on which the search need not end: a short turn at each effort.
inline bool is_proved_briefly(Prover& prover, const Claim& claim) {
  const auto within = [&](Effort effort, int milliseconds) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(milliseconds);
    return prover.prove(claim, effort, deadline).proved;
  };
  return within(Effort::Quick, 200) || within(Effort::Full, 100);
}

}  // namespace tlcv::theorems
