#include "simulator/fuzz/search.h"
#include "simulator/replay/view.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

void check_replay(const Execution& execution, const std::string& expected) {
  check_mentions(refusal([&] { replay(courier(), execution); }), expected);
}

std::string event_texts(const ExecutionView& view) {
  std::string text;
  for (const ShownEvent& event : view.events) text += event.text + " ";
  return text;
}

/// A component over one that answers each request at once.
ComponentRef over_echo(const std::string& handlers) {
  const std::string echo = R"(
interface: {name: Echo, requests: [call(Nat)], indications: [reply(Nat)], properties: {mute: always not reply(_)@p}}
component: {name: Mirror, implements: Echo, handlers: {call(n): emit reply(n)}}
)";
  return from_text(R"(
import: [echo]
interface: {name: Top, requests: [go], indications: [done(Nat)], properties: {idle: always not done(_)@p}}
component:
  name: Caller
  implements: Top
  uses: {e: Echo}
  handlers:
)" + handlers,
                   {.overlays = {{"/nowhere/echo.yaml", echo}}});
}

}  // namespace

TEST_CASE("before GST a link may lose, delay, duplicate and reorder") {
  std::vector<Step> steps{
      post("n1", "n2", "1"), post("n1", "n2", "2"), post("n1", "n2", "3"), round(), tick("n2"), tick("n1")};
  steps.insert(steps.end(), {arrive("n1", "n2", "2"), arrive("n1", "n2", "1"), arrive("n1", "n2", "2")});
  const ExecutionView view = view_execution(courier(), courier_run(1, steps, quiet_round()));
  CHECK(view.events[1].lost_to.empty());
  CHECK(view.events[5].lost_to == std::vector{1});
  CHECK(view.events[10].text == "link.deliver(n1, 1)");
  CHECK(view.events[10].cause == 1);
  CHECK(view.events[10].before[0].value.text == "{2}");
  CHECK(view.events[10].after[0].value.parts.size() == 2);
  CHECK(view.events[10].emits == std::vector<std::string>{"got(1)"});
  CHECK(view.loop_start == 14);
}

TEST_CASE("replay refuses what the semantics does not allow") {
  const Step sent = post("n1", "n2", "9");
  const Step arrives = arrive("n1", "n2", "9");
  check_replay(courier_run(5, {arrives}), "step 0 is not allowed: the message has not been sent");
  check_replay(courier_run(5, {sent, arrive("n2", "n2", "9")}), "has not been sent");
  check_replay(courier_run(5, {sent, arrives, arrive("n2", "n1", "0")}), "sent during this round's deliveries");
  check_replay(courier_run(5, {sent, round(), tick("n2"), arrives}), "after the round's periodic handlers");
  check_replay(courier_run(5, {tick("n1")}), "round 0 has no periodic");
  check_replay(courier_run(5, {round(), tick("n1"), tick("n1")}), "has run its periodic handlers");
  check_replay(courier_run(5, {round(), tick("n1"), round()}), "has not run its periodic handlers");
  check_replay(courier_run(5, {crash("n1"), sent}), "has crashed");
  check_replay(courier_run(0, {sent, round()}), "has not arrived in its round");
  check_replay(courier_run(0, {sent, sent, arrives, round()}), "has not arrived in its round");
  check_replay(courier_run(0, {sent, crash("n1"), round()}), "has not arrived in its round");
  check_replay(courier_run(0, {sent, crash("n2"), round()}), "accepted");
  check_replay(courier_run(0, {sent, arrives, round(), tick("n1"), tick("n2"), round()}),
               "has not arrived in its round");
  check_replay(courier_run(0, {post("n1", "n3", "1")}), "step 0: `n3` is not a value of `Node`");
  check_replay(courier_run(0, {request("n1", "got", {"1"})}), "no request `got`");
  check_replay(courier_run(0, {request("n1", "post", {"n1"})}), "takes 2 arguments");
}

