// Liveness on the proof graph, with no help from the search over traces; ranks that a user gives; and failures.
#include <doctest/doctest.h>

#include <algorithm>

#include "tactics/engine/safety.h"
#include "tactics/output/halt.h"
#include "tactics/progress/ranks.h"
#include "tactics/script.h"
#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {
namespace {

constexpr const char* kTimers = "tests/theorems/idioms/two_timers.yaml";
constexpr const char* kCountdown = "tests/theorems/idioms/countdown.yaml";

/// Within a fixed amount of work, so the result does not depend on the machine's speed.
Outcome pursued(const ComponentRef& component, const std::string& name,
                const Options::Turn& turn = kOptions.pursuits[1]) {
  Ledger ledger(*component, 0);
  SafetyEngine engine(ledger, component, {.hints = false});
  const Claim claim = claim_named(*component, name);
  engine.pursue(ledger.state(claim), turn, Deadline::max());
  Outcome outcome{.proved = ledger.kernel.theorem(claim.formula).has_value()};
  explain_halt(engine, claim, outcome);
  return outcome;
}

bool is_pursued(const std::string& path, const std::string& name) { return pursued(load_component(path), name).proved; }

TEST_CASE("a chain of events is followed through quorums") {
  CHECK(is_pursued("protocols/paxos_combined.yaml", "termination"));
  CHECK(is_pursued("protocols/echo_broadcast.yaml", "correctness"));
}

TEST_CASE("a quorum of nodes that each wait for a quorum is cut into legs") {
  CHECK(is_pursued("protocols/echo_broadcast.yaml", "relay"));
}

TEST_CASE("a leg that some fair run lacks is not relied on") {
  CHECK(is_pursued("protocols/three_phase_commit.yaml", "termination"));
}

TEST_CASE("a guard holds until a run ends it, and the script of that proof is accepted again") {
  const ComponentRef abd = load_component("protocols/abd.yaml");
  const Claim claim = claim_named(*abd, "wait_free");
  Ledger ledger(*abd, 0);
  SafetyEngine(ledger, abd, {.hints = false}).pursue(ledger.state(claim), kOptions.pursuits[1], Deadline::max());
  REQUIRE(ledger.kernel.theorem(claim.formula).has_value());
  const std::string script = write_script(ledger, claim);
  CHECK(script.find("\nforall\t") != std::string::npos);
  CHECK(Prover(abd, {.hints = false}).recheck(claim, script, Deadline::max()).has_value());
}

TEST_CASE("but not where a request can end it") {
  const ComponentRef impatient = load_edited("protocols/abd.yaml", "if phase == Idle:", "if true:");
  const Claim claim = claim_named(*impatient, "wait_free");
  CHECK(refuted(impatient, {claim}, 3000).contains(claim.name));
  CHECK_FALSE(pursued(impatient, claim.name, kOptions.pursuits[0]).proved);
}

TEST_CASE("a chain can start from a correct node in a quorum, and wait in a loop") {
  CHECK(is_pursued("examples/uniform_reliable_broadcast.yaml", "uniform_agreement"));
}

TEST_CASE("an indication with an equal payload does not pass for the one that is owed") {
  CHECK(is_pursued("examples/perfect_link.yaml", "reliable_delivery"));
}

TEST_CASE("a sequence number that a receiver waits for is a rank") {
  CHECK(is_pursued("protocols/fifo_broadcast.yaml", "validity"));
}

TEST_CASE("a timer runs out, downwards or upwards, unless a request can keep setting it back") {
  const ComponentRef timers = load_component(kTimers);
  CHECK(pursued(timers, "rings").proved);
  CHECK(pursued(timers, "gives_up").proved);
  CHECK(refuted(timers, claims_of(*timers), 300).empty());

  const ComponentRef snoozing = load_edited(kTimers, "if not armed:", "if not armed or left < 4:");
  CHECK(refuted(snoozing, claims_of(*snoozing), 20000).contains("rings"));
  CHECK_FALSE(pursued(snoozing, "rings").proved);

  const ComponentRef restarting = load_edited(kTimers, "waiting := true", "waiting := true\n      waited := 0");
  CHECK(refuted(restarting, claims_of(*restarting), 20000).contains("gives_up"));
  CHECK_FALSE(pursued(restarting, "gives_up").proved);
}

TEST_CASE("a failure names the statement that is waited for, with its handler and a model") {
  const Outcome failure =
      pursued(load_edited("protocols/reduce.yaml", "heard := heard + {from}", "heard := {from}"), "termination");
  REQUIRE_FALSE(failure.proved);
  REQUIRE_FALSE(failure.obligations.empty());
  const ObligationReport& report = failure.obligations.front();
  CHECK(report.handler == "net.deliver(from, x)");
  CHECK(report.summary.find("`emit total(sum)`") != std::string::npos);
  CHECK(report.hint.find("`heard`") != std::string::npos);
  REQUIRE(report.model.has_value());
  CHECK(report.model->nodes.size() <= 3);
}

TEST_CASE("a failure names the input that nothing brings") {
  const Outcome failure =
      pursued(load_edited("protocols/reduce.yaml", " and eventually contribute(_)@p", ""), "termination");
  REQUIRE_FALSE(failure.obligations.empty());
  CHECK(failure.obligations.front().summary.find("waits for `contribute`") != std::string::npos);
}

TEST_CASE("a model too large to read is not shown, and still leads the simulator") {
  const ComponentRef timers = load_component(kTimers);
  Ledger ledger(*timers, 0);
  SafetyEngine engine(ledger, timers, {});
  Outcome failure;
  for (const std::size_t nodes : {3, 31})
    failure.obligations.push_back({.model = Scenario{.nodes = std::vector<std::string>(nodes, "n")}});
  explain_halt(engine, claim_named(*timers, "rings"), failure);
  CHECK(failure.obligations[0].model.has_value());
  CHECK_FALSE(failure.obligations[1].model.has_value());
  CHECK(failure.leads.size() == 1);
}

TEST_CASE("a lemma with a lexicographic rank is proved, and so is what follows from it") {
  const ComponentRef countdown = load_component(kCountdown);
  Prover prover(countdown, {});
  const Outcome outcome = prove_patiently(prover, claim_named(*countdown, "rings"));
  CHECK(outcome.proved);
  CHECK(std::ranges::count(outcome.lemmas, "runs_down.falls", &LemmaReport::name) == 1);
}

TEST_CASE("a rank that is refused shows the step that raises it") {
  const ComponentRef countdown = load_edited(kCountdown, "(p.minutes, p.seconds)", "p.seconds");
  Outcome failure;
  explain_rank(*progress::with_rank_lemmas(countdown), {}, claim_named(*countdown, "runs_down"), Deadline::max(),
               failure);
  REQUIRE_FALSE(failure.obligations.empty());
  const ObligationReport& report = failure.obligations.front();
  CHECK(report.handler == "periodic");
  REQUIRE(report.model.has_value());
  const std::vector<NamedValue>& after = report.model->events.at(report.model->step).after;
  CHECK(std::ranges::find(after, "seconds", &NamedValue::name)->value == "59");
}

}  // namespace
}  // namespace tlcv::theorems
