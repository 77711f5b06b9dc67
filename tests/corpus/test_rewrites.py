"""Proofs of safety survive seeded rewrites that mean nothing."""
import copy
import os
import random
import subprocess
import sys
import unittest
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench"))
from rewrites import CHANGES  # noqa: E402

SAFETY = {
    "examples/perfect_link.yaml": ["no_duplication", "no_forge"],
    "examples/uniform_reliable_broadcast.yaml": ["no_duplication", "no_forge"],
    "examples/epoch_change.yaml": ["monotonicity", "consistency"],
    "protocols/logical_clock.yaml": ["local_order", "message_order", "no_forge"],
    "protocols/synchronizer.yaml": ["lockstep", "monotonicity"],
    "protocols/two_phase_commit.yaml": ["agreement", "commit_validity", "abort_validity"],
}
COMPONENTS = {file: yaml.safe_load((ROOT / file).read_text())["component"] for file in SAFETY}


class Rewrites(unittest.TestCase):
    def test_each_change_alters_some_component(self):
        for label, change in CHANGES.items():
            changed = copy.deepcopy(COMPONENTS)
            for component in changed.values():
                change(component, random.Random(0))
            self.assertNotEqual(repr(changed), repr(COMPONENTS), label)

    def test_no_proof_is_lost(self):
        only = [f"--only={COMPONENTS[file]['name']}.{claim}" for file, claims in SAFETY.items() for claim in claims]
        command = [sys.executable, "-B", ROOT / "bench/stability.py", "--tlcv", os.environ["TLCV"], "--no-hints",
                   "--seeds=0", "--variants=2", "--change=all at once", *only, *(ROOT / file for file in SAFETY)]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((done.returncode, done.stdout.count(f": {len(only)} of {len(only)} claims")), (0, 2),
                         done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
