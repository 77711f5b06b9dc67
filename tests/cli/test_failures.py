"""What an unproved claim of safety tells the user, and what a run takes over from the one before an edit."""
import re
import unittest

from support import ROOT, Case, claims

FAILURES = ROOT / "tests" / "failures"


class Failures(Case):
    def test_a_claim_follows_from_an_open_lemma(self):
        # An interface with no code keeps the simulator out.
        text = (FAILURES / "top_down.yaml").read_text(encoding="utf-8")
        self.write("far.yaml", "import: [wire]\n" + text.replace("  state:", "  uses:\n    wire: Wire\n  state:"))
        self.write("wire.yaml", self.read("wire.yaml").split("component:")[0])
        arguments = ["far.yaml", "--timeout", "5"]
        report = self.report("verify", *arguments, "--only", "bounded", status=1)
        obligation = claims(report)["bounded"]["obligation"]
        self.assertEqual([obligation[key] for key in ("follows_from", "claim", "handler")],
                         [["y_small"], "y_small", "slip"])
        step = obligation["model"]["events"][obligation["model"]["step"]]
        self.assertEqual(int(step["after"]["y"]), int(step["before"]["y"]) + 10)
        self.assertEqual(obligation["table"]["handlers"], ["initial state", "step", "slip", "ask"])
        self.assertEqual(obligation["table"]["claims"]["y_small"], ["holds", "not affected", "fails", "not affected"])
        output = self.tlcv("explain", *arguments, "bounded", status=1)[0]
        self.assertIn("It follows from `y_small`.", output)
        self.assertIn("This need not be an execution.", output)
        self.assertRegex(output, r"y_small +holds +- +fails +-\n")

    def test_an_interface_that_promises_too_little(self):
        output = self.tlcv("verify", FAILURES / "sent_twice.yaml", "--timeout", "8", status=1)[0]
        self.assertIn("unproved: property `at_most_twice`\n  Reason: it does not follow from the interfaces.", output)
        self.assertEqual(len(re.findall(r"^ +\d+ +n\d +pl\.deliver", output, re.MULTILINE)), 3)

    def test_lemmas_outlast_an_edit(self):
        def samples():
            errors = self.tlcv("verify", "mutex.yaml", "--only", "fencing", "--no-hints", "--jobs", "1", "--stats")[1]
            self.assertRegex(errors, r"Statistics of TokenRing\n +obligations +[1-9]\d* posed")
            return int(re.findall(r"(\d+) kept", errors)[0])

        self.write("mutex.yaml", (ROOT / "protocols" / "token_mutex.yaml").read_text(encoding="utf-8"))
        self.assertGreater(samples(), 0)
        self.edit("mutex.yaml", "  state:\n", "  state:\n    spare: Nat = 0\n")
        self.assertEqual(samples(), 0)


if __name__ == "__main__":
    unittest.main()
