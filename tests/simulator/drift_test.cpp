#include "simulator/lasso/drift.h"

#include <fmt/format.h>

#include <algorithm>

#include "bench/random_component.h"
#include "logic/print.h"
#include "simulator/fuzz/fuzzer.h"
#include "simulator/replay/transcript.h"
#include "simulator/replay/view.h"
#include "simulator/values/symbolic.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

/// Passes itself a rising number for as long as `guard` holds, and then stops.
std::string rally_text(const std::string& guard, const std::string& link = "PerfectLink") {
  return fmt::format(R"(
import: [perfect_link, stubborn_link]
interface:
  name: Rally
  requests: [serve]
  indications: [hit(Nat), over]
  properties:
    ends: correct(p) -> serve@p ~> over@p
component:
  name: Player
  implements: Rally
  uses: {{l: {}<Nat>}}
  state:
    last: Nat = 0
    slow: Nat = 500
    seen: Set<Nat> = {{}}
    best: Map<Node, Nat> = const(0)
    served: Bool = false
    done: Bool = false
  handlers:
    serve: |
      if not served:
        served := true
        emit l.send(me, 2)
    l.deliver(from, n): |
      if {}:
        last := n
        slow := slow + 1
        seen := seen + {{n}}
        best[from] := n
        emit hit(n)
        emit l.send(me, n + 2)
      else:
        done := true
    periodic: |
      if done:
        emit over
)",
                     link, guard);
}

ComponentRef rally(const std::string& guard, const std::string& link = "PerfectLink") {
  return from_text(rally_text(guard, link));
}

/// One node serves, and the run goes on in good order. Empty unless that leads to a loop that drifts.
std::optional<Execution> endless_rally(const ComponentRef& component) {
  sim::Run run(sim::build_stack(component), {.gst = 0}, sim::Recording::Full);
  run.take({.kind = StepKind::Request, .requests = {{}}});
  if (!run.close_drifting_loop({}) || !run.schedule().drifts) return std::nullopt;
  return sim::to_execution(run.machine().stack(), run.schedule(), "ends");
}

/// The first turn of a loop, as replay checks it, and a machine at its start.
struct Turns {
  Turns(const ComponentRef& component, const Execution& execution)
      : stack(sim::build_stack(component)),
        schedule(sim::to_schedule(*stack, execution)),
        machine(stack, schedule.setting, sim::Recording::Full) {
    const int start = schedule.loop_start.value_or(0);
    sim::Snapshot earlier;
    for (int i = 0; i < start; ++i) {
      if (i == sim::start_of_turn_before(schedule.steps, start)) earlier = machine.snapshot();
      machine.apply(schedule.steps[i]);
    }
    const auto steps = std::span(schedule.steps).subspan(start);
    sim::Machine after = machine;
    for (const sim::Step& step : steps) after.apply(step);
    const auto found =
        sim::establish_drift(stack, schedule.setting, earlier, machine.snapshot(), after.snapshot(), steps);
    REQUIRE(found);
    loop = found.value_or(loop);
  }

  /// Takes the predicted steps of a turn on plain values, as a loop must: each delivery has a send of its own.
  void take(int turn) {
    for (std::size_t i = 0; i < loop.start.states.size(); ++i) {
      REQUIRE((machine.snapshot().states[i] == sim::in_turn(loop.start.states[i], turn)));
    }
    for (const sim::Step& predicted : loop.steps) {
      for (int old = 0; old < (sim::mentions_old(predicted.message) ? turn : 1); ++old) {
        sim::Step step = predicted;
        step.message = sim::in_turn(predicted.message, turn, old);
        REQUIRE(machine.objection(step) == nullptr);
        const sim::Network& network = machine.network();
        if (step.kind == StepKind::Deliver) REQUIRE(network.entries()[network.find(step.envelope())].owed > 0);
        machine.apply(step);
      }
    }
    REQUIRE(machine.objection({StepKind::Round}) == nullptr);
  }

  std::shared_ptr<const sim::Stack> stack;
  sim::Schedule schedule;
  sim::Machine machine;
  sim::DriftingLoop loop;
};

