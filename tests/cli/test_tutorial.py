"""Follows docs/tutorial.md: makes its files and edits, runs its commands and compares what they print."""
import re
import shlex
import shutil
import subprocess
import unittest

from support import PATIENCE, ROOT, Case

BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def comparable(text):
    """Without what is up to the clock or the solver: times, which nodes a model has, and so the widths of columns."""
    text = re.sub(r"\d+\.\d\d s(, from the cache)?", "TIME", text)
    text = re.sub(r"\bn\d+(, n\d+)*\b", "NODE", text)
    return "".join(" ".join(line.split()) + "\n" for line in text.splitlines())


def pattern(shown):
    """A line of three dots stands for lines that the tutorial leaves out."""
    return r"\A" + r"(.*\n)*".join(map(re.escape, comparable(shown).split("...\n"))) + r"\Z"


class Tutorial(Case):
    def apply(self, name, diff):
        def side(sign):
            return "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] in (" ", sign))
        self.edit(name, side("-"), side("+"))

    def test_it_goes_as_written(self):
        shutil.rmtree(self.folder)
        self.folder.mkdir()
        statuses = []
        for kind, name, text in BLOCK.findall((ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")):
            if kind == "yaml":
                self.write(name, self.read(name) + "\n" + text if (self.folder / name).exists() else text)
            elif kind == "diff":
                self.apply(name, text)
            else:
                command, _, expected = text.partition("\n")
                process = self.start(*shlex.split(command.removeprefix("$ tlcv ")), stderr=subprocess.STDOUT)
                self.assertRegex(comparable(process.communicate(timeout=PATIENCE)[0]), pattern(expected), command)
                statuses.append(process.returncode)
        self.assertEqual(statuses, [1, 0, 1, 0, 0, 0, 0, 1, 0])


if __name__ == "__main__":
    unittest.main()
