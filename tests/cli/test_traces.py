"""`simulate --traces`, and the example in docs/testing.md."""
import json
import os
import re
import shutil
import subprocess
import unittest

from support import EXAMPLES, ROOT, TLCV, Case

DIAL = """
interface:
  name: Dial
  requests: [turn(Nat)]
  indications: [low, high, opened]
component:
  name: Safe
  implements: Dial
  state: {turns: Nat = 0}
  handlers:
    turn(n): |
      turns := turns + 1
      if size(Nodes) == 1:
        emit low
      else:
        emit high
      if n == 7 and turns > 2:
        emit opened
"""


class Traces(Case):
    def events(self):
        traces = [json.loads(path.read_text()) for path in sorted((self.folder / "out").glob("*.trace-*"))]
        return [[state["tlcv::event"] for state in trace["states"]] for trace in traces]

    def simulate(self, count, *options, status=0):
        return self.tlcv("simulate", "dial.yaml", "--traces", count, "--itf", "out", *options, status=status)

    def test_few_short_traces_take_every_branch(self):
        self.write("dial.yaml", DIAL)
        self.assertIn("Wrote 2 traces to out, with every branch of Safe", self.simulate(2)[1])
        names = [event["name"] for trace in self.events() for event in trace]
        self.assertLessEqual({"low", "high", "opened"}, set(names))
        self.assertEqual(names.count("turn"), 4)

    def test_more_traces_differ_repeat_from_the_seed_and_replace_the_old_ones(self):
        self.write("dial.yaml", DIAL)
        self.write("out/Safe.trace-notes.txt", "mine")
        self.simulate(12)
        json.loads(self.simulate(8, "--json")[0])
        self.assertEqual(self.read("out/Safe.trace-notes.txt"), "mine")
        os.remove(self.folder / "out/Safe.trace-notes.txt")
        first = self.events()
        self.assertEqual(len({json.dumps(trace) for trace in first}), 8)
        self.simulate(8)
        self.assertEqual(self.events(), first)

    def test_a_branch_that_is_missed_is_named(self):
        self.write("dial.yaml", DIAL)
        self.assertRegex(self.simulate(1, "--strict", status=1)[1], r"dial.yaml:1\d:\d+: warning: no trace comes to")

    def test_bad_usage(self):
        self.refuses("--traces requires --itf", "simulate", "counter.yaml", "--traces", "2")
        self.refuses("--traces takes a", "simulate", "counter.yaml", "--traces", "0", "--itf", "out")


class Manual(Case):
    def shell(self, command):
        environment = {**self.environment, "PATH": os.path.dirname(TLCV) + ":" + os.environ["PATH"]}
        return subprocess.run(command, shell=True, cwd=self.folder / "docs/testing", env=environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def test_both_bridges_catch_the_fault_and_pass_the_mended_program(self):
        shutil.copytree(ROOT / "docs/testing", self.folder / "docs/testing")
        shutil.copytree(EXAMPLES, self.folder / "examples")
        page = (ROOT / "docs/testing.md").read_text(encoding="utf-8")
        steps = re.findall(r"(?m)^\$ (.*)\n((?:[^$`].*\n)*)", page)
        statuses = []
        for command, shown in steps:
            done = self.shell(command)
            self.assertRegex(done.stdout, "(?s)" + ".*".join(re.escape(part.strip()) for part in shown.split("...")))
            statuses.append(done.returncode)
        self.assertEqual(statuses, [0, 1, 0, 1])
        self.edit("docs/testing/link.py", *re.findall(r"```python\n(.*)\n```", page))
        self.assertEqual([self.shell(command).returncode for command, _ in steps], [0, 0, 0, 0])


if __name__ == "__main__":
    unittest.main()
