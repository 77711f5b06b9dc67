"""A small share of bench/stability.py."""
import os
import subprocess
import sys
import unittest

from support import EXAMPLES, PATIENCE, ROOT


class Stability(unittest.TestCase):
    def test_verdicts_survive_seeds_new_names_and_new_orders(self):
        files = [EXAMPLES / "perfect_link.yaml", EXAMPLES / "uniform_consensus.yaml"]
        changes = [f"--change={label}" for label in ["fields renamed", "lemmas reordered", "handlers reordered"]]
        command = [sys.executable, "-B", ROOT / "bench/stability.py", "--tlcv", os.environ["TLCV"], "--seeds", "2",
                   "--variants", "1", *changes, *files]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual((done.returncode, done.stdout.count(": 7 of 7 claims")), (0, 5), done.stdout)


if __name__ == "__main__":
    unittest.main()
