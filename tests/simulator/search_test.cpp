#include "simulator/fuzz/search.h"

#include <algorithm>
#include <filesystem>

#include "simulator/fuzz/sample.h"
#include "simulator/replay/view.h"
#include "simulator/semantics/stack.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

Execution refutation(const ComponentRef& component, const Claim& claim, const SearchOptions& options = {}) {
  Search search(component, {claim}, options);
  REQUIRE(search.advance({.runs = 300'000}));
  REQUIRE(search.finished());
  return search.findings().claims[0].refutation.value_or(Execution());
}

ExecutionView shrunk_view(const std::string& file, const std::string& claim) {
  const ComponentRef component = from_file(file);
  const Execution shrunk = shrink(component, refutation(component, sim::claim_named(*component, claim)));
  ExecutionView view = view_execution(component, execution_from_json(to_json(shrunk)));
  CHECK(view.violated);
  CHECK(view.broken_properties.empty());
  return view;
}

std::ptrdiff_t count_events(const ExecutionView& view, const std::string& name) {
  return std::count_if(view.events.begin(), view.events.end(),
                       [&](const ShownEvent& event) { return event.name == name; });
}

}  // namespace

TEST_CASE("the printed leader elector fails on one node that does nothing") {
  const ExecutionView view = shrunk_view("faulty/printed_leader_elector.yaml", "eventual_leadership");
  CHECK(view.nodes.size() == 1);
  CHECK(view.loop_start.has_value());
  CHECK(view.gst == 0);
}

TEST_CASE("the printed epoch change fails in a loop") {
  const ExecutionView view = shrunk_view("faulty/printed_epoch_change.yaml", "eventual_leadership");
  CHECK(view.nodes.size() <= 3);
  CHECK(view.loop_start.has_value());
}

TEST_CASE("the printed epoch consensus disagrees after several epochs") {
  const ExecutionView view = shrunk_view("faulty/printed_epoch_consensus.yaml", "orderly_agreement");
  CHECK(view.nodes.size() >= 3);
  CHECK(count_events(view, "epoch") >= 3);
  CHECK(count_events(view, "decide") == 2);
  CHECK(view.events.at(view.violating_event.value_or(0)).name == "decide");
  CHECK(view.types.back() == "V = {v1, v2}");
}

TEST_CASE("faults that take three epochs and a late message are found") {
  for (const std::string change :
       {"`accepted := {}` is dropped",
        "`if current == some((ts, me)) and chosen is some(v):` becomes `if true and chosen is some(v):`",
        "`if current is some((ts, l)) and (ts, l) in asked and some(ts) > promised:` becomes "
        "`if current is some((ts, l)) and (ts, l) in asked and true:`"}) {
    CAPTURE(change);
    const ComponentRef component = mutant_of("examples/epoch_consensus.yaml", change);
    CHECK(view_execution(component, refutation(component, sim::claim_named(*component, "uniform_agreement"))).violated);
  }
}

TEST_CASE("shrinking leaves only what the fault needs") {
  auto component = std::make_shared<Component>(*courier());
  component->lemmas.push_back({.name = "small", .formula = assertion_on(*component, "got(n)@p => n < 3")});
  const Execution shrunk = shrink(component, refutation(component, component->lemmas[0], {.seed = 1, .nodes = 4}));
  CHECK(shrunk.universe.nodes == 1);
  CHECK((shrunk.steps == std::vector{post("n1", "n1", "3"), arrive("n1", "n1", "3")}));
}

TEST_CASE("the search tries all that the semantics allows") {
  const ComponentRef component = courier();
  for (const std::string text :
       {"exists p. correct(p)", "eventually always not post(_, _)@_", "size(Nodes) < 5", "GST > 0", "GST < 9",
        "link.deliver(_, _)@p => not next post(_, _)@p",
        "link.deliver(_, _)@p => next not (got(_)@p and next (post(_, _)@p and next post(_, _)@p))",
        "link.send(q, n)@p and correct(q) ~> link.deliver(p, n)@q", "always not got(9)@_",
        "(post(_, n)@p => not earlier post(_, n)@_) -> (got(n)@q and n > 0 => not earlier got(n)@q)"}) {
    CAPTURE(text);
    refutation(component, {.name = "c", .formula = assertion_on(*component, text)});
  }
  const ComponentRef generic = from_file("examples/perfect_link.yaml");
  refutation(generic, {.name = "c", .formula = assertion_on(*generic, "exists a: M, b: M. a < b")});
}

TEST_CASE("faults that take several fair requests, or a counter that grows for ever, are found") {
  const ComponentRef component = from_text(R"(
interface: {name: Switch, requests: [flip, work(Nat), rest], indications: [done(Nat)]}
component:
  name: Toggle
  implements: Switch
  state: {lit: Bool = false, worked: Nat = 0}
  handlers:
    flip: lit := not lit
    work(k): |
      if lit: emit done(k)
    rest: worked := worked + 1
)");
  for (const std::string text :
       {"(always eventually work(7)@p) and (always eventually flip@p) -> eventually done(7)@p",
        "(forall q. always eventually work(7)@q and always eventually flip@q) and size(Nodes) > 2 -> ever done(7)@_",
        "(always eventually rest@p) and (always eventually flip@p) -> eventually always p.worked < 3",
        "eventually always p.worked < 500 or not always eventually rest@p"}) {
    CAPTURE(text);
    for (const std::uint64_t seed : {0, 1, 2}) {
      CHECK(refutation(component, {.name = "c", .formula = assertion_on(*component, text)}, {.seed = seed}).loop_start);
    }
  }
}

TEST_CASE("a search repeats from its seed, wherever it is interrupted") {
  const ComponentRef component = from_file("faulty/termination_detection_early_ack.yaml");
  const Claim claim = sim::claim_named(*component, "quiescence");
  Search stepwise(component, {claim}, {.seed = 5});
  while (!stepwise.advance({.runs = 3})) CHECK_FALSE(stepwise.advance({.deadline = {}}));
  CHECK((stepwise.findings().claims[0].refutation == refutation(component, claim, {.seed = 5})));
  CHECK((stepwise.findings().claims[0].refutation != refutation(component, claim, {.seed = 6})));
}

TEST_CASE("the stack keeps its properties, and its subcomponents theirs") {
  for (const auto& file : std::filesystem::directory_iterator(TLCV_SOURCE_DIR "/examples")) {
    CAPTURE(file.path().string());
    const ComponentRef component = bench::load_component(file.path());
    Search search(component, sim::claims_of(*component), {});
    CHECK_FALSE(search.advance({.runs = 400}));
    for (const ClaimFinding& finding : search.findings().claims) CHECK(finding.held > 20);
    for (const Trace& trace : sample_traces(component, 6, 0, {.lassos = true, .internal_positions = true})) {
      CHECK(broken_subcomponent_properties(trace).empty());
    }
  }
}

TEST_CASE("sample traces reach a protocol's late phases and its troubles") {
  const ComponentRef component = from_file("examples/epoch_consensus.yaml");
  const std::vector<Trace> traces = sample_traces(component, 40, 0);
  CHECK(traces.size() == 40);
  for (const std::string text :
       {"always not decide(_)@p", "Correct == Nodes", "always not pl.deliver(_, State(_, some(_)))@p",
        "beb.broadcast(Accept(t, _))@p and once beb.broadcast(Accept(u, _))@q => t == u"}) {
    const Assertion assertion(assertion_on(*component, text));
    CHECK_MESSAGE(std::ranges::any_of(
                      traces, [&](const Trace& trace) { return assertion.judge(trace).ruling == Ruling::Violated; }),
                  text);
  }
}

}  // namespace tlcv::simulated
