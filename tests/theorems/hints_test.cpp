// Written lemmas that are inductive together give the proof, with no inference.
#include <doctest/doctest.h>

#include <algorithm>

#include "logic/syntax.h"
#include "tactics/engine/safety.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

/// Within a fixed amount of work, so the result does not depend on the machine's speed.
void check_all_follow(const ComponentRef& component, const std::vector<Claim>& claims) {
  constexpr std::size_t kBudget = 12'000'000;
  Ledger ledger(*component, 0);
  SafetyEngine engine(ledger, component, {.hints = true});
  for (const Claim& claim : claims) {
    if (claim.kind == ClaimKind::Possible || is_liveness(*claim.formula)) continue;
    engine.prove(ledger.state(claim), 0, kBudget, Deadline::max());
    CHECK_MESSAGE(ledger.kernel.theorem(claim.formula).has_value(), claim.name);
  }
}

TEST_CASE("the properties of Raft follow from its lemmas, also with those in reverse") {
  auto component = std::make_shared<Component>(*load_component("protocols/raft.yaml"));
  std::vector<Claim>& lemmas = component->lemmas;
  for (std::size_t i = 0; i < lemmas.size() / 2; ++i) std::swap(lemmas[i].span, lemmas[lemmas.size() - 1 - i].span);
  std::ranges::reverse(lemmas);
  check_all_follow(component, component->interface.properties);
}

TEST_CASE("so do those of Raft under recovery") {
  const ComponentRef component = load_component("protocols/raft_recovery.yaml");
  check_all_follow(component, claims_of(*component));
}

TEST_CASE("and so does the agreement of Tendermint, among Byzantine nodes") {
  const ComponentRef component = load_component("protocols/tendermint.yaml");
  check_all_follow(component, claims_of(*component));
}

}  // namespace
}  // namespace tlcv::theorems
