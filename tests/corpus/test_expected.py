"""The quick share of protocols/expected.txt, and the script that checks it."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
ROWS = [line.split() for line in (ROOT / "protocols/expected.txt").read_text().splitlines() if line[:1] != "#"]


def corpus(*arguments):
    """The time limit is far off, so the result does not depend on the machine's speed."""
    command = [sys.executable, "-B", ROOT / "bench/corpus.py", "--tlcv", os.environ["TLCV"], "--timeout", "240"]
    return subprocess.run([*command, *arguments], capture_output=True, text=True)


class Expected(unittest.TestCase):
    def test_the_quick_share_is_proved(self):
        count = sum(row[-1] == "quick" for row in ROWS)
        self.assertGreater(count, 0)
        done = corpus("--quick")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn(f"\n{count} of {count} proved", done.stdout)

    def test_each_row_names_a_property(self):
        for file, claim, *_ in ROWS:
            document = yaml.safe_load((ROOT / file).read_text())
            self.assertIn(claim, {**document["interface"].get("properties", {}),
                                  **document["component"].get("properties", {})}, file)

    def test_a_change_is_reported_and_written_only_on_request(self):
        expected = Path(self.enterContext(tempfile.TemporaryDirectory()), "expected.txt")
        file = "examples/stubborn_link.yaml"
        before = f"{file} no_forge unproved\n{file} stubborn_delivery proved quick\n{file} gone proved\n"
        expected.write_text(before)
        done = corpus("--expected", expected, ROOT / file)
        self.assertEqual((done.returncode, expected.read_text()), (1, before))
        self.assertIn("2 of 2 proved, 1 gained, 1 lost", done.stdout)
        self.assertEqual(corpus("--expected", expected, "--write", ROOT / file).returncode, 0)
        self.assertEqual(re.findall(r"(?m)^examples\S+ +(\w+) +(.*)", expected.read_text()),
                         [("no_forge", "proved"), ("stubborn_delivery", "proved  quick")])

    def test_a_refutation_fails_the_run(self):
        done = corpus(ROOT / "faulty/logical_clock_late_maximum.yaml", "--only", "message_order")
        self.assertEqual(done.returncode, 1)
        self.assertIn("1 refuted", done.stdout)


if __name__ == "__main__":
    unittest.main()
