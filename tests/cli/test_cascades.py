"""Cascades that are proved to end, that are shown not to, and that stay open."""
import json
import textwrap
import unittest

from support import Case, claims

# `Echo` answers at once. `Relay` does so through an `Echo` of its own, and wraps what it passes on.
ECHO = """
interface:
  name: Echo<M>
  requests: [ping(M)]
  indications: [pong(M)]
component:
  name: Mirror
  implements: Echo<M>
  handlers:
    ping(m): emit pong(m)
"""
RELAY = """
import: [echo]
interface:
  name: Relay<M>
  requests: [ping(M)]
  indications: [pong(M)]
component:
  name: Wrapper
  implements: Relay<M>
  uses:
    inner: Echo<(Nat, Option<M>)>
  state:
    count: Nat = 0
  handlers:
    ping(m): |
      count := count + 1
      emit inner.ping((count, some(m)))
    inner.pong((_, some(m))): emit pong(m)
"""
TOP = """
import: [relay]
types:
  Phase: [Third, First, Second]
  Note: [Ask(Nat), Tell(Nat)]
interface:
  name: Top
  requests: [go(Nat), set(Nat)]
  indications: [beat]
  properties:
    beats: correct(p) -> always eventually beat@p
component:
  name: Subject
  implements: Top
  uses: {uses}
  state: {state}
  handlers:
    periodic: emit beat
"""


def component(pong, uses="e: Echo<Nat>", state="n: Nat = 0", go="emit e.ping(x)", **handlers):
    """A semicolon ends a line of `uses` or `state`."""
    text = TOP.format(uses="".join(f"\n    {each.strip()}" for each in uses.split(";")),
                      state="".join(f"\n    {each.strip()}" for each in state.split(";")))
    for head, body in {"go": go, "e_pong": pong, **handlers}.items():
        text += f"    {head.replace('_', '.')}(x): |\n{textwrap.indent(body, ' ' * 6)}\n"
    return text


ACYCLIC = {
    "by constructors, through generic code": component(
        "if x is Ask(k): emit e.ping(Tell(k))", uses="e: Relay<Note>", go="emit e.ping(Ask(x))"),
    "by literals": component("if x == 2: emit e.ping(1)\nelif x == 1: emit e.ping(0)"),
    "by a basic link": component("emit link.send(me, x)", uses="e: Echo<Nat>; link: Link<Nat>")
    + "    link.deliver(_, x): emit e.ping(x)\n",
}

ENDING = {
    "a distance to a bound": component("n := n + 1\nif n <= 100000: emit e.ping(x)"),
    "a count that the client raises": component("if n > 0:\n  n := n - 1\n  emit e.ping(x)\n  emit e.ping(x)",
                                                set="n := n + x"),
    "a flag": component("if not done:\n  done := true\n  emit e.ping(x)", state="done: Bool = false"),
    "an option": component("if held is some(k):\n  held := none\n  emit e.ping(k)", state="held: Option<Nat> = none",
                           set="held := some(x)"),
    "phases out of order": component(
        "if phase == First:\n  phase := Second\n  emit e.ping(x)\nelif phase == Second:\n  phase := Third\n"
        "  emit e.ping(x)", state="phase: Phase = First"),
    "a set that shrinks": component("if max(todo) is some(k):\n  todo := todo - {k}\n  emit e.ping(k)",
                                    state='todo: "Set<Nat> = {}"', set="todo := todo + {x}"),
    "a finite set that grows": component(
        "if x not in seen:\n  seen := seen + {x}\n  for q in Nodes: emit e.ping(q)", uses="e: Echo<Node>",
        state='seen: "Set<Node> = {}"', go="emit e.ping(me)"),
    "an argument not yet in a set": component("if x not in seen:\n  seen := seen + {x}\n  emit e.ping(x)",
                                              state='seen: "Set<Nat> = {}"'),
    "a count for each node": component(
        "if tries[x] < 3:\n  tries[x] := tries[x] + 1\n  for q in Nodes: emit e.ping(q)", uses="e: Echo<Node>",
        state="tries: Map<Node, Nat> = const(0)", go="emit e.ping(me)"),
    "an argument, through two levels": component("if x > 0: emit e.ping(x - 1)", uses="e: Relay<Nat>"),
    "an argument that rises to a field": component("if x < n: emit e.ping(x + 1)", set="n := x"),
    "a node that rises": component("for q in Nodes:\n  if q > x: emit e.ping(q)", uses="e: Echo<Node>",
                                   go="emit e.ping(me)"),
    "a list of work": component("if min(todo - done) is some(k):\n  done := done + {k}\n  emit e.ping(k)",
                                state='todo: "Set<Nat> = {}"; done: "Set<Nat> = {}"', set="todo := todo + {x}"),
    "arguments that change places": component("let (a, b) = x\nif a > 0: emit e.ping((b, a - 1))",
                                              uses="e: Echo<(Nat, Nat)>", go="emit e.ping((x, x))"),
    "two counts in order": component(
        "if a > 0:\n  a := a - 1\n  b := b + x\n  emit e.ping(x)\nelif b > 0:\n  b := b - 1\n  emit e.ping(x)",
        state="a: Nat = 5; b: Nat = 0"),
    "two arguments in order": component(
        "let (a, b) = x\nif b > 0: emit e.ping((a, b - 1))\nelif a > 0: emit e.ping((a - 1, a * 2))",
        uses="e: Echo<(Nat, Nat)>", go="emit e.ping((x, x))"),
    "a test and a step in two handlers": component("if n > 0: emit f.ping(x)", uses="e: Echo<Nat>; f: Echo<Nat>",
                                                   f_pong="n := n - 1\nemit e.ping(x)", set="n := x"),
    "tests that exclude each other": component("if x > 5: emit f.ping(x)", uses="e: Echo<Nat>; f: Echo<Nat>",
                                               f_pong="if x < 3: emit e.ping(x)"),
    "a step that is always positive": component("if n > 0:\n  n := n - step\n  emit e.ping(x)",
                                                state="n: Nat = 9; step: Nat = 1", set="step := x + 1"),
    "a cycle that is never entered": component("emit e.ping(x)", state="n: Nat = 0; m: Nat = 0",
                                               go="if n > m: emit e.ping(x)", set="n := n + 1\nm := m + 2"),
}

