#!/usr/bin/python3
"""Verifies the example stack under other seeds and after changes that mean nothing, and fails if a claim is lost."""
import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml  # type: ignore[import]

from rewrites import CHANGES

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


def verify(tlcv: Path, label: str, *arguments: str | Path) -> bool:
    done = subprocess.run([tlcv, "verify", "--no-cache", "--json", *arguments], stdout=subprocess.PIPE, check=False)
    report = json.loads(done.stdout)
    claims = [claim for component in report["components"] for claim in component["claims"]]
    lost = [claim["name"] for claim in claims if claim["verdict"] != "proved"]
    print(f"{label}: {len(claims) - len(lost)} of {len(claims)} claims in {report['seconds']:.0f} s", *lost, flush=True)
    return not lost


def verify_changed(tlcv: Path, label: str, seed: int, files: list[Path], flags: list[str]) -> bool:
    """Each file has a folder of its own, so that its imports come from the built-in library."""
    with tempfile.TemporaryDirectory() as scratch:
        for file in files:
            document = yaml.safe_load(file.read_text())
            CHANGES[label](document["component"], random.Random(seed))
            (Path(scratch) / file.stem).mkdir()
            (Path(scratch) / file.stem / file.name).write_text(yaml.safe_dump(document, sort_keys=False))
        return verify(tlcv, f"{label} ({seed})", scratch, *flags)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, default=sorted(EXAMPLES.glob("*.yaml")))
    parser.add_argument("--tlcv", type=Path, default=EXAMPLES.parent / "build/tlcv", help="the program to run")
    parser.add_argument("--seeds", type=int, default=10, help="how many seeds of the solver to try")
    parser.add_argument("--variants", type=int, default=2, help="how many times to make each change")
    parser.add_argument("--change", action="append", choices=CHANGES, help="make only this one; repeatable")
    parser.add_argument("--only", action="append", default=[], metavar="NAME", help="as for `tlcv verify`")
    parser.add_argument("--no-hints", action="store_true", help="as for `tlcv verify`")
    options = parser.parse_args()
    flags = [f"--only={name}" for name in options.only] + ["--no-hints"] * options.no_hints
    held = [verify_changed(options.tlcv, label, seed, options.files, flags)
            for seed in range(options.variants) for label in options.change or CHANGES]
    held += [verify(options.tlcv, f"seed {seed}", "--seed", str(seed), *options.files, *flags)
             for seed in range(options.seeds)]
    sys.exit(0 if all(held) else 1)


if __name__ == "__main__":
    main()
