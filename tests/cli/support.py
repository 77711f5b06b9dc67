"""Runs tlcv in a folder of its own, with a cache of its own."""
import json
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

TLCV = os.path.abspath(os.environ["TLCV"])
ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
# No test measures time. This only ends one that hangs.
PATIENCE = 300


def claims(report):
    return {claim["name"]: claim for component in report["components"] for claim in component["claims"]}


def verdicts(report):
    return {name: claim["verdict"] for name, claim in claims(report).items()}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.0005)
    return result


class Case(unittest.TestCase):
    def setUp(self):
        home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder = home / "work"
        self.cache = home / "cache" / "tlcv"
        shutil.copytree(Path(__file__).parent / "data", self.folder)
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.cache.parent), "TERM": "xterm", "NO_COLOR": ""}

    def start(self, *arguments, **options):
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder, "env": self.environment}
        process = subprocess.Popen([TLCV, *map(str, arguments)], encoding="utf-8", **{**defaults, **options})
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def tlcv(self, *arguments, status=0, **options):
        """Returns standard output and standard error."""
        process = self.start(*arguments, **options)
        output, errors = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, f"{output}\n{errors}")
        return output, errors

    def report(self, *arguments, status=0):
        return json.loads(self.tlcv(*arguments, "--json", status=status)[0])

    def refuses(self, message, *arguments, **options):
        self.assertIn(message, self.tlcv(*arguments, status=2, **options)[1])

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        self.assertIn(old, self.read(name))
        self.write(name, self.read(name).replace(old, new))

    def append(self, name, text):
        self.write(name, self.read(name) + text)

    def example(self, name):
        shutil.copy(EXAMPLES / name, self.folder)
        return name
