// Executions with recoveries and forged messages.
#include "simulator/replay/shrink.h"
#include "simulator/replay/view.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

/// `low` announces each recovery, and has a field to lose.
ComponentRef fragile(const std::string& faults) {
  const std::string low = R"(
interface: {name: Low, faults: [recovery, byzantine], requests: [touch], indications: [woke]}
component:
  name: Lower
  implements: Low
  state: {touched: Bool = false}
  handlers: {touch: touched := true, recover: emit woke}
)";
  return from_text(R"(
import: [low]
interface:
  name: Fragile
  faults: )" + faults + R"(
  requests: ['post(Node, Nat)']
  indications: [back(Nat), got(Nat)]
component:
  name: Bare
  implements: Fragile
  uses: {link: Link<Nat>, low: Low}
  state: {last: Nat = 0}
  durable: {kept: Nat = 0}
  handlers:
    post(to, n): |
      last := n
      kept := n
      emit link.send(to, n)
      emit low.touch
    link.deliver(from, n): emit got(n)
    recover: emit back(kept + last)
)",
                   {.overlays = {{"/nowhere/low.yaml", low}}});
}

Step recover(const std::string& node) { return {StepKind::Recover, node}; }

Execution with_liar(Execution execution) {
  execution.byzantine = {"n2"};
  return execution;
}

void check_under(const std::string& faults, const Execution& execution, const std::string& expected) {
  CHECK(execution_from_json(to_json(execution)) == execution);
  check_mentions(refusal([&] { replay(fragile(faults), execution); }), expected);
}

TEST_CASE("a node recovers only from a crash, before GST, and where the interface allows it") {
  check_under("recovery", courier_run(1, {crash("n1"), recover("n1"), crash("n1"), recover("n1")}), "accepted");
  check_under("crash", courier_run(1, {crash("n1"), recover("n1")}), "does not have `faults: recovery`");
  check_under("recovery", courier_run(1, {recover("n1")}), "is not down");
  check_under("recovery", courier_run(0, {crash("n1")}), "GST comes after");
  check_under("recovery", courier_run(1, {crash("n1"), round(), recover("n1")}), "GST comes after");
  check_under("recovery", courier_run(1, {crash("n1"), post("n1", "n2", "1")}), "has crashed");
}

TEST_CASE("where nodes recover, they may miss the rounds before GST and no others") {
  check_under("recovery", courier_run(2, {round(), round()}), "accepted");
  check_under("recovery", courier_run(1, {round(), round()}), "has not run its periodic handlers");
  check_under("byzantine", courier_run(2, {round(), round()}), "has not run its periodic handlers");
  check_under("recovery", courier_run(2, {post("n1", "n2", "1"), round(), arrive("n1", "n2", "1"), tick("n1")}),
              "before the round's deliveries");
}

TEST_CASE("a recovery resets the whole stack, queues the lowest outputs first, and shows what it loses") {
  const ComponentRef component = fragile("recovery");
  const Execution execution =
      courier_run(1, {post("n1", "n1", "7"), crash("n1"), recover("n1"), arrive("n1", "n1", "7"), crash("n2")});
  const ExecutionView view = view_execution(component, execution);
  std::string texts;
  for (const ShownEvent& event : std::span(view.events).subspan(3)) texts += event.text + " ";
  CHECK(texts == "crash recovers low.woke back(7) link.deliver(n1, 7) got(7) crash ");
  std::string lost;
  for (const ShownBinding& field : view.events.at(4).lost) lost += field.name + "=" + field.value.text + " ";
  CHECK(lost == "last=7 low.touched=true ");
  CHECK(view.crashed == std::vector<std::string>{"n2"});
  const ExprRef claim =
      assertion_on(*component, "eventually (recovers@p and up(p) and p.last == 7 and under low) <-> correct(p)");
  CHECK(judge(replay(component, courier_run(1, execution.steps, {round(), tick("n1")})).trace, claim).ruling ==
        Ruling::Held);
}

TEST_CASE("only a Byzantine node's messages need no send, and it has no events") {
  const Step lie = arrive("n2", "n1", "5");
  check_under("byzantine", with_liar(courier_run(0, {lie, lie}, {round(), tick("n1"), lie})), "accepted");
  check_under("byzantine", courier_run(0, {lie}), "has not been sent");
  check_under("byzantine", with_liar(courier_run(0, {arrive("n1", "n1", "5")})), "has not been sent");
  check_under("byzantine", with_liar(courier_run(0, {round(), lie})), "after the round's periodic handlers");
  check_under("byzantine", with_liar(courier_run(0, {post("n2", "n1", "5")})), "is Byzantine");
  check_under("[recovery, byzantine]", with_liar(courier_run(1, {recover("n2")})), "is Byzantine");
  check_under("recovery", with_liar(courier_run(0, {})), "does not have `faults: byzantine`");
  const ExecutionView view = view_execution(fragile("byzantine"), with_liar(courier_run(0, {lie})));
  CHECK(view.events.at(0).forged_by == 1);
  CHECK(view.events.at(1).forged_by == -1);
  CHECK((view.byzantine == std::vector<std::string>{"n2"} && view.crashed.empty()));
}

TEST_CASE("shrinking leaves just the faults that a refutation needs") {
  const auto shrunk = [](const std::string& path) {
    const ComponentRef component = from_file(path);
    return shrink(component, any_refutation(component, 20000), std::chrono::steady_clock::time_point::max());
  };
  const Execution amnesia = shrunk("faulty/paxos_recovery_forgets_promise.yaml");
  CHECK(std::ranges::count(amnesia.steps, StepKind::Recover, &Step::kind) == 1);
  const Execution lies = shrunk("faulty/byzantine_broadcast_few_echoes.yaml");
  CHECK(lies.byzantine.size() == 1);
}

}  // namespace
}  // namespace tlcv::simulated
