"""What the front end writes out means the same to the prover and to the simulator as it does to the user."""
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

TLCV = os.environ["TLCV"]
FORMS = Path(__file__).parent / "forms"
GOSSIP = (FORMS / "gossip.yaml").read_text()
SPOOL = (FORMS / "spool.yaml").read_text()

# A change to the file, and the claim that it makes false.
FAULTS = {
    "`+=`": ("tally.writes += 1", "tally.writes += 2", "writes_are_counted"),
    "`-=`": ("credit -= 1", "credit += 1", "credit_is_spent"),
    "several names": ("p, q in tally.heard. p == q", "p, q in tally.heard. p != q", "refill_needs_two"),
    "`??`": ("?? me", "?? max(Nodes) ?? me", "hello_is_local"),
    "a function": ("is_news(e): e.stamp > stamp", "is_news(e): e.stamp != stamp", "stamps_rise"),
    "a procedure": ("adopt(e, n)", "adopt(Entry(0, e.value), n)\n      emit learn(Entry(0, e.value))", "stamped"),
    "`return`": ("        return\n      newest", "        credit := 0\n      newest", "stamps_rise"),
    "a named argument": ("hops = hops + 1", "hops = e.stamp + 1", "few_hops"),
    "the order of parts": ("a.stamp < b.stamp ->", "a.value < b.value ->", "ordered_by_parts"),
}


SPOOL_FAULTS = {
    "a condition": ("readers != {}", "capacity > 0", "always_asks"),
    "a constant in an initial value": ("room: Nat = capacity", "room: Nat = 2", "fits"),
    "a slice": ("queue[2:len(queue)]\n      room := capacity - len(queue)", "queue[1:3]\n      room += 1", "fits"),
    "`+` on sequences": ("queue += [m]", "queue := [m] + queue", "only_grows"),
    "a range": ("1..4", "1..5", "is_light"),
    "an image": ("2 * n for", "n / 2 for", "doubles"),
    "a sum": (" and n not in weights", "", "adds_up"),
    "`choose`": ("choose q in readers", "choose q in Nodes", "asks_a_reader"),
    "assignment in a loop": ("for q in readers", "for q in Nodes", "counts_readers"),
    "a map in a record": ("tally.marks[n] := 1", "tally.marks[1] := 1", "is_marked"),
    "`until`": ("p.room == 0 until flush@p", "p.room' == 0 until flush@p and p.room == 1", "stays_full"),
    "`since`": ("p.queue' != [] or flush@p since write(_)@p or flush@p", "not flush@p since write(_)@p",
                "filled_since"),
}

SPOOL_USER = """import: [spool]
interface:
  name: I
  constants: {depth: Nat}
  requires: {is_deep: depth > 0}
  requests: [go(Nat)]
  indications: ['seen(Nat, Nat)']
  properties:
    genuine: seen(k, n)@_ => k == n / 2 and once go(n)@_
component:
  name: C
  implements: I
  uses:
    s[Nat]: Spool<Nat>(capacity = 2 * depth, readers = Nodes)
  handlers:
    go(n): |
      emit s[n / 2].write(n)
      emit s[n / 2].flush
    s[k].read(n): emit seen(k, n)
"""


