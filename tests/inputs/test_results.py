"""Each file here states its own right result, in comments at its start.

    # run: ARGUMENTS     `verify` unless it is given; the file's name is added
    # status: N          a file without this is only imported by others
    # says: PATTERN      a regular expression that the output or the errors must match
    # never: PATTERN     one that they must not
"""
import os
import re
import subprocess
import unittest
from pathlib import Path

TLCV = os.path.abspath(os.environ["TLCV"])
FOLDER = Path(__file__).resolve().parent


class Results(unittest.TestCase):
    def test_each_file_gets_its_result(self):
        files = [path for path in sorted(FOLDER.glob("*.yaml")) if "# status: " in path.read_text(encoding="utf-8")]
        self.assertTrue(files)
        for path in files:
            with self.subTest(path.name):
                self.check(path)

    def check(self, path):
        wishes = re.findall(r"(?m)^# (run|status|says|never): (.*)$", path.read_text(encoding="utf-8"))
        arguments = dict(wishes).get("run", "verify --no-cache --jobs 1").split()
        run = subprocess.run([TLCV, *arguments, path.name], cwd=FOLDER, capture_output=True, encoding="utf-8",
                             timeout=300, check=False)
        text = run.stdout + run.stderr
        self.assertEqual(run.returncode, int(dict(wishes)["status"]), text)
        for kind, pattern in wishes:
            if kind == "says":
                self.assertRegex(text, pattern)
            elif kind == "never":
                self.assertNotRegex(text, pattern)


if __name__ == "__main__":
    unittest.main()
