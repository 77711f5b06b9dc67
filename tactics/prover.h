#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"
#include "rules/kernel.h"
#include "tactics/outcome.h"

namespace tlcv {

struct ProverOptions {
  bool hints = true;          ///< false ignores the component's lemmas
  bool certificates = false;  ///< fill `Outcome::certificates` and `ObligationReport::query`
  unsigned seed = 0;
  bool diagnoses = false;  ///< spend the end of a failed attempt at a claim of safety on a report for the user
};

enum class Effort {
  Quick,  ///< a bounded amount of work, enough for most true claims
  Full,   ///< infers lemmas, and goes on until nothing is left to try or the deadline passes
};

/// Proves the claims of one component. It keeps the lemmas that it has proved, so later claims cost less.
/// It runs Z3 in this process and can overrun a deadline, so call it in a worker that can be killed.
class Prover {
 public:
  using Deadline = std::chrono::steady_clock::time_point;

  Prover(std::shared_ptr<const Component> component, ProverOptions options);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// `claim` is a property or a lemma of the component. The lemmas that it needs are proved on the way.
  Outcome prove(const Claim& claim, Effort effort, Deadline deadline);

  /// Offers the lemmas that an earlier proof inferred, in the order of `Outcome::lemmas`. They may be any bytes.
  void recall(const std::vector<std::string>& lemmas);

  /// Has `rules/` check an earlier `Outcome::script`, which may be any bytes. Empty unless it proves this claim.
  std::optional<Outcome> recheck(const Claim& claim, const std::string& script, Deadline deadline);

  /// The kernel's theorem, if the claim has been proved.
  std::optional<Theorem> theorem(const Claim& claim);

  /// Lowered properties (`sl.no_forge`), or else own conditions (`requires.enough`), that together allow no execution;
  /// empty if none are found.
  std::vector<std::string> contradictory_interfaces(Deadline deadline);

  /// Indices of handlers that provably never run.
  std::vector<int> dead_handlers(Deadline deadline);

 private:
  class Session;
  std::unique_ptr<Session> session_;
};

}  // namespace tlcv
