// Written lemmas that are inductive together give the proof, with no inference.
#include <doctest/doctest.h>

#include <algorithm>

#include "logic/syntax.h"
#include "tactics/engine/safety.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

/// A fixed amount of work, so that no result depends on the machine's speed.
constexpr std::size_t kBudget = 12'000'000;

void check_all_follow(const ComponentRef& component, const std::vector<Claim>& claims) {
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

TEST_CASE("a lemma counts as used once a proof by clauses rests on it") {
  const ComponentRef component = load_component("library/total_order_broadcast.yaml");
  Ledger ledger(*component, 0);
  SafetyEngine engine(ledger, component, {.hints = true});
  const std::vector<const Conjunct*> goal = ledger.state(claim_named(*component, "past_batches_are_done"));
  REQUIRE(engine.prove(goal, 0, kBudget, Deadline::max()) == SafetyEngine::Result::Proved);
  CHECK(ledger.is_cited(ledger.state(claim_named(*component, "decided")).front()));
  CHECK_FALSE(ledger.is_cited(ledger.state(claim_named(*component, "same_done")).front()));
}

}  // namespace
}  // namespace tlcv::theorems
