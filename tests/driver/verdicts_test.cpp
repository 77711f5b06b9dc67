#include "driver/verdicts.h"

#include <doctest/doctest.h>

#include <ostream>

#include "driver/selection.h"
#include "frontend/load.h"
#include "simulator/fuzz/search.h"

namespace tlcv::driver {
namespace {

/// A run under `--deep`, with proofs that are made up: the parent's cites the subcomponent's first property.
struct MadeUpRun {
  MadeUpRun() {
    for (ClaimResult& claim : below.claims) claim.outcome = {.proved = true};
    above.claims.at(0).outcome = {.proved = true, .lemmas = {{.name = "step", .uses = {"c.f_confirms"}}}};
  }

  void conclude(const Grounds& of_subcomponent = {}) {
    give_verdicts(below, of_subcomponent);
    give_verdicts(above, {});
    add_verdicts_of_subcomponents(run, 1);
  }

  RunResult run =
      select_claims({Loader().load(TLCV_SOURCE_DIR "/tests/inputs/subcomponent_at_fault.yaml").module}, {.deep = true});
  ComponentResult& below = run.components.at(0);
  ComponentResult& above = run.components.at(1);
};

TEST_CASE_FIXTURE(MadeUpRun, "a claim assumes what the properties that it cites assume") {
  SUBCASE("rounds") {
    below.claims.at(0).outcome.uses = {"GST"};
    conclude();
    CHECK(above.claims[0].assumes == std::vector<std::string>{"rounds"});
  }
  SUBCASE("cascades") {
    conclude({.open_cascade = OpenCascade{"e.ping"}});
    CHECK(above.claims[0].assumes == std::vector<std::string>{"cascades"});
    CHECK(above.claims[0].open_cascade == "c.e.ping");
  }
  SUBCASE("and nothing of the others") {
    below.claims.at(1).outcome.uses = {"Round"};
    conclude();
    CHECK(above.claims[0].assumes.empty());
  }
}

TEST_CASE_FIXTURE(MadeUpRun,
                  "an execution against a proof is tlcv's fault only if what the proof cites is proved too") {
  const Execution execution = smoke_test(above.component, plain_claims(above.claims)).claims.at(0).refutation.value();
  above.claims[0].counterexample = {execution, view_execution(above.component, execution)};
  SUBCASE("it is") {
    conclude();
    CHECK(above.internal_fault);
    CHECK(above.claims[0].verdict == Verdict::Unproved);
  }
  SUBCASE("it is not") {
    below.claims.at(0).outcome = {};
    conclude();
    CHECK_FALSE(above.internal_fault);
    CHECK(above.subcomponent_faults.size() == 1);
  }
}

}  // namespace
}  // namespace tlcv::driver
