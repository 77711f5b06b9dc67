"""Other solvers confirm the proofs."""
import os
import re
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import EXAMPLES, PATIENCE, Case, verdicts

WORDS = """
types:
  Real: [Array, Été(Nat)]
interface:
  name: String<Int>
  requests: [assert(Int, Real)]
  indications: [select(Int, Real)]
  properties:
    check-sat: select(ite, as)@par <~ assert(ite, as)@_
    sûreté: select(é, è)@p => not earlier select(é, è)@p
    unsat: select(ite, as)@par <~ assert(ite, as)@par
component:
  name: Réseau
  implements: String<Int>
  uses:
    xor: Link<(Int, Real)>
  state:
    store: Set<(Int, Real)> = {}
    déjà: Nat = 0
  handlers:
    assert(div, mod): |
      for distinct in Nodes:
        emit xor.send(distinct, (div, mod))
    xor.deliver(_, abs): |
      if abs not in store:
        store := store + {abs}
        déjà := déjà + 1
        emit select(abs.0, abs.1)
"""


def answer(solver, path):
    return subprocess.run([solver, path], capture_output=True, text=True, timeout=PATIENCE).stdout.strip()


def commands_of(text):
    """The top-level S-expressions of an SMT-LIB script."""
    commands, depth = [], 0
    for token in re.finditer(r';[^\n]*|\|[^|]*\||"[^"]*"|[()]', text):
        if token[0] == "(":
            if depth == 0:
                start = token.start()
            depth += 1
        elif token[0] == ")":
            depth -= 1
            if depth == 0:
                commands.append(text[start:token.end()])
    return commands


class Certificates(Case):
    def test_cvc5_and_z3_confirm_every_proof_of_the_stack(self):
        report = self.report("verify", EXAMPLES, "--certificates", "out", "--timeout", "200")
        properties = [(component["name"], claim["name"]) for component in report["components"]
                      for claim in component["claims"] if claim["kind"] == "property"]
        self.assertEqual((len(properties), report["given"]), (26, []))
        for component, claim in properties:
            self.assertTrue(list(self.folder.glob(f"out/{component}.{claim}.*.smt2")), claim)
        # A lemma's queries are repeated for each claim that rests on it, under a first line that names the claim.
        distinct = {path.read_text().partition("\n")[2]: path for path in self.folder.glob("out/*")}
        for text, path in distinct.items():
            self.assertRegex(text, r"\(set-logic QF_", path.name)
            self.assertEqual(text.count("(assert "), text.count(" :named "), path.name)
        jobs = [(solver, path) for solver in ["cvc5", "z3"] for path in distinct.values()]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for job, result in zip(jobs, pool.map(lambda job: answer(*job), jobs)):
                self.assertEqual(result, "unsat", job)

    def test_without_a_needed_assertion_it_is_not_confirmed(self):
        self.tlcv("verify", EXAMPLES / "perfect_link.yaml", "--only", "no_forge", "--certificates", "out")
        (path,) = [path for path in self.folder.glob("out/*") if "sl.no_forge" in path.read_text()]
        commands = commands_of(path.read_text())
        self.write("whole.smt2", "\n".join(commands))
        self.write("cut.smt2", "\n".join(command for command in commands if ":named sl_no_forge" not in command))
        for solver in ["cvc5", "z3"]:
            self.assertEqual(answer(solver, self.folder / "whole.smt2"), "unsat")
            self.assertEqual(answer(solver, self.folder / "cut.smt2"), "sat")

    def test_names_that_are_smt_lib_words_or_have_accents(self):
        self.write("my words.yml", WORDS)
        report = self.report("verify", "my words.yml", "--certificates", "out", "--timeout", "30", status=1)
        self.assertEqual(verdicts(report), {"check-sat": "proved", "sûreté": "proved", "unsat": "refuted"})
        for claim in ["check_sat", "sûreté"]:
            self.assertTrue(list(self.folder.glob(f"out/Réseau.{claim}.*.smt2")), claim)
        for solver in ["cvc5", "z3"]:
            self.assertEqual({answer(solver, path) for path in self.folder.glob("out/*.smt2")}, {"unsat"})

    def test_a_cached_proof_has_its_certificates(self):
        for folder in ["cold", "warm"]:
            self.tlcv("verify", EXAMPLES / "perfect_link.yaml", "--certificates", folder)
        self.assertEqual(sorted(os.listdir(self.folder / "warm")), sorted(os.listdir(self.folder / "cold")))

    def test_a_lost_proof_leaves_its_failed_obligation_and_no_certificate(self):
        arguments = ["verify", "relay.yaml", "--only", "confirms", "--certificates", "out", "--timeout", "1"]
        self.tlcv(*arguments)
        self.write("out/WireRelay.confirms.mine.smt2", "(check-sat)")
        self.edit("relay.yaml", "said@p <~ say(_, _)@p", "hear(p, b)@q <~ say(q, b)@p")
        self.tlcv(*arguments, status=1)
        self.assertEqual([path.name for path in self.folder.glob("out/**/*.smt2")], ["WireRelay.confirms.mine.smt2"])
        self.assertEqual({answer("z3", path).split()[0] for path in self.folder.glob("out/failed/*.query")}, {"sat"})


if __name__ == "__main__":
    unittest.main()
