#include <doctest/doctest.h>

#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

/// The component with just that lemma, so that the prover neither leans on the others nor spends time on them.
ComponentRef with_only(const Component& component, const Claim& lemma) {
  auto alone = std::make_shared<Component>(component);
  alone->lemmas = {lemma};
  return alone;
}

ComponentRef load_false_claims(const std::string& path) {
  ComponentRef component = load_component(path);
  REQUIRE_FALSE(component->lemmas.empty());
  const std::vector<Claim> claims = claims_of(*component);
  const std::set<std::string> found = refuted(component, claims, 20000);
  for (const Claim& claim : claims) CHECK_MESSAGE(found.contains(claim.name), claim.name);
  return component;
}

TEST_CASE("the paper's temporal lemmas are proved, and hold on traces") {
  const ComponentRef component = load_component("tests/theorems/temporal_laws.yaml");
  REQUIRE_FALSE(component->lemmas.empty());
  for (const std::string& name : refuted(component, component->lemmas, 20)) FAIL_CHECK(name);
  for (const Claim& lemma : component->lemmas) {
    Prover prover(with_only(*component, lemma), {});
    const Outcome outcome = prove_patiently(prover, lemma);
    CHECK_MESSAGE(outcome.proved, lemma.name, ": ", outcome.reason);
  }
}

TEST_CASE("their misprints and near misses are refuted and not proved") {
  const ComponentRef component = load_false_claims("tests/theorems/temporal_fallacies.yaml");
  for (const Claim& lemma : component->lemmas) {
    Prover prover(with_only(*component, lemma), {});
    CHECK_MESSAGE(!is_proved_briefly(prover, lemma), lemma.name);
  }
}

TEST_CASE("lemmas that lean on each other in a circle prove nothing false") {
  const ComponentRef component = load_false_claims("tests/theorems/circles.yaml");
  Prover prover(component, {});
  for (const Claim& claim : claims_of(*component)) CHECK_MESSAGE(!is_proved_briefly(prover, claim), claim.name);
}

}  // namespace
}  // namespace tlcv::theorems