/// All that the judge may rely on in the positions from `first` on.
std::vector<std::uint64_t> steady_part(const Trace& trace, int first, const Drift& drift) {
  std::vector<std::uint64_t> hashes;
  for (const Position& position : std::span(trace.positions()).subspan(first)) {
    std::uint64_t hash = mix_hash(mix_hash(static_cast<int>(position.kind), position.event.port),
                                  position.round - trace.positions()[first].round);
    if (position.kind == PositionKind::Internal) {
      if (hashes.back() != hash) hashes.push_back(hash);
      continue;
    }
    const auto add_event = [&](EventRef event, const Value& arguments) {
      hash = mix_hash(mix_hash(hash, event.port), event.index);
      for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (!drift.arguments.contains({event, i})) hash = mix_hash(hash, arguments[i].hash());
      }
    };
    add_event(position.event, position.arguments);
    for (const Output& output : position.outputs) add_event(output.event, output.arguments);
    for (std::size_t i = 0; i < position.after.size(); ++i) {
      if (!drift.fields.contains(i)) hash = mix_hash(hash, position.after[i].hash());
    }
    hashes.push_back(mix_hash(hash, position.node));
  }
  return hashes;
}

/// Checks so many turns against the prediction. Returns the lasso whose loop is the last of them.
Trace unrolled(const ComponentRef& component, const Execution& execution, int count) {
  Turns turns(component, execution);
  Trace& trace = turns.machine.trace();
  std::vector<std::uint64_t> expected;
  for (int turn = 0; turn < count; ++turn) {
    const int first = trace.size();
    turns.take(turn);
    if (turn == 0) expected = steady_part(trace, first, turns.loop.drift);
    REQUIRE(steady_part(trace, first, turns.loop.drift) == expected);
    trace.ending = {.loop_start = first, .drift = turns.loop.drift};
  }
  return trace;
}

}  // namespace

