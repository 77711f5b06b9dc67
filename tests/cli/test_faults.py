"""Recoveries and Byzantine nodes, from the file to each report."""
import json
import unittest

from support import ROOT, Case, claims, verdicts

AMNESIA = """interface:
  name: Tickets
  faults: recovery
  requests: [take]
  indications: [ticket(Nat)]
  properties:
    unique: ticket(n)@p => not earlier ticket(n)@p
component:
  name: Dispenser
  implements: Tickets
  state:
    count: Nat = 0
  handlers:
    take: |
      count += 1
      emit ticket(count)
"""

GULLIBLE = """import: [authenticated_link]
interface:
  name: Rumours
  faults: byzantine
  requests: [tell(Node)]
  indications: [heard(Node)]
  properties:
    was_told: heard(p)@q <~ tell(q)@p
    was_told_if_honest: honest(p) -> heard(p)@q <~ tell(q)@p
component:
  name: Gullible
  implements: Rumours
  uses:
    al: AuthenticatedLink<Bool>
  handlers:
    tell(q): emit al.send(q, true)
    al.deliver(p, _): emit heard(p)
"""

WIRE = """interface:
  name: Wire<M>
  faults: byzantine
  requests: ["send(Node, M)"]
  indications: ["deliver(Node, M)"]
  properties:
    no_forge: deliver(p, m)@q and honest(p) <~ send(q, m)@p
"""


class Faults(Case):
    def itf(self):
        return json.loads(next((self.folder / "traces").iterdir()).read_text())

    def test_a_field_that_is_not_durable(self):
        self.write("tickets.yaml", AMNESIA)
        text = self.tlcv("verify", "tickets.yaml", "--itf", "traces", "--html", "page.html", status=1)[0]
        self.assertIn("Dispenser implements Tickets under faults: recovery", text)
        self.assertRegex(text, r"n1 +recovers +loses count = 1")
        self.assertIn("recovery", self.read("page.html"))
        states = self.itf()["states"]
        self.assertEqual([state["#meta"]["lost"] for state in states if "lost" in state["#meta"]], ["count"])
        self.assertEqual(states[-1]["tlcv::crashed"], {"#set": []})
        report = self.report("verify", "tickets.yaml", status=1)
        self.assertEqual(report["components"][0]["faults"], ["recovery"])
        recoveries = claims(report)["unique"]["violation"]["recoveries"]
        self.assertEqual([each["lost"] for each in recoveries], [{"count": "1"}])
        self.write("run.json", json.dumps(claims(report)["unique"]["execution"]))
        self.assertIn("recovers", self.tlcv("simulate", "tickets.yaml", "--replay", "run.json", status=1)[0])

    def test_the_cache_tells_the_models_apart(self):
        self.write("tickets.yaml", AMNESIA.replace("faults: recovery", "faults: crash"))
        self.assertEqual(verdicts(self.report("verify", "tickets.yaml")), {"unique": "proved"})
        self.write("tickets.yaml", AMNESIA)
        self.assertEqual(verdicts(self.report("verify", "tickets.yaml", status=1)), {"unique": "refuted"})
        self.edit("tickets.yaml", "state:", "durable:")
        self.assertEqual(verdicts(self.report("verify", "tickets.yaml")), {"unique": "proved"})

    def test_a_forged_message(self):
        self.write("rumours.yaml", GULLIBLE)
        text = self.tlcv("verify", "rumours.yaml", "--itf", "traces", status=1)[0]
        self.assertRegex(text, r"where (n\d) is Byzantine:\n.*\n.* al.deliver\(\1, \w+\) +forged by \1")
        liar = self.itf()["#meta"]["byzantine"]
        self.assertEqual(self.itf()["states"][1]["#meta"]["forged_by"], liar)
        report = self.report("verify", "rumours.yaml", status=1)
        self.assertEqual(verdicts(report), {"was_told": "refuted", "was_told_if_honest": "proved"})
        self.assertEqual(claims(report)["was_told"]["execution"]["byzantine"], [liar])
        self.assertEqual([each["from"] for each in claims(report)["was_told"]["violation"]["forgeries"]], [liar])

    def test_a_claim_that_cannot_be_simulated_names_the_liar(self):
        self.write("wire.yaml", WIRE)
        self.write("rumours.yaml", GULLIBLE.replace("authenticated_link", "wire").replace("AuthenticatedLink", "Wire"))
        report = self.report("verify", "rumours.yaml", "--only", "was_told", status=1)
        variables = claims(report)["was_told"]["obligation"]["stand_in_run"]["variables"]
        self.assertEqual(variables["Byzantine"], "{" + variables["p"] + "}")

    def test_the_links_of_the_library_are_proved(self):
        files = [*(ROOT / "library").glob("logged_*.yaml"), ROOT / "library/authenticated_link.yaml"]
        report = self.report("verify", "--strict", "--no-hints", *files)
        self.assertEqual(len(report["components"]), 5)

    def test_brachas_broadcast_is_proved(self):
        report = self.report("verify", "--no-hints", "--timeout", "240", ROOT / "library/byzantine_broadcast.yaml")
        self.assertEqual([claim["verdict"] for claim in claims(report).values()], 5 * ["proved"])


if __name__ == "__main__":
    unittest.main()
