#include <fmt/format.h>

#include "bench/random_component.h"
#include "logic/print.h"
#include "simulator/monitor/premise.h"
#include "simulator/replay/view.h"
#include "simulator/semantics/stack.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

ComponentRef counter(const std::string& claim) {
  return from_text(fmt::format(R"(
interface:
  name: Counter
  requests: [inc, note(Nat), ask(Nat)]
  indications: [answer(Nat), ring]
  definitions:
    below(a, b): a + 0 < b
component:
  name: C
  implements: Counter
  state: {{x: Nat = 0, last: Option<Nat> = none, timer: Nat = 30, asked: Bool = false}}
  handlers:
    inc: x := x + 1
    note(n): last := some(n)
    ask(n): |
      if n > 3: emit answer(n)
    periodic: |
      if timer > 0: timer := timer - 1
      else: emit ring
  lemmas:
    c: |
      {}
)",
                               claim));
}

ExecutionView shrunk_violation(const std::string& claim, std::uint64_t seed = 0) {
  const ComponentRef component = counter(claim);
  Search search(component, component->lemmas, {.seed = seed});
  REQUIRE(search.advance({.runs = 3000}));
  return view_execution(component, shrink(component, search.findings().claims[0].refutation.value_or(Execution())));
}

/// As `p.x < 1; p.x = 1; at inc, the last of 1`.
std::string summary(const ExecutionView& view) {
  std::string text = view.conjunct + ";";
  for (const ShownBinding& each : view.values) text += fmt::format(" {} = {}", each.name, each.value.text);
  if (view.violated_initially) return text + "; initially";
  if (!view.violating_event) return text;
  const std::string& event = view.events.at(*view.violating_event).text;
  if (view.unanswered) return text + "; unanswered " + event;
  return text + fmt::format("; {}, {} of {}", event, *view.violating_event + 1, view.events.size());
}

}  // namespace

TEST_CASE("a counterexample names the part that fails, marks the step that makes it false, and ends there") {
  const auto check = [](const std::string& claim, const std::string& expected) {
    CHECK_MESSAGE(summary(shrunk_violation(claim)) == expected, claim);
  };
  check("always p.x == 0", "p.x == 0; p.x = 1; inc, 1 of 1");
  check("always p.x' == 0", "p.x' == 0; p.x' = 1; inc, 1 of 1");
  check("always (forall p in Nodes. p.x >= 0 and p.x < 2)", "p.x < 2; p = n1 p.x = 2; inc, 2 of 2");
  check("always below(p.x, 1)", "a + 0 < b; a = 1 b = 1; inc, 1 of 1");
  check("always (p.last is some(k) -> k < 2)", "k < 2; k = 2; note(2), 1 of 1");
  check("ask(_)@p => p.x == 0", "p.x == 0; p.x = 1; ask(0), 2 of 2");
  check("inc@p => not later note(_)@p", "not later note(_)@p;; note(0), 2 of 2");
  check("answer(n)@p <~ note(n)@p", "once note(n)@p;; answer(4), 2 of 2");
  check("always p.x == 2", "p.x == 2; p.x = 0; initially");
  check("size(Nodes) < 6", "; size(Nodes) = 6; initially");
  check("correct(p) -> ask(n)@p ~> answer(n)@p", "eventually answer(n)@p;; unanswered ask(0)");
  check("correct(p) -> eventually always not ring@p", "eventually always not ring@p;");
  check("always p.x * 4294967296 * 4294967296 < 18446744073709551615",
        "p.x * 4294967296 * 4294967296 < 18446744073709551615; p.x = 1; inc, 1 of 1");
}

TEST_CASE("a saved execution is shown up to its violation, or as far as a premise needs") {
  Execution execution{.component = "C", .claim = "c", .gst = 1};
  execution.steps = {request("n1", "inc"), request("n1", "inc"), request("n1", "note", {"0"}), request("n1", "inc")};
  CHECK(summary(view_execution(counter("always p.x < 1"), execution)) == "p.x < 1; p.x = 1; inc, 1 of 1");
  CHECK(summary(view_execution(counter("eventually note(_)@p -> always p.x < 1"), execution)) ==
        "p.x < 1; p.x = 1; inc, 1 of 4");
}

TEST_CASE("of a broken conjunct of safety and one of liveness, the first is shown") {
  for (const std::uint64_t seed : {0, 1, 2}) {
    const ExecutionView view =
        shrunk_violation("(correct(p) -> ask(n)@p ~> answer(n)@p) and (answer(n)@p => n < 20)", seed);
    CHECK_FALSE(view.loop_start);
    CHECK(view.conjunct == "n < 20");
  }
}

TEST_CASE("rounds in which a timer counts down are one stretch") {
  const ExecutionView view = shrunk_violation("always not ring@p");
  REQUIRE(view.stretches.size() == 1);
  CHECK(view.stretches[0].text == "periodic at n1, 30 times; n1.timer goes from 30 to 0");
  CHECK(view.stretches[0].last < view.violating_event);
  CHECK(shrunk_violation("always p.x < 4").stretches.empty());
}

TEST_CASE("any refutation of a random claim can be shown, and is blamed on events that are shown") {
  int refutations = 0;
  int parts = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const ComponentRef component = bench::random_component(seed).component;
    Search search(component, sim::claims_of(*component), {.seed = seed, .statistics = true});
    while (search.findings().runs < 8 && !search.finished()) search.advance({.runs = 1});
    for (const ClaimFinding& finding : search.findings().claims) {
      if (!finding.refutation) continue;
      INFO("component ", seed, ": ", to_string(sim::claim_named(*component, finding.name).formula));
      const ExecutionView view = view_execution(component, *finding.refutation);
      CHECK(view.violated);
      CHECK(view.violating_event.value_or(-1) < std::ssize(view.events));
      CHECK((view.loop_start || !view.unanswered));
      ++refutations;
      parts += view.conjunct.empty() ? 0 : 1;
    }
  }
  CHECK(refutations > 100);
  CHECK(2 * parts > refutations);
}

TEST_CASE("a premise is met where all the left sides come true for the same values") {
  const Execution execution{.component = "C", .gst = 1, .steps = {request("n1", "inc"), request("n1", "ask", {"1"})}};
  const auto met = [&](const std::string& claim) -> std::optional<bool> {
    const ComponentRef component = counter(claim);
    const ExprRef denial = sim::premise_denied(component->lemmas[0].formula);
    if (!denial) return std::nullopt;
    return judge(replay(component, execution).trace, denial).ruling == Ruling::Violated;
  };
  CHECK(met("always p.x < 9") == std::nullopt);
  CHECK(met("ask(n)@p ~> answer(n)@p") == true);
  CHECK(met("answer(n)@p <~ ask(n)@p") == false);
  CHECK(met("n > 1 -> ask(n)@p ~> answer(n)@p") == false);
  CHECK(met("not correct(p) -> inc@p => true") == false);
  CHECK(met("(always not note(_)@p) -> always (p.x == 1 -> p.x > 0)") == true);
  CHECK(met("(ring@p => false) and (inc@p => true)") == true);
}

}  // namespace tlcv::simulated