def tlcv(command, files, *options):
    """Runs on the first of the files, and returns the output."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        done = subprocess.run([TLCV, command, next(iter(files)), *options], cwd=folder, text=True, capture_output=True)
    assert done.returncode in (0, 1), done.stdout + done.stderr
    return done.stdout


def run(command, files, *options):
    """Returns the claims by name."""
    report = json.loads(tlcv(command, files, "--json", *options))
    return {claim["name"]: claim for component in report["components"] for claim in component["claims"]}


def verify(text, *options):
    return run("verify", {"main.yaml": text}, "--no-cache", "--jobs", "1", *options)


class RandomBody:
    """Statements with `return`s, and the same with a field that says whether to go on."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.count = 0

    def block(self, depth, variables):
        returning, flagged = [], []
        for _ in range(self.random.randint(1, 3) if depth else 4):
            self.count += 1
            new, old, kind = f"x{self.count}", self.random.choice(variables), self.random.random()
            if kind < 0.3 or (depth == 3 and kind < 0.7):
                returning.append(f"F := 2 * F + {old} + {self.count}")
                flagged.append(f"if going: {returning[-1]}")
            elif kind < 0.4:
                returning.append(f"let {new} = F + {old}")
                flagged.append(returning[-1])
                variables = variables + [new]
            elif kind < 0.8 and depth < 3 or depth == 0:
                binds = self.random.random() < 0.5
                test = f"(F + {old}) % {self.random.randint(2, 4)} > 0"
                heads = [(f"if (if {test} then some(F) else none) is some({new}):" if binds else f"if {test}:",
                          variables + [new] * binds), ("else:", variables)]
                for head, inner in heads[:self.random.randint(1, 2)]:
                    for lines, more in zip((returning, flagged), self.block(depth + 1, inner)):
                        lines += [head] + ["  " + line for line in more]
            else:
                return returning + ["return"], flagged + ["going := false"]
        return returning, flagged


def returning_component(count):
    text = ("interface:\n  name: I\n  requests: [go(Nat, Nat)]\ncomponent:\n  name: C\n  implements: I\n"
            "  state: {f: Nat = 0, g: Nat = 0, going: Bool = true}\n"
            "  properties:\n    same: always p.f == p.g\n  procedures:\n")
    for seed in range(count):
        for field, lines in zip("fg", RandomBody(seed).block(0, ["k"])):
            text += f"    set_{field}{seed}(k): |\n" + "".join(f"      {line.replace('F', field)}\n" for line in lines)
    text += "  handlers:\n    go(a, b): |\n"
    for seed in range(count):
        text += (f"      going := true\n      set_f{seed}(a + f % 7)\n      set_g{seed}(a + g % 7)\n"
                 "      f := (f + b) % 1009\n      g := (g + b) % 1009\n")
    return text


class Forms(unittest.TestCase):
    def test_true_claims_are_proved_with_no_hints(self):
        claims = verify(GOSSIP, "--no-hints")
        self.assertEqual([(claim["kind"], claim["verdict"]) for claim in claims.values()], [("property", "proved")] * 9)

    def test_lemmas_about_records_are_inferred(self):
        self.assertEqual(verify((FORMS / "courier.yaml").read_text())["genuine"]["verdict"], "proved")

    def test_a_fault_in_each_form_is_refuted(self):
        for form, (old, new, claim) in FAULTS.items():
            with self.subTest(form):
                self.assertIn(old, GOSSIP)
                self.assertEqual(verify(GOSSIP.replace(old, new), "--only", claim)[claim]["verdict"], "refuted")

    def test_a_record_is_shown_as_it_is_written(self):
        report = tlcv("verify", {"main.yaml": GOSSIP.replace("e.stamp > 0", "e.stamp > 1")}, "--only", "stamped",
                      "--no-cache")
        self.assertIn("learn(Entry(1, v1))", report)

    def test_each_call_has_emit_sites_of_its_own(self):
        text = ("interface:\n  name: I\n  requests: [go]\n  indications: [out]\n  properties:\n"
                "    single: out@p and always_later not go@p and always_earlier not out@p => not later out@p or "
                "earlier (go@p and earlier go@p)\n"
                "component:\n  name: C\n  implements: I\n  procedures:\n    say: emit out\n  handlers:\n"
                "    go: |\n      say\n      say\n")
        self.assertEqual(verify(text)["single"]["verdict"], "refuted")

    def test_a_user_cannot_lean_on_own_properties(self):
        user = ("import: [gossip]\ninterface: {name: I}\ncomponent:\n  name: C\n  implements: I\n"
                "  uses: {g: Gossip<Nat>}\n  lemmas:\n    x: {claim: 'true', using: [g.%s]}\n")
        files = {"main.yaml": user % "stamped", "gossip.yaml": GOSSIP}
        self.assertEqual(run("verify", files, "--no-cache")["x"]["verdict"], "proved")
        with self.assertRaisesRegex(AssertionError, "unknown lemma or property"):
            run("verify", files | {"main.yaml": user % "few_hops"}, "--no-cache")

    def test_return_agrees_with_a_flag(self):
        text = returning_component(60)
        self.assertEqual(run("simulate", {"main.yaml": text}, "--runs", "100")["same"]["verdict"], "held")
        broken = text.replace("going := false", "going := true")
        self.assertEqual(run("simulate", {"main.yaml": broken}, "--runs", "100")["same"]["verdict"], "refuted")


