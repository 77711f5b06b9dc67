// Ways of writing a protocol that the examples lack.
#include <doctest/doctest.h>

#include <algorithm>

#include "tactics/mining/conjectures.h"
#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

ComponentRef load_idiom(const std::string& name) { return load_component("tests/theorems/idioms/" + name + ".yaml"); }

bool rests_on(const Outcome& outcome, const std::string& part) {
  return std::ranges::any_of(outcome.lemmas,
                             [&](const LemmaReport& lemma) { return lemma.formula.find(part) != std::string::npos; });
}

Outcome prove_property(const ComponentRef& component) {
  Prover prover(component, {});
  return prove_patiently(prover, component->interface.properties.at(0));
}

TEST_CASE("a timer that counts down runs out, unless it can be set again") {
  const ComponentRef timer = load_idiom("timer");
  CHECK(prove_property(timer).proved);
  CHECK(refuted(timer, claims_of(*timer), 200).empty());

  const ComponentRef snoozing = load_edited("tests/theorems/idioms/timer.yaml", "if left == 0:", "if left < 4:");
  const std::vector<Claim> claims = claims_of(*snoozing);
  CHECK(refuted(snoozing, claims, 20000).contains("runs_out"));
  Prover prover(snoozing, {});
  CHECK_FALSE(is_proved_briefly(prover, claim_named(*snoozing, "runs_out")));
}

TEST_CASE("a milestone leaves open a constructor that differs from run to run") {
  const ComponentRef poll = load_idiom("poll");
  const Outcome outcome = prove_over_traces(poll, poll->interface.properties.at(0));
  CHECK(outcome.proved);
  CHECK(rests_on(outcome, "ever emits beb.broadcast(_)@chair"));
  CHECK_FALSE(rests_on(outcome, "some(first)"));
}

TEST_CASE("a guess says when its effect comes if a property does") {
  const Outcome outcome = prove_property(load_idiom("pipeline"));
  CHECK(outcome.proved);
  CHECK(rests_on(outcome, "emits pl.send(q, Pass(r, n, x))@p => eventually emits finished(x)@r"));
}

TEST_CASE("a route has the threshold that a node waits for, and the outline of an indication") {
  const ComponentRef component = load_idiom("receipts");
  const std::vector<Milestone> route = mine_milestones(component, component->interface.properties.at(0).formula, 0);
  for (const char* ending : {"=> eventually (majority(p.receipts[n]))", "or ever (emits filed(_)@p)"}) {
    const auto is_it = [&](const Milestone& each) { return each.text.ends_with(ending); };
    CHECK_MESSAGE(std::ranges::any_of(route, is_it), ending);
  }
}

TEST_CASE("learning from false claims with awkward parts ends with no proof") {
  const ComponentRef component = load_idiom("corners");
  for (const Claim& claim : component->interface.properties) {
    Prover prover(component, {});
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
    CHECK_MESSAGE(!prover.prove(claim, Effort::Full, deadline).proved, claim.name);
  }
}

}  // namespace
}  // namespace tlcv::theorems
