#include "simulator/values/value_text.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {
namespace {

Trace courier_trace(int gst, const std::vector<Step>& stem, const std::vector<Step>& loop = {}) {
  return replay(courier(), courier_run(gst, stem, loop)).trace;
}

void check_rulings(const Trace& trace, Ruling expected, std::initializer_list<const char*> assertions) {
  for (const std::string text : assertions) {
    CHECK_MESSAGE(judge(trace, assertion_on(trace.component(), text)).ruling == expected, text);
  }
}

/// 5 arrives and 7 is lost.
std::vector<Step> one_of_two() { return {post("n1", "n2", "5"), post("n1", "n2", "7"), arrive("n1", "n2", "5")}; }

}  // namespace

TEST_CASE("a violation names its values and its position") {
  const Trace trace = courier_trace(1, one_of_two(), quiet_round());
  const Judgement judgement = judge(trace, assertion_on(trace.component(), "post(q, n)@p ~> got(n)@q"));
  REQUIRE(judgement.ruling == Ruling::Violated);
  std::map<std::string, std::string> values;
  for (const VariableValue& each : judgement.variables) values[each.name] = to_string(each.value, each.type);
  CHECK((values == std::map<std::string, std::string>{{"n", "7"}, {"p", "n1"}, {"q", "n2"}}));
  CHECK(judgement.position == 3);
}

TEST_CASE("a finite prefix refutes safety and never liveness") {
  const Trace trace = courier_trace(1, one_of_two());
  check_rulings(trace, Ruling::NotJudged,
                {"post(q, n)@p ~> got(n)@q", "got(n)@q <~ post(q, n)@_", "eventually square(_)@p",
                 "post(_, _)@p ~> square(_)@p", "always eventually periodic@p", "on_self always next true"});
  check_rulings(trace, Ruling::Violated,
                {"always not got(_)@p", "always p.seen == {}", "(always not square(_)@_) -> always not got(5)@q"});
  check_rulings(trace, Ruling::Held, {"exists p. eventually got(5)@p", "(always not got(_)@_) -> false"});
}

TEST_CASE("past operators see every turn of a loop") {
  std::vector<Step> loop = quiet_round();
  loop.insert(loop.end(), {post("n1", "n2", "5"), arrive("n1", "n2", "5")});
  const Trace trace = courier_trace(1, one_of_two(), loop);
  check_rulings(trace, Ruling::Held,
                {"eventually (periodic@p and earlier (periodic@p and earlier (periodic@p and earlier periodic@p)))",
                 "always eventually got(5)@_", "eventually always once post(_, 7)@_", "always eventually under link",
                 "link.send(_, _)@p => under link", "post(_, _)@p => next link.send(_, _)@p"});
  check_rulings(trace, Ruling::Violated,
                {"periodic@p => not earlier (periodic@p and earlier periodic@p)", "eventually always not post(_, _)@_",
                 "always eventually post(_, 7)@_"});
}

TEST_CASE("rounds rise for ever on a lasso") {
  const Trace trace = courier_trace(1, {}, quiet_round());
  check_rulings(trace, Ruling::Held,
                {"eventually Round == 40", "eventually always Round > GST + 5", "periodic@p => Round >= GST"});
  check_rulings(trace, Ruling::Violated,
                {"always Round < 30", "always eventually Round == 3", "Round == r => always Round == r"});
  check_rulings(trace, Ruling::NotJudged,
                {"always Round < 1000000", "exists k. always Round <= k", "always eventually Round % 1000 == 999"});
}

TEST_CASE("a quantifier over Nat is judged only where the trace settles it") {
  const Trace trace = courier_trace(1, one_of_two(), quiet_round());
  check_rulings(trace, Ruling::Held,
                {"exists n. always not post(_, n)@_ and n > 7", "p.last >= k => always p.last >= k",
                 "forall a: Nat. exists b: Nat. b > a", "exists k. always p.last + 20 < k"});
  check_rulings(
      trace, Ruling::Violated,
      {"forall n. ever got(n)@_", "exists n. always eventually got(n)@_", "exists a: Nat. forall b: Nat. b <= a",
       "forall a: Nat, b: Nat, c: Nat. not (7 < a and a < b and b < c)", "got(n + 1)@p => n == 5",
       "always p.last * 4294967296 * 4294967296 == 0"});
  check_rulings(
      trace, Ruling::NotJudged,
      {"exists k: Nat. k / 1000 == 3", "forall k: Nat. k * k != 1000000", "exists s: Set<Nat>. size(s) == 99"});
}

TEST_CASE("when all nodes crash, handler runs run out") {
  const Trace trace = courier_trace(1, {post("n1", "n2", "5"), crash("n1"), crash("n2")}, {round()});
  check_rulings(trace, Ruling::Held,
                {"Correct == {}", "on_self post(_, 5)@_", "on_self next false", "eventually on_self false"});
  check_rulings(trace, Ruling::Violated, {"on_self false", "on_self later true", "always eventually self@_"});
}

TEST_CASE("a claim that waits for something needs a lasso") {
  const ComponentRef component = courier();
  const auto needs_lasso = [&](const std::string& text) {
    return Assertion(assertion_on(*component, text)).needs_lasso();
  };
  CHECK(needs_lasso("post(q, n)@p ~> got(n)@q"));
  CHECK(needs_lasso("correct(p) -> ever got(_)@p"));
  CHECK_FALSE(needs_lasso("got(n)@q <~ post(q, n)@_"));
  CHECK_FALSE(needs_lasso("(always not post(_, 1)@_) -> always not got(1)@p"));
}

}  // namespace tlcv::simulated
