#include <doctest/doctest.h>

#include <set>

#include "bench/cross_check.h"
#include "bench/mutants.h"
#include "bench/random_component.h"
#include "bench/trials.h"
#include "simulator/semantics/stack.h"

namespace tlcv::bench {
namespace {

constexpr std::chrono::milliseconds kQuickTimeout{100};

void check_no_faults(const Tally& tally) {
  for (const std::string& conflict : tally.conflicts) FAIL_CHECK("both proved and refuted: ", conflict);
  for (const std::string& crash : tally.crashes) FAIL_CHECK("the prover crashed on ", crash);
  CHECK(tally.proved > 0);
  CHECK(tally.refuted * 5 > tally.claims);
}

void add_operators(const ExprRef& expr, std::set<Op>& seen) {
  if (!expr) return;
  seen.insert(expr->op);
  for (const ExprRef& operand : expr->args) add_operators(operand, seen);
}

void add_operators(const sim::Term& term, std::set<Op>& seen) {
  seen.insert(term.op);
  for (const sim::Term& operand : term.args) add_operators(operand, seen);
}

void add_operators(const std::vector<sim::Instruction>& block, std::set<Op>& seen) {
  for (const sim::Instruction& instruction : block) {
    for (const sim::Term& term : instruction.terms) add_operators(term, seen);
    add_operators(instruction.body, seen);
  }
}

}  // namespace

TEST_CASE("no random claim is both proved and refuted") {
  Tally tally;
  // In component 223, a quantifier loses its variable when its body is simplified. In 458, one has the kind of an event
  // as a parameter.
  for (const std::uint64_t seed : {0, 1, 2, 3, 4, 223, 458}) check_random_component(seed, kQuickTimeout, tally);
  check_no_faults(tally);
}

TEST_CASE("nor under other faults") {
  for (const Faults faults : {Faults{true, false}, Faults{false, true}, Faults{true, true}}) {
    Tally tally;
    for (const std::uint64_t seed : {0, 2}) {
      check_random_component(seed, kQuickTimeout, tally, faults);
      check_random_cascade(seed, kQuickTimeout, tally, faults);
    }
    check_no_faults(tally);
  }
}

TEST_CASE("no random component has both a plain proof and an endless cascade") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 12; ++seed) check_random_cascade(seed, std::chrono::milliseconds(400), tally);
  check_no_faults(tally);
}

TEST_CASE("a proof that cascades end would be a conflict where one does not") {
  Opinion opinion = cross_check_cascades(load_component(TLCV_SOURCE_DIR "/tests/inputs/cascade_on_a_full_set.yaml"),
                                         kQuickTimeout, 0);
  REQUIRE(opinion.refuted);
  CHECK(opinion.proof == Proof::Unproved);
  opinion.proof = Proof::Proved;
  Tally tally;
  tally.add({opinion}, "a faulty prover");
  CHECK(tally.conflicts.size() == 1);
}

TEST_CASE("no property of a mutant is both proved and refuted") {
  Tally tally;

  for (const Mutant& mutant : mutants_of(*load_component(TLCV_SOURCE_DIR "/examples/perfect_link.yaml"))) {
    const std::vector<Claim>& properties = mutant.component->interface.properties;
    tally.add(cross_check(mutant.component, properties, {.timeout = kQuickTimeout}, 100, 0), mutant.change);
  }
  check_no_faults(tally);
}

TEST_CASE("mutants hold each sort of fault") {
  std::set<std::string> changes;
  for (const Mutant& mutant : mutants_of(*load_component(TLCV_SOURCE_DIR "/examples/epoch_consensus.yaml"))) {
    CHECK_NOTHROW(sim::build_stack(mutant.component));
    changes.insert(mutant.change);
  }
  CHECK(changes.contains("`accepted := {}` is dropped"));
  CHECK(changes.contains("`if majority(accepted):` becomes `if size(accepted) >= 1:`"));
  CHECK(changes.contains("`if some(ts) >= promised:` becomes `if true:`"));
  CHECK(changes.contains("`if some(ts) >= promised:` becomes `if some(ts) > promised:`"));
  CHECK(changes.contains("`if not decided:` becomes `if decided:`"));
  CHECK(changes.contains("`chosen := some(v)` becomes `chosen := some(mine)`"));
}

TEST_CASE("random components use the whole language") {
  std::set<Op> seen;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    const std::shared_ptr<const Component> component = random_component(seed, {seed % 5 == 3, seed % 5 == 4}).component;
    for (const Claim& claim : sim::claims_of(*component)) add_operators(claim.formula, seen);
    const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
    for (const sim::Program::Handler& handler : stack->units[0].program.handlers) add_operators(handler.body, seen);
  }
  for (int op = 0; op <= static_cast<int>(Op::PrecededBy); ++op) CHECK_MESSAGE(seen.contains(static_cast<Op>(op)), op);
}

}  // namespace tlcv::bench
