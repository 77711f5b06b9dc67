#include "driver/agenda.h"

#include <doctest/doctest.h>

#include <ostream>

#include "driver/selection.h"
#include "frontend/load.h"
#include "simulator/fuzz/search.h"

namespace tlcv::driver {
namespace {

constexpr int kTrueClaim = 0;
constexpr int kFalseClaim = 1;

/// Plays the workers' part, so that it can do what a sound prover never does.
struct Rehearsal {
  VerifyOptions options{.timeout = Seconds(10)};
  std::shared_ptr<const Component> component =
      Loader().load(TLCV_SOURCE_DIR "/tests/cli/data/counter.yaml").module->component;
  ComponentResult result{.component = component, .claims = claims_of(*component, true)};
  Cache cache{*component, options};
  Agenda agenda{result, options, cache};

  Task expect(Task::Kind kind, int claim = -1) {
    REQUIRE(agenda.has_task());
    Task task = agenda.take_task();
    REQUIRE(task.kind == kind);
    REQUIRE(task.claim == claim);
    return task;
  }

  /// Each quick attempt takes a second. The true claim is proved.
  void pass_quick_attempts(const Outcome& of_false_claim) {
    agenda.finished(expect(Task::Kind::Smoke), {}, Seconds(0));
    agenda.finished(expect(Task::Kind::Quick, kTrueClaim), {.outcome = {.proved = true}}, Seconds(1));
    agenda.finished(expect(Task::Kind::Quick, kFalseClaim), {.outcome = of_false_claim}, Seconds(1));
    agenda.finished(expect(Task::Kind::Audit), {}, Seconds(0));
    CHECK(agenda.past_quick_attempts());
  }

  void refute() {
    agenda.found(smoke_test(component, plain_claims(result.claims)).claims.at(kFalseClaim).refutation.value());
  }
};

TEST_CASE_FIXTURE(Rehearsal, "a claim that is both proved and refuted gets neither verdict, and no proof stands") {
  refute();
  pass_quick_attempts({.proved = true});
  agenda.conclude();
  CHECK(result.claims[kTrueClaim].verdict == Verdict::Unproved);
  CHECK(result.claims[kFalseClaim].verdict == Verdict::Unproved);
  CHECK(result.conflicts.size() == 1);
  CHECK(result.internal_fault);
  CHECK(has_error(result.diagnostics));
}

TEST_CASE_FIXTURE(Rehearsal, "a claim that was given up is asked for again once a proof rests on it") {
  agenda.finished(expect(Task::Kind::Smoke), {}, Seconds(0));
  agenda.failed(expect(Task::Kind::Quick, 0), "time-out", Seconds(10));
  agenda.finished(expect(Task::Kind::Quick, 1), {.outcome = {.proved = true, .lemmas = {{"answers"}}}}, Seconds(1));
  expect(Task::Kind::Quick, 0);
}

TEST_CASE_FIXTURE(Rehearsal, "a time-out keeps the obligation of the quick attempt") {
  pass_quick_attempts({.obligations = {{.rule = "Trans"}}});
  const Task full = expect(Task::Kind::Full, kFalseClaim);
  CHECK(agenda.allowance(full).count() == 9);
  agenda.searched(Seconds(3));
  agenda.failed(full, "time-out", Seconds(9));
  CHECK_FALSE(agenda.needs_search());
  agenda.conclude();
  CHECK(result.claims[kFalseClaim].outcome.reason == "time-out");
  CHECK(result.claims[kFalseClaim].outcome.obligations.at(0).rule == "Trans");
}

TEST_CASE_FIXTURE(Rehearsal, "the search gets the time that the prover leaves") {
  pass_quick_attempts({});
  agenda.finished(expect(Task::Kind::Full, kFalseClaim), {}, Seconds(2));
  agenda.searched(Seconds(6.5));
  CHECK(agenda.needs_search());
  agenda.searched(Seconds(1));
  CHECK_FALSE(agenda.needs_search());
}

TEST_CASE_FIXTURE(Rehearsal, "a refutation takes away the time of a full attempt") {
  pass_quick_attempts({});
  SUBCASE("that is waiting") { refute(); }
  SUBCASE("that is running") {
    const Task full = expect(Task::Kind::Full, kFalseClaim);
    refute();
    CHECK(agenda.allowance(full).count() == 0);
  }
  CHECK_FALSE(agenda.has_task());
  CHECK_FALSE(agenda.needs_search());
}

TEST_CASE("a check that did not finish does not count as passed") {
  const VerifyOptions options;
  const auto component = Loader().load(TLCV_SOURCE_DIR "/tests/inputs/cascade_long_but_finite.yaml").module->component;
  ComponentResult result{.component = component, .claims = claims_of(*component, true)};
  const Cache cache(*component, options);
  Agenda agenda(result, options, cache);
  while (agenda.has_task()) {
    const Task task = agenda.take_task();
    if (task.kind == Task::Kind::Cascades) {
      agenda.failed(task, "the worker was killed", Seconds(0));
    } else {
      agenda.finished(task, {.outcome = {.proved = true}, .out_of_time = task.kind == Task::Kind::Audit}, Seconds(0));
    }
  }
  agenda.conclude();
  CHECK(verdict_text(result.claims.at(0)) == "proved, if the cascade through `e.ping` ends");
  const std::string warnings = render(result.diagnostics);
  CHECK(warnings.find("the check did not finish (the worker was killed)") != std::string::npos);
  CHECK(warnings.find("could not look for contradictory interfaces: time-out") != std::string::npos);
}

TEST_CASE_FIXTURE(Rehearsal, "the time-out bounds every task") {
  options.timeout = Seconds(0.1);
  using enum Task::Kind;
  for (const Task::Kind kind : {Smoke, Cascades, Recheck, Quick, Full, Audit, Vacuity, Lemmas}) {
    CHECK(agenda.allowance({kind, kTrueClaim}).count() <= 0.1);
  }
}

}  // namespace
}  // namespace tlcv::driver