TEST_CASE("a fault that makes messages go on for ever is refuted") {
  const std::string change = "examples/epoch_change.yaml";
  const std::string broadcast = "examples/uniform_reliable_broadcast.yaml";
  for (const auto& fault :
       std::vector<std::pair<std::string, std::string>>{{change, "`trusted := some(l)` becomes `trusted := some(me)`"},
                                                        {change, "`if trusted != some(l):` becomes `if true:`"},
                                                        {broadcast, "`pending := pending + {x}` is dropped"}}) {
    CAPTURE(fault.second);
    const ComponentRef component = mutant_of(fault.first, fault.second);
    const Execution execution = execution_from_json(to_json(shrink(component, any_refutation(component, 5'000))));
    const ExecutionView view = view_execution(component, execution);
    CHECK(view.violated);
    CHECK(view.drifts);
    CHECK(view.nodes.size() <= 2);
    CHECK(view.broken_properties.empty());
    CHECK(std::ranges::count(view.growing, "beb.pl.sl.sent") == 1);
    unrolled(component, execution, 40);
  }
}

TEST_CASE("a loop that goes on for ever is found, and does as predicted") {
  for (const std::string link : {"Link", "PerfectLink"}) {
    for (const std::string guard :
         {"true", "n > last", "n not in seen", "n != 1001", "1001 not in seen", "n % 2 == 0", "best[me] + 2 == n",
          "n / 2 < slow", "max(n, last) * 3 > n", "(n, 7) > (last, n)"}) {
      INFO(guard, " over ", link);
      const ComponentRef component = rally(guard, link);
      const Execution execution = endless_rally(component).value_or(Execution());
      REQUIRE(execution.drifts);
      CHECK(view_execution(component, execution).violated);
      unrolled(component, execution, 20);
    }
  }
}

TEST_CASE("a loop that stops in a far turn refutes nothing") {
  const Execution endless = endless_rally(rally("true")).value_or(Execution());
  for (const std::string guard : {"n < 50",
                                  "n < 1000",
                                  "n != 1000",
                                  "n < slow",
                                  "1000 not in seen",
                                  "size(seen) < 100",
                                  "best[me] < 90",
                                  "1000 - n > 0",
                                  "n * n != 10000",
                                  "n % 100 != 0",
                                  "n / 100 == 0",
                                  "not (n is 100)",
                                  "min(n, 100) == n",
                                  "max(seen) != some(100)",
                                  "forall k in seen. k < 100",
                                  "not subset({100}, seen)",
                                  "seen & {100} == {}",
                                  "{n} != {100}",
                                  "n + 100 not in {slow}",
                                  "slow + 1 not in seen",
                                  "{100} - seen != {}"}) {
    CAPTURE(guard);
    const ComponentRef component = rally(guard);
    CHECK_FALSE(endless_rally(component));
    // Its first turns are step for step those of the endless one.
    check_mentions(refusal([&] { replay(component, endless); }), "cannot be shown to go on for ever");
  }
  const ComponentRef bounded = rally("n < 1000");
  CHECK_FALSE(Search(bounded, bounded->interface.properties, {}).advance({.runs = 150}));
}

TEST_CASE("old messages must change nothing") {
  // The component itself sees each resend.
  CHECK_FALSE(endless_rally(rally("n > last", "StubbornLink")));
  const auto drifts_with = [](const std::string& on_repeat) {
    const std::string link = R"(
import: [stubborn_link]
interface: {name: PerfectLink<M>, requests: ['send(Node, M)'], indications: ['deliver(Node, M)']}
component:
  name: Filter
  implements: PerfectLink<M>
  uses:
    sl: StubbornLink<(Nat, M)>
    spare: Link<Nat>
  state: {counter: Nat = 0, top: Nat = 0, odd: Bool = false}
  handlers:
    send(to, m): |
      counter := counter + 1
      emit sl.send(to, (counter, m))
    sl.deliver(from, (c, m)): |
      if c > top:
        top := c
        emit deliver(from, m)
      )" + on_repeat + "\n";
    return endless_rally(from_text(rally_text("true"), {.overlays = {{"/nowhere/perfect_link.yaml", link}}}))
        .has_value();
  };
  CHECK(drifts_with(""));
  CHECK_FALSE(drifts_with("elif c + 100 == top:\n        emit deliver(from, m)"));
  CHECK_FALSE(drifts_with("else:\n        odd := not odd"));
  CHECK_FALSE(drifts_with("else:\n        emit spare.send(me, 0)"));
}

TEST_CASE("only a loop that says so may drift") {
  const ComponentRef component = rally("true");
  Execution execution = endless_rally(component).value_or(Execution());
  CHECK((execution_from_json(to_json(execution)) == execution));
  execution.drifts = false;
  CHECK(to_json(execution).find("drifts") == std::string::npos);
  check_mentions(refusal([&] { replay(component, execution); }), "does not come back to its start");
  execution.drifts = true;
  execution.steps.pop_back();
  check_mentions(refusal([&] { replay(component, execution); }), "does not end with a whole round");
  execution.loop_start.reset();
  check_mentions(refusal([&] { replay(component, execution); }), "has no loop");
}

TEST_CASE("a loop that comes back to its start does not drift, whatever it says") {
  const ComponentRef component = rally("true");
  sim::Run run(sim::build_stack(component), {.gst = 0}, sim::Recording::Full);
  run.take({.kind = StepKind::Round});
  run.take({.kind = StepKind::Periodic});
  Execution idle = sim::to_execution(run.machine().stack(), run.schedule(), "");
  idle.loop_start = 0;
  idle.drifts = true;
  CHECK_FALSE(replay(component, idle).trace.ending.drift);
}

TEST_CASE("a turn may add up to 256 elements to a set") {
  const auto drifts_with = [](int growth) {
    std::string added = "n * 1000";
    for (int i = 1; i < growth; ++i) added += fmt::format(", n * 1000 + {}", i);
    std::string text = rally_text("true");
    return endless_rally(from_text(text.replace(text.find("{n}"), 3, "{" + added + "}"))).has_value();
  };
  CHECK(drifts_with(256));
  CHECK_FALSE(drifts_with(257));
}

TEST_CASE("a claim is judged on a drifting loop only where the drift cannot matter") {
  const ComponentRef component = rally("true");
  const Execution execution = endless_rally(component).value_or(Execution());
  const Trace trace = replay(component, execution).trace;
  const auto check = [&](Ruling expected, std::initializer_list<const char*> texts) {
    for (const std::string text : texts)
      CHECK_MESSAGE(judge(trace, assertion_on(*component, text)).ruling == expected, text);
  };
  check(Ruling::Held, {"always eventually hit(_)@p", "eventually always p.served", "ever hit(2)@p",
                       "hit(_)@p => next l.send(p, _)@p", "always eventually emits l.send(p, _)@p"});
  check(Ruling::Violated, {"ever over@p", "eventually always not hit(_)@p", "hit(n)@p => n > 2",
                           "exists n. eventually (hit(n)@p and not later hit(_)@p)", "always Round < 30"});
  check(Ruling::NotJudged, {"ever hit(1000)@p", "hit(n)@p => n < 1000", "ever emits hit(1000)@p", "ever p.last > 1000",
                            "always 1000 not in p.seen'", "exists n. always eventually hit(n)@p",
                            "exists k. always p.last <= k", "hit(n)@p => not later hit(n)@p"});

  // A test on what drifts counts if it comes out the same in all turns.
  check(Ruling::Held,
        {"eventually always p.last >= 2", "eventually always (forall n. hit(n)@p -> n % 2 == 0 and n == p.last)",
         "eventually always p.last in p.seen", "eventually always (forall n. emits hit(n)@p -> n > 1)"});
  check(Ruling::Violated, {"eventually always p.last < 2", "always eventually p.last == 1001",
                           "always eventually exists n. hit(n)@p and n < 2"});
  check(Ruling::NotJudged, {"eventually always p.last < 1000", "forall k. k > 1000 -> always p.last != k",
                            "forall k. k > 1000 -> (hit(n)@p => n != k)", "hit(n)@p => always p.last < n + 100",
                            "hit(n)@p and later hit(m)@p => m < n + 100"});

  // The resends of a round take ever more positions.
  std::string stretch = "true";
  for (int i = 0; i < 30; ++i) stretch = "(under l and next " + stretch + ")";
  const Assertion brief(assertion_on(*component, "always not " + stretch));
  CHECK(brief.judge(trace).ruling == Ruling::NotJudged);
  CHECK(brief.judge(unrolled(component, execution, 20)).ruling == Ruling::Violated);
}

TEST_CASE("drifting loops of random components do as predicted, and rulings on them stand") {
  constexpr std::int64_t kPatience = 100'000;
  int loops = 0;
  int rulings = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const ComponentRef component = bench::random_component(seed).component;
    const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
    sim::Fuzzer fuzzer(stack, {.seed = seed, .nodes = 1 + static_cast<int>(seed % 2)});
    for (int tries = 0; tries < 8; ++tries) {
      sim::Run run = fuzzer.next({.lassos = false});
      const std::vector<sim::Step> requests = sim::last_requests(run.steps());
      run.work_limit = 10'000;
      if (!run.close_drifting_loop(requests) || !run.schedule().drifts) continue;
      ++loops;
      const Execution execution = sim::to_execution(*stack, run.schedule(), "");
      const Trace first = replay(component, execution).trace;
      const Trace later = unrolled(component, execution, 8);
      Trace prefix = later;
      prefix.ending = {};
      for (const Claim& claim : sim::claims_of(*component)) {
        INFO("component ", seed, ": ", to_string(claim.formula));
        const Assertion assertion(claim.formula);
        const Ruling ruling = assertion.judge(first, kPatience).ruling;
        if (ruling == Ruling::NotJudged) continue;
        ++rulings;
        for (const Trace* other : {&later, &std::as_const(prefix)}) {
          const Ruling again = assertion.judge(*other, kPatience).ruling;
          CHECK((again == ruling || again == Ruling::NotJudged));
        }
      }
      break;
    }
  }
  CHECK(loops > 10);
  CHECK(rulings > 200);
}

}  // namespace tlcv::simulated