def verdicts(claims):
    return {name: claim["verdict"] for name, claim in claims.items()}


class ConstantsAndCollections(unittest.TestCase):
    def test_true_claims_are_proved(self):
        claims = verify(SPOOL)
        self.assertEqual(verdicts(claims), dict.fromkeys(claims, "proved"))
        self.assertEqual([name for name, claim in claims.items() if claim["kind"] == "possible"], ["reads", "fills"])

    def test_a_fault_in_each_form_is_refuted(self):
        for form, (old, new, claim) in SPOOL_FAULTS.items():
            with self.subTest(form):
                self.assertIn(old, SPOOL)
                self.assertEqual(verify(SPOOL.replace(old, new), "--only", claim)[claim]["verdict"], "refuted")

    def test_what_cannot_happen_is_refuted_by_a_proof(self):
        claim = "    overflows: exists p. eventually len(p.queue) > capacity\n"
        text = SPOOL.replace("  possible:\n", "  possible:\n" + claim)
        self.assertEqual(verify(text, "--only", "overflows")["overflows"]["verdict"], "refuted")
        self.assertEqual(run("simulate", {"main.yaml": text}, "--runs", "50")["reads"]["verdict"], "held")

    def test_contradictory_conditions_are_an_error(self):
        files = {"main.yaml": SPOOL.replace("readers != {}", "capacity == 0")}
        [report] = json.loads(tlcv("verify", files, "--json", "--no-cache", "--only", "fits"))["components"]
        self.assertEqual([claim["verdict"] for claim in report["claims"]], ["unproved"])
        self.assertEqual([each["severity"] for each in report["diagnostics"]], ["error"])

    def test_set_fixes_a_constant(self):
        files = {"main.yaml": SPOOL + "    small: capacity != 77\n"}
        self.assertEqual(run("simulate", files, "--runs", "20", "--set", "capacity=77")["small"]["verdict"], "refuted")
        self.assertEqual(run("simulate", files, "--runs", "20", "--set", "capacity=3")["small"]["verdict"], "held")
        with self.assertRaisesRegex(AssertionError, "found no nodes and constants"):
            run("simulate", files, "--set", "capacity=1")

    def test_a_user_proves_the_conditions(self):
        claims = run("verify", {"main.yaml": SPOOL_USER, "spool.yaml": SPOOL}, "--no-cache", "--jobs", "1")
        self.assertEqual(verdicts(claims),
                         dict.fromkeys(["genuine", "s.requires.has_room", "s.requires.has_reader"], "proved"))

    def test_a_user_that_breaks_a_condition_gets_no_property(self):
        files = {"main.yaml": SPOOL_USER.replace("2 * depth", "depth"), "spool.yaml": SPOOL}
        claims = verdicts(run("verify", files, "--no-cache", "--timeout", "1"))
        self.assertEqual(claims["s.requires.has_room"], "refuted")
        self.assertNotEqual(claims["genuine"], "proved")

    def test_the_fifo_components_of_the_library_are_proved(self):
        for name in ["fifo_link", "fifo_broadcast"]:
            claims = verify((FORMS.parents[2] / f"library/{name}.yaml").read_text(), "--timeout", "240")
            self.assertEqual(verdicts(claims), dict.fromkeys(claims, "proved"))

    def test_members_of_a_family_are_told_apart(self):
        files = {"main.yaml": SPOOL_USER.replace("emit seen(k, n)", "emit seen(0, n)"), "spool.yaml": SPOOL}
        self.assertEqual(run("verify", files, "--no-cache", "--only", "genuine")["genuine"]["verdict"], "refuted")


if __name__ == "__main__":
    unittest.main()
