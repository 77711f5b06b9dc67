// Fault models, and the ranks of lemmas.
#include "logic/syntax.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

/// A counter, with more lines for its interface and for its component.
std::string counter(const std::string& interface, const std::string& component) {
  return "import: [perfect_link, logged_link, authenticated_link]\ninterface:\n  name: Counter\n  requests: [add]\n" +
         replaced("\n" + interface, "\n", "\n  ") + "\ncomponent:\n  name: Plain\n  implements: Counter" +
         replaced("\n" + component, "\n", "\n  ") + "\n";
}

constexpr const char* kFields = "state: {n: Nat = 1, fixed: Nat = 2}\ndurable: {kept: Nat = 0}\n";

TEST_CASE("a recovery is a handler that resets the state first, also where none is written") {
  const auto recovery_of = [](const std::string& handlers) {
    const auto module = accepted(load(counter("faults: recovery", kFields + handlers)));
    const Handler& handler = module->component->handlers.back();
    CHECK(handler.event == recovery_event(module->component->interface));
    return to_string(*module->component, handler.body);
  };
  CHECK(recovery_of("handlers: {add: n := kept}") == "n := 1\n");
  CHECK(recovery_of("handlers: {recover: kept := n, add: n := kept}") == "n := 1\nkept := n\n");
}

TEST_CASE("a component uses only what promises as much as it does") {
  const auto refusal = [](const std::string& faults, const std::string& used) {
    return Refusal{counter("faults: " + faults, "uses:\n  net: $" + used + "<Nat>"),
                   "promises its properties only under"};
  };
  check_refusals(as_file, {refusal("recovery", "PerfectLink"), refusal("byzantine", "PerfectLink"),
                           refusal("byzantine", "LoggedLink"), refusal("recovery", "AuthenticatedLink"),
                           refusal("[recovery, byzantine]", "LoggedLink")});
  accepted(load(counter("faults: crash", "uses: {a: LoggedLink<Nat>, b: AuthenticatedLink<Nat>}")));
  accepted(load(counter("faults: [byzantine, recovery]", "uses: {a: Link<Nat>, b: LoggedStubbornLink<Nat>}")));
}

TEST_CASE("what is wrong about faults is refused in its place") {
  const std::string both = "faults: [recovery, byzantine]";
  check_refusals(
      as_file,
      {{counter("faults: $recovry", ""), "did you mean `recovery`"},
       {counter("faults: $omission", ""), "there are `crash`, `recovery` and `byzantine`"},
       {counter("faults: [recovery, $recovery]", ""), "named twice"},
       {counter("faults: [recovery, $crash]", ""), "every fault model includes `crash`"},
       {counter("$faults: []", ""), "is empty"},
       {counter(both + "\nproperties: {a: always $up(p)}", ""), "cannot stand in an interface"},
       {counter(both + "\nrequires: {a: not $recovers@p}", ""), "cannot speak of events or of time"},
       {counter(both, "state: {n: Nat = 0}\ndurable: {$n: Nat = 0}"), "declared twice"},
       {counter(both, "state: {n: Nat = size($Byzantine)}"), "only in a property or a lemma"},
       {counter(both, "state: {b: Bool = true}\nhandlers: {add: b := $honest(me)}"), "only in a property or a lemma"},
       {counter(both, "handlers:\n  $recovers:"), "is called `recover`"},
       {counter(both, "handlers:\n  $recover(x):"), "takes no arguments"},
       {counter(both, "handlers:\n  recover:\n  $recover():"), "only one"},
       {counter(both, "handlers: {add: emit $recovers}"), "no handler can emit a recovery"}});
}

TEST_CASE("outside the model, `durable` and `recover` have no effect and a warning") {
  const LoadResult result = load(counter("", kFields + std::string("handlers: {recover: n := 0}")));
  CHECK(accepted(result)->component->handlers.empty());
  CHECK(result.diagnostics.size() == 2);
  for (const std::string text :
       {"always not recovers@p", "Byzantine == {} and honest(p)", "correct(p) -> always up(p)"})
    CHECK(to_string(assertion(text)) == text);
}

TEST_CASE("the words of faults are not reserved") {
  for (const std::string faults : {"crash", "[recovery, byzantine]"}) {
    const LoadResult result = load(R"(
types: {Mode: [Benign, Byzantine]}
functions: {up(n): n + 1}
interface:
  name: Own
  faults: )" + faults + R"(
  requests: [recover, recovers(Mode)]
  definitions: {honest(p): always not recovers(Byzantine)@p}
  properties: {own: honest(p) or up(1) == 2}
component:
  name: Plain
  implements: Own
  state: {durable: Nat = 0}
  handlers: {recover: durable := up(durable)}
)");
    const Component& component = *accepted(result)->component;
    CHECK(result.diagnostics.empty());
    CHECK(component.handlers.at(0).event == EventRef{EventRef::kOwn, 0});
    CHECK(component.handlers.size() == (faults == "crash" ? 1 : 2));
    CHECK_FALSE(contains(*component.interface.properties.at(0).formula, [](const Expr& part) {
      return part.op == Op::IsHonest || part.op == Op::ByzantineSet || part.op == Op::Up || part.op == Op::Recovers;
    }));
  }
}

std::string ranked(const std::string& rank, const std::string& claim = "p.n == k and q in p.s ~> add@p") {
  return counter("",
                 "state: {n: Nat = 1, s: Set<Node> = Nodes, b: Bool = true}\nfunctions: {twice(x): x + x + n}\n"
                 "lemmas:\n  ends:\n    claim: " +
                     claim + "\n    " + rank);
}

TEST_CASE("a rank is a list of numbers, nodes and sets over the variables of its claim") {
  const auto parts = [](const std::string& rank) {
    std::string text;
    const auto module = accepted(load(ranked("decreases: " + rank)));
    for (const ExprRef& part : module->component->lemmas.at(0).decreases) text += to_string(part) + "; ";
    return text;
  };
  CHECK(parts("p.n") == "p.n; ");
  CHECK(parts("(k, q, p.s - {q})") == "k; q; p.s - {q}; ");
  CHECK(parts("p.twice(k)") == "k + k + p.n; ");
  check_refusals(as_file, {{ranked("decreases: (k, $p.b)"), "of type `Bool`"},
                           {ranked("decreases: $j + 1"), "no variable of the claim"},
                           {ranked("decreases: (k, $eventually p.b)"), "makes an assertion"},
                           {ranked("$decreases: k", "p.n == k => always p.n == k"), "only a claim of liveness"}});
}

}  // namespace
}  // namespace tlcv::testing