TEST_CASE("replay takes the constants and the choices from the execution, and checks them") {
  const ComponentRef component = from_text(R"(
interface:
  name: Draw
  constants: {top: Nat, steady: Set<Node>}
  requires: {is_high: top > 1, is_steady: 'subset(steady, Correct)'}
  requests: [go]
  indications: [drawn(Nat)]
component:
  name: Dice
  implements: Draw
  handlers:
    go: |
      choose n in 0..top:
        emit drawn(n)
)");
  const auto run = [](const std::string& top, std::vector<int> choices, const std::string& crashed) {
    Execution execution{.component = "Dice", .universe = {2}, .steps = {request("n1", "go"), crash(crashed)}};
    execution.steps[0].choices = std::move(choices);
    execution.constants = {{"top", top}, {"steady", "{n2}"}};
    return execution;
  };
  CHECK(execution_from_json(to_json(run("5", {3}, "n1"))) == run("5", {3}, "n1"));
  check_mentions(event_texts(view_execution(component, run("5", {3}, "n1"))), "drawn(3)");
  const auto check = [&](const Execution& execution, const std::string& expected) {
    check_mentions(refusal([&] { replay(component, execution); }), expected);
  };
  check(run("1", {0}, "n1"), "is_high");
  check(run("5", {3}, "n2"), "is_steady");
  check(run("5", {5}, "n1"), "choices");
  check(run("5", {}, "n1"), "choices");
  Execution bare = run("5", {3}, "n1");
  bare.constants.erase("top");
  check(bare, "`top`");
}

TEST_CASE("a loop must be fair and come back to its start") {
  const auto with = [](std::vector<Step> more) {
    std::vector<Step> loop = quiet_round();
    loop.insert(loop.end(), more.begin(), more.end());
    return loop;
  };
  const std::vector<Step> once{post("n1", "n2", "1"), arrive("n1", "n2", "1")};
  check_replay(courier_run(1, once, with(once)), "accepted");
  check_replay(courier_run(1, {}, with(once)), "does not come back to its start");
  check_replay(courier_run(2, once, quiet_round()), "no earlier than GST");
  check_replay(courier_run(1, once, with({once[1]})), "needs a send of its own");
  check_replay(courier_run(1, once, with({once[0]})), "does not end with a whole round");
  check_replay(courier_run(1, once, with({crash("n1")})), "not in a loop");
  check_replay(courier_run(1, {round()}, {tick("n1"), tick("n2")}), "starts with a round");
  check_replay(courier_run(1, {crash("n1"), crash("n2")}, {round()}), "accepted");
}

TEST_CASE("a number never wraps") {
  const auto squared = [](const std::string& number) {
    return view_execution(courier(), courier_run(0, {request("n1", "square", {number})})).events[0].after[1].value.text;
  };
  CHECK(squared("4294967295") == "18446744065119617025");
  CHECK(squared("4294967296") == "18446744073709551616");
  CHECK(squared("1" + std::string(30, '0')) == "1" + std::string(60, '0'));
  check_replay(courier_run(0, {request("n1", "square", {"1" + std::string(4000, '0')})}), "too large");
  check_replay(courier_run(0, {request("n1", "square", {"1" + std::string(6000, '0')})}), "is not a value of `Nat`");
}

TEST_CASE("the dispatch order decides what runs next in a cascade") {
  const ComponentRef caller =
      over_echo("    go: |\n      emit e.call(1)\n      emit done(2)\n    e.reply(n): emit done(n)\n");
  Execution execution{.component = "Caller", .steps = {request("n1", "go")}};
  CHECK(event_texts(view_execution(caller, execution)) == "go e.call(1) done(2) e.reply(1) done(1) ");
  execution.dispatch = Dispatch::DepthFirst;
  CHECK(event_texts(view_execution(caller, execution)) == "go e.call(1) e.reply(1) done(1) done(2) ");

  execution.dispatch = Dispatch::Fifo;
  execution.steps[0].requests.push_back({"go", {}, 2});
  CHECK(event_texts(view_execution(caller, execution)).starts_with("go e.call(1) done(2) e.reply(1) go done(1) "));

  execution.claim = "idle";
  const ExecutionView view = view_execution(caller, execution);
  CHECK(view.violated);
  CHECK(view.broken_properties == std::vector<std::string>{"e.mute"});
}

