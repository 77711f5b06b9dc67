"""What `simulate` says of its runs, and how it shows a counterexample."""
import unittest

from support import Case, claims

TIMER = """
interface:
  name: Alarm
  requests: [ask(Nat)]
  indications: [ring, answer(Nat), never]
  properties:
    answered: answer(n)@p <~ ask(n)@p
    idle: never@p => false
component:
  name: Timer
  implements: Alarm
  uses: {link: Link<Nat>}
  state: {t: Nat = 30}
  procedures:
    reply(k): |
      if k > 3: emit answer(k)
  handlers:
    ask(n): |
      reply(0)
      reply(n)
      if n + 1 == 0:
        if n > 1: emit never
    link.deliver(_, _): emit never
    periodic: |
      if t > 0: t := t - 1
      else: emit ring
"""

FLOOD = """
interface:
  name: Flood
  properties:
    calm: true
component:
  name: Flooder
  implements: Flood
  uses: {link: Link<(Node, Node, Node)>}
  handlers:
    periodic: |
      for a in Nodes:
        for b in Nodes:
          for c in Nodes:
            emit link.send(a, (a, b, c))
"""


class Simulation(Case):
    def refute(self, claim):
        self.write("timer.yaml", f"{TIMER}  lemmas:\n    wrong: {claim}\n")
        arguments = ["simulate", "timer.yaml", "--runs", 300]
        return self.tlcv(*arguments, status=1)[0], claims(self.report(*arguments, status=1))["wrong"]["violation"]

    def test_premises_are_counted_and_what_never_ran_is_listed(self):
        self.write("timer.yaml", TIMER)
        report = self.report("simulate", "timer.yaml", "--runs", 300)
        met = claims(report)["answered"]["runs_premise_met"]
        self.assertTrue(0 < met < 300)
        self.assertEqual(claims(report)["idle"]["runs_premise_met"], 0)
        self.assertEqual([(part["kind"], part["text"], part["line"]) for part in report["components"][0]["never_ran"]],
                         [("branch", "if n + 1 == 0:", 21), ("handler", "link.deliver(_, _)", 23),
                          ("indication", "never", 5)])
        output = self.tlcv("simulate", "timer.yaml", "--runs", 300)[0]
        self.assertIn(f"{met} of 300 runs met its premise", output)
        self.assertRegex(output, r"idle +no run met its premise")
        self.assertRegex(output, r"Never ran:\n +branch +line 21 +if n \+ 1 == 0:\n")

    def test_runs_that_are_cut_short_hold_nothing(self):
        self.write("flood.yaml", FLOOD)
        report = self.report("simulate", "flood.yaml", "--nodes", 50, "--runs", 3)
        self.assertEqual(claims(report)["calm"]["verdict"], "not judged")
        self.assertEqual(report["components"][0]["runs_cut_short"], 3)
        self.assertIn("3 of 3 runs grew too large", self.tlcv("simulate", "flood.yaml", "--nodes", 50, "--runs", 3)[0])

    def test_a_countdown_takes_one_line(self):
        output, violation = self.refute("always not ring@p")
        self.assertIn("1 to 30: periodic at n1, 30 times; n1.t goes from 30 to 0\n", output)
        self.assertRegex(output, r"32 +n1 +ring\n +\^ the violating event\n +What fails is `not ring@p`")
        self.assertEqual(violation["event"], {"number": 32, "node": "n1", "round": 31, "text": "ring"})

    def test_the_initial_state_is_shown_if_it_is_the_fault(self):
        output, violation = self.refute("always (p.t >= 0 and p.t < 30)")
        self.assertRegex(output, r"in the initial state\n +n1 +t = 30\n +What fails is `p.t < 30`, with p.t = 30.")
        self.assertEqual(violation, {"variables": {"p": "n1"}, "conjunct": "p.t < 30", "values": {"p.t": "30"},
                                     "event": None, "unanswered": False, "initial": {"n1": {"t": "30"}}})

    def test_liveness_marks_what_is_never_answered(self):
        output, violation = self.refute("correct(p) -> ask(n)@p ~> answer(n)@p")
        self.assertRegex(output, r"ask\(0\)\n +\^ never answered")
        self.assertTrue(violation["unanswered"])


if __name__ == "__main__":
    unittest.main()
