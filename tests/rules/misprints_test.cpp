// The evidence for docs/differences.md.
#include "simulator/fuzz/search.h"
#include "simulator/replay/replay.h"
#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

std::vector<Claim> lemmas_called(const Component& component, const std::string& prefix) {
  std::vector<Claim> lemmas = component.lemmas;
  std::erase_if(lemmas, [&](const Claim& lemma) { return !lemma.name.starts_with(prefix); });
  REQUIRE_FALSE(lemmas.empty());
  return lemmas;
}

TEST_CASE("each printed form is violated by a trace") {
  const ComponentRef witness = load_component("tests/rules/misprints.yaml");
  const std::vector<Claim> printed = lemmas_called(*witness, "printed_");
  const std::set<std::string> found = refuted(witness, printed, 5000);
  for (const Claim& lemma : printed) CHECK_MESSAGE(found.contains(lemma.name), lemma.name);
}

TEST_CASE("each corrected form holds on traces and is proved") {
  const ComponentRef witness = load_component("tests/rules/misprints.yaml");
  const std::vector<Trace> traces = full_traces(witness, 60);
  Prover prover(witness, {.hints = false});
  for (const char* prefix : {"corrected_", "empty_", "fifo_"}) {
    for (const Claim& lemma : lemmas_called(*witness, prefix)) {
      const Tally tally(Assertion(lemma.formula), traces);
      CHECK_MESSAGE((tally.violated == 0 && tally.held > 0), lemma.name);
      CHECK_MESSAGE(prove_patiently(prover, lemma).proved, lemma.name);
    }
  }
}

TEST_CASE("the order of outputs fails under the paper's depth-first dispatch") {
  const ComponentRef witness = load_component("tests/rules/misprints.yaml");
  Search search(witness, lemmas_called(*witness, "fifo_"), {.dispatch = Dispatch::DepthFirst});
  while (!search.finished() && search.findings().runs < 5000) search.advance({.runs = 100});
  for (const ClaimFinding& finding : search.findings().claims)
    CHECK_MESSAGE(finding.refutation.has_value(), finding.name);
}

TEST_CASE("the property that the printed lowering breaks holds of the subcomponent") {
  const ComponentRef echo = load_component("tests/rules/echo.yaml");
  const Tally tally(Assertion(claim_named(*echo, "prompt").formula), full_traces(echo, 20));
  CHECK(tally.violated == 0);
  CHECK(tally.held > 0);
}

TEST_CASE("a client that waits for each cascade hides what a parent can do") {
  const ComponentRef echo = load_component("tests/rules/echo.yaml");
  const auto ruling = [&](const std::vector<Execution::Step>& steps) {
    const Replay run = replay(echo, {.component = echo->name, .steps = steps});
    return judge(run.trace, claim_named(*echo, "one_at_a_time").formula).ruling;
  };
  const Execution::Step once{.kind = StepKind::Request, .node = "n1", .requests = {{"ask"}}};
  const Execution::Step twice{.kind = StepKind::Request, .node = "n1", .requests = {{"ask"}, {"ask"}}};
  CHECK(ruling({once, once}) != Ruling::Violated);
  CHECK(ruling({twice}) == Ruling::Violated);
}

TEST_CASE("eventual leadership needs a correct node") {
  for (const char* file : {"examples/leader_elector.yaml", "examples/epoch_change.yaml"}) {
    const ComponentRef component = load_component(file);
    Claim claim = claim_named(*component, "eventual_leadership");
    REQUIRE(claim.formula->op == Op::Implies);
    claim.formula = claim.formula->args[1];
    CHECK_MESSAGE(refuted(component, {claim}, 5000).contains(claim.name), file);
  }
}

}  // namespace
}  // namespace tlcv::theorems
