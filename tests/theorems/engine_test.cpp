// The engine for safety alone, with no help from the search over traces.
#include <doctest/doctest.h>

#include "tactics/engine/safety.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

/// At the first effort and within a fixed amount of work, so the result does not depend on the machine's speed.
bool is_inferred(const std::string& path, const std::string& name) {
  constexpr std::size_t kBudget = 4'000'000;
  const ComponentRef component = load_component(path);
  Ledger ledger(*component, 0);
  SafetyEngine engine(ledger, component, {.hints = false});
  const Claim claim = claim_named(*component, name);
  engine.prove(ledger.state(claim), 1, kBudget, Deadline::max());
  return ledger.kernel.theorem(claim.formula).has_value();
}

TEST_CASE("a decision that is stored is as good as one that is sent") {
  CHECK(is_inferred("tests/theorems/idioms/stored_decision.yaml", "agreement"));
}

TEST_CASE("a lemma can be about a number that nothing holds") {
  CHECK(is_inferred("tests/theorems/idioms/every_earlier_number.yaml", "no_overrun"));
}

TEST_CASE("a lemma can say that something has happened at every node") {
  CHECK(is_inferred("tests/theorems/idioms/unanimous.yaml", "everyone_agreed"));
}

TEST_CASE("an empty set has no element, and a step is followed to any constructor of a field") {
  CHECK(is_inferred("tests/theorems/idioms/nobody_missing.yaml", "all_caught_up"));
}

TEST_CASE("a lemma can say that the answer to a message is still under way") {
  CHECK(is_inferred("protocols/lock_server_async.yaml", "mutual_exclusion"));
}

TEST_CASE("a lemma can miss an event at a constant node, or one that must come before another") {
  const std::string path = "tests/theorems/idioms/proofreading.yaml";
  CHECK(is_inferred(path, "by_the_author"));
  CHECK(is_inferred(path, "in_order"));

  const ComponentRef component = load_component(path);
  const std::set<std::string> wrong{"by_the_node", "in_reverse"};
  CHECK(refuted(component, claims_of(*component), 2000) == wrong);
  for (const std::string& name : wrong) CHECK_MESSAGE(!is_inferred(path, name), name);
}

TEST_CASE("a lemma about two states is proved at the later one") {
  CHECK(is_inferred("protocols/kafka.yaml", "one_value_per_epoch_and_offset"));
}

}  // namespace
}  // namespace tlcv::theorems
