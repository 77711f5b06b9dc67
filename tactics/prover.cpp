#include "tactics/prover.h"

#include "tactics/explain/explain.h"
#include "tactics/sanity.h"
#include "tactics/script.h"
#include "tactics/strategy.h"

namespace tlcv {

class Prover::Session {
 public:
  Session(std::shared_ptr<const Component> described, const ProverOptions& chosen)
      : component(std::move(described)),
        options(chosen),
        ledger(*component, options.seed),
        strategy(ledger, component, options) {}

  /// The only way to a proved outcome is through the kernel's theorem.
  std::optional<Outcome> success(const Claim& claim, Deadline deadline) {
    if (!ledger.kernel.theorem(claim.formula)) return std::nullopt;
    Outcome outcome = explain_proof(ledger, claim, options.certificates);
    outcome.script = write_script(ledger, claim);
    outcome.vacuous = is_vacuous(strategy, claim, deadline);
    return outcome;
  }

  std::shared_ptr<const Component> component;
  ProverOptions options;
  Ledger ledger;
  Strategy strategy;
};

Prover::Prover(std::shared_ptr<const Component> component, ProverOptions options)
    : session_(std::make_unique<Session>(std::move(component), options)) {}

Prover::~Prover() = default;

Outcome Prover::prove(const Claim& claim, Effort effort, Deadline deadline) {
  Outcome failure;
  session_->strategy.prove(claim, effort, deadline, failure);
  return session_->success(claim, deadline).value_or(failure);
}

std::optional<Outcome> Prover::recheck(const Claim& claim, const std::string& script, Deadline deadline) {
  std::vector<const Claim*> claims{&claim};
  for (const Claim& property : session_->component->interface.properties) claims.push_back(&property);
  for (const Claim& lemma : session_->component->lemmas) {
    if (session_->options.hints) claims.push_back(&lemma);
  }
  session_->ledger.state(claim);
  run_script(session_->ledger, claims, script, deadline);
  return session_->success(claim, deadline);
}

std::optional<Theorem> Prover::theorem(const Claim& claim) { return session_->ledger.kernel.theorem(claim.formula); }

std::vector<std::string> Prover::contradictory_interfaces(Deadline deadline) {
  return contradictory_properties(session_->ledger, deadline);
}

std::vector<int> Prover::dead_handlers(Deadline deadline) { return unreachable_handlers(session_->ledger, deadline); }

}  // namespace tlcv