TEST_CASE("a cascade is endless only if it repeats, and otherwise is followed or cut off") {
  const auto fate = [](const std::string& on_reply) -> std::string {
    const ComponentRef caller = over_echo("    go: emit e.call(3000)\n    e.reply(n): |\n" + on_reply);
    const Findings findings = smoke_test(caller, {});
    const std::optional<Execution> found = findings.endless_cascade ? findings.endless_cascade : findings.long_cascade;
    if (!found) return "ends";
    const ExecutionView view = view_execution(caller, shrink(caller, *found));
    CHECK(view.cut.has_value());
    CHECK(view.nodes.size() == 1);
    CHECK(view.endless_cascade == findings.endless_cascade.has_value());
    return view.endless_cascade ? "endless" : "long";
  };
  CHECK(fate("      emit e.call((n + 1) % 700)\n") == "endless");
  CHECK(fate("      emit e.call(n + 1)\n") == "long");
  CHECK(fate("      emit e.call(n * n)\n") == "long");
  CHECK(fate("      emit e.call(n)\n      emit e.call(n)\n") == "long");
  CHECK(fate("      if n > 0:\n        emit e.call(n - 1)\n") == "ends");
}

TEST_CASE("a replay gives the states and the queue where a cascade is cut off") {
  const ComponentRef caller =
      over_echo("    go: emit e.call(0)\n    e.reply(n): |\n      emit e.call(n + 1)\n      emit done(n)\n");
  Execution execution{.component = "Caller", .steps = {request("n1", "go")}};
  for (const Dispatch dispatch : {Dispatch::Fifo, Dispatch::DepthFirst}) {
    execution.dispatch = dispatch;
    const Replay run = replay(caller, execution);
    const CascadeCut cut = run.cut.value_or(CascadeCut());
    CHECK_FALSE(run.endless_cascade);
    REQUIRE(cut.states.size() == 2);
    CHECK(cut.states[1].component->name == "Mirror");
    CHECK(cut.events + 1 == run.trace.positions().size());
    // All that was issued has run, or else waits.
    std::size_t issued = 1 + run.trace.occurrences({0, 0}).size();
    for (const Position& position : run.trace.positions()) issued += position.outputs.size();
    CHECK(issued == cut.events + cut.queue.size());
    if (dispatch == Dispatch::DepthFirst) CHECK(cut.queue.back().arguments[0] == Value(0));
  }
  execution.steps.push_back(round());
  check_mentions(refusal([&] { replay(caller, execution); }), "step 1 is not allowed");
}

TEST_CASE("an interface without a component cannot be simulated") {
  const ComponentRef top =
      from_text("import: [bare]\ninterface: {name: Top}\ncomponent: {name: C, implements: Top, uses: {b: Bare}}\n",
                {.overlays = {{"/nowhere/bare.yaml", "interface: {name: Bare}\n"}}});
  check_mentions(why_not_simulable(*top).value_or(""), "`b` uses the interface `Bare`");
  check_mentions(refusal([&] { smoke_test(top, {}); }), "cannot simulate `C`");
  CHECK_FALSE(why_not_simulable(*courier()));
}

TEST_CASE("an execution reads back from its JSON, and nothing else is taken for one") {
  Execution execution =
      courier_run(1, {post("n1", "n2", "1"), arrive("n1", "n2", "1"), crash("n1")}, {round(), tick("n2")});
  execution.steps.back().bottom_up = true;
  const std::string json = to_json(execution);
  CHECK((execution_from_json(json) == execution));
  const auto check_edit = [&](const std::string& from, const std::string& to, const std::string& expected) {
    const std::string edited = std::string(json).replace(json.find(from), from.size(), to);
    check_mentions(refusal([&] { replay(courier(), execution_from_json(edited)); }), expected);
  };
  check_edit(R"("format":1)", R"("format":2)", "has format 2");
  check_edit(R"("gst":1,)", "", "has no `gst`");
  check_edit(R"("gst":1)", R"("gst":1,"gst":2)", "repeats the key `gst`");
  check_edit(R"("gst":1)", R"("gst":-1)", "execution.gst must be a whole number");
  check_edit(R"("gst":1)", R"("gst":1.5)", "execution.gst must be a whole number");
  check_edit(R"("gst":1)", R"("gst":1,"seed":1)", "unknown key `seed`");
  check_edit(R"("gst":1)", R"("gst":)" + std::string(100'000, '['), "nested too deeply");
  check_edit(R"("crash")", R"("pause")", "execution.steps[2].step cannot be `pause`");
  check_edit(R"("nodes":2)", R"("nodes":0)", "from 1 to 64 nodes");
  check_edit(R"("types":{})", R"("types":{"M":1})", "type parameter");
  check_edit(R"("loop_start":3)", R"("loop_start":5)", "the loop has no steps");
  check_edit(R"("Bare")", R"("Other")", "is of `Other`");
  check_edit("{", "", "not JSON");
}

}  // namespace tlcv::simulated
