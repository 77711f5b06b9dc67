#pragma once

#include <chrono>

#include "tactics/output/explain.h"
#include "tactics/prover.h"
#include "tactics/strategy.h"

namespace tlcv::theorems {

/// For a true claim. The deadline is far off, so the result does not depend on the machine's speed.
inline Outcome prove_patiently(Prover& prover, const Claim& claim) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  Outcome quick = prover.prove(claim, Effort::Quick, deadline);
  if (quick.proved) return quick;
  return prover.prove(claim, Effort::Full, deadline);
}

/// By the search over traces alone, with no hints.
inline Outcome prove_over_traces(const std::shared_ptr<const Component>& component, const Claim& claim) {
  Ledger ledger(*component, 0);
  Strategy strategy(ledger, component, {.hints = false});
  for (int port = 0; port < std::ssize(component->uses); ++port) ledger.kernel.admit(port);
  const bool is_proved =
      strategy.prove(claim, Effort::Full, std::chrono::steady_clock::now() + std::chrono::minutes(2));
  return is_proved ? explain_proof(ledger, claim, false) : Outcome{};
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