ENDLESS = {
    "a magic argument": component("emit e.ping(x + 1)", go="if x * 3 == 22191: emit e.ping(0)"),
    "a magic field": component("emit e.ping(x + 1)", go="if n == 4242: emit e.ping(0)", set="n := x + 17"),
    "eleven nodes": component("if size(Nodes) * 2 > 20: emit e.ping(x + 1)"),
    "an argument that runs away, through two levels": component("if x > 70: emit e.ping(x + 1)", uses="e: Relay<Nat>"),
    "a count that steps over its end": component("if n != 5:\n  n := n + 2\n  emit e.ping(x)"),
    "a set of ever new numbers": component("if x not in seen:\n  seen := seen + {x}\n  emit e.ping(x + 1)",
                                           state='seen: "Set<Nat> = {}"'),
    "a count that another handler restores": component(
        "if n > 0:\n  n := n - 1\n  emit f.ping(x + 1)", uses="e: Echo<Nat>; f: Echo<Nat>", state="n: Nat = 1",
        f_pong="n := n + 1\nemit e.ping(x)"),
    "a request in mid-cascade": component(
        "if n > 0:\n  n := n - 1\n  emit e.ping(x)\nelif armed: emit e.ping(x)", set="armed := n > 0",
        state="n: Nat = 0; armed: Bool = false", go="armed := false\nn := 1\nemit e.ping(0)"),
}

COLLATZ = component("if x > 1: emit e.ping(if x % 2 == 0 then x / 2 else 3 * x + 1)")


class Cascades(Case):
    def setUp(self):
        super().setUp()
        self.write("echo.yaml", ECHO)
        self.write("relay.yaml", RELAY)

    def verify(self, text, *options, status=0):
        self.write("top.yaml", text)
        return self.report("verify", "top.yaml", "--jobs", "1", *options, status=status)

    def test_those_that_end_leave_nothing_to_assume(self):
        for name, text in {**ACYCLIC, **ENDING}.items():
            with self.subTest(name):
                claim = claims(self.verify(text))["beats"]
                self.assertEqual((claim["verdict"], claim["assumes"]), ("proved", []))

    def test_those_that_do_not_end_fail_the_run(self):
        for name, text in ENDLESS.items():
            with self.subTest(name):
                report = self.verify(text, status=1)
                self.assertEqual(claims(report)["beats"]["verdict"], "unproved")
                self.assertIn("endless_cascade", report["components"][0])

    def test_simulate_and_replay_tell_the_endless_from_the_long(self):
        report = self.verify(component("emit e.ping(x + 1)"), status=1)
        self.write("run.json", json.dumps(report))
        for options in [[], ["--replay", "run.json"]]:
            self.assertIn("never ends", self.tlcv("simulate", "top.yaml", *options, status=1)[1])
        self.edit("top.yaml", "emit e.ping(x + 1)", "if x < 1000000000: emit e.ping(x + 1)")
        for options in [["--runs", "5"], ["--replay", "run.json"]]:
            self.assertNotIn("never ends", self.tlcv("simulate", "top.yaml", *options)[1])

    def test_where_neither_is_shown_the_verdict_says_so(self):
        self.write("top.yaml", COLLATZ)
        output, errors = self.tlcv("verify", "top.yaml", "--timeout", "1")
        self.assertIn("proved, if the cascade through `e.ping` ends", output)
        self.assertIn("1 of them only if cascades end", output)
        self.assertRegex(errors, r"top.yaml:\d+:\d+: warning: proofs hold only if the cascade through `e.ping` ends")
        claim = claims(self.verify(COLLATZ, "--timeout", "1", "--strict", status=1))["beats"]
        self.assertEqual((claim["verdict"], claim["assumes"]), ("proved", ["cascades"]))

    def test_a_subcomponent_with_no_code_leaves_it_open(self):
        self.write("echo.yaml", ECHO.split("component:")[0])
        text = component("emit beat", uses="e: Relay<Nat>")
        claim = claims(self.verify(text))["beats"]
        self.assertEqual((claim["assumes"], claim["open_cascade"]), (["cascades"], "e.inner"))
        self.verify(text, "--strict", status=1)

    def test_a_cached_proof_does_not_outlive_a_change_to_a_subcomponent(self):
        text = component("emit e.ping(x)", uses="e: Relay<Nat>")
        self.edit("relay.yaml", "emit inner.ping((count, some(m)))", "emit inner.ping((count, none))")
        self.verify(text, "--strict")
        self.write("relay.yaml", RELAY)
        self.assertIn("endless_cascade", self.verify(text, status=1)["components"][0])


if __name__ == "__main__":
    unittest.main()
