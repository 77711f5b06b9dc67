"""Past each limit comes a quick, clear refusal. Up to it, a file is checked in bounded memory and time."""
import os
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

TLCV = os.environ["TLCV"]
MIB = 1 << 20


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (1024 * MIB, 1024 * MIB))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


def claim(text, more=""):
    return f"interface:\n  name: I\n  requests: [a]\n{more}  properties:\n    x: |\n      {text}\n"


def handler(lines, state=""):
    """`state` may go on with further sections of the component."""
    body = "".join(f"      {line}\n" for line in lines)
    return ("interface: {name: I}\ncomponent:\n  name: C\n  implements: I\n"
            f"  state:\n    n: Nat = 0\n{state}  handlers:\n    periodic: |\n{body}")


def entries(indent, line, count):
    return "".join(" " * indent + line.format(i=i, j=i + 1) + "\n" for i in range(count))


REFUSED = {
    "size": "#" * MIB + "\n",
    "lists": "types: " + "[" * 500_000,
    "maps": "types: " + "{a: " * 200_000,
    "dashes": "- " * 500_000,
    "aliases": "a0: &a0 [x, x]\n" + entries(0, "a{j}: &a{j} [*a{i}, *a{i}]", 60),
    "merges": "a0: &a0 {x: 1}\n" + entries(0, "a{j}: &a{j} {{<<: [*a{i}, *a{i}]}}", 60),
    "parentheses": claim("(" * 400_000 + "true" + ")" * 400_000),
    "prefixes": claim("not " * 200_000 + "true"),
    "conjuncts": claim("true and " * 100_000 + "true"),
    "arrows": claim("true -> " * 100_000 + "true"),
    "selectors": claim("x" + ".0" * 400_000),
    "nodes of events": claim("a@" * 400_000 + "p"),
    "branches": handler(["if true: n := 0"] + ["elif true: n := 0"] * 30_000),
    "type nesting": "types:\n  T: " + "Set<" * 200_000 + "Nat" + ">" * 200_000,
    "alias chain": "types:\n  T0: Nat\n" + entries(2, "T{j}: Set<T{i}>", 5000),
    "doubling types": "types:\n  T0: Nat\n" + entries(2, "T{j}: (T{i}, T{i})", 60),
    "doubling generics": "types:\n  T0<A>: (A, A)\n" + entries(2, "T{j}<A>: T{i}<T{i}<A>>", 60),
    "doubling values": handler(["let x0 = 0"] + [f"let x{i + 1} = (x{i}, x{i})" for i in range(60)]),
    "doubling definitions": claim("true", "  definitions:\n    d0: a@p\n" + entries(4, "d{j}: d{i} and d{i}", 60)),
    "definition chain": claim("true", "  definitions:\n" + entries(4, "d{i}: d{j}", 20_000) + "    d20000: a@p\n"),
    "doubling functions": "functions:\n  f0: 1\n" + entries(2, "f{j}: f{i} + f{i}", 60),
    "doubling arguments": "functions:\n  f(x): x + x\n" + claim("f(" * 60 + "1" + ")" * 60 + " > 0"),
    "deepening arguments": "functions:\n  f(x): x" + " + 1" * 900 + "\n" + claim("f(" * 50 + "1" + ")" * 50 + " > 0"),
    "function chain": "functions:\n" + entries(2, "f{i}: f{j}", 20_000) + "  f20000: 1\n",
    "doubling procedures": handler([], "  procedures:\n    p0: n += 1\n" + entries(4, 'p{j}: "p{i}\\np{i}"', 60)),
    "procedure chain": handler([], "  procedures:\n" + entries(4, "p{i}: p{j}", 20_000) + "    p20000:\n"),
    "returns": handler(["if n > 0: return"] * 30_000 + ["n := 0"]),
    "variables before a return": handler(["if n > 0:"] + [f" let x{i} = 0" for i in range(5000)]
                                         + [" if n > 1: return", "n := 0"]),
    "patterns over a set": claim("forall " + "_, " * 300_000 + "_ in Nodes. true"),
    "many large types": "types:\n  T<A>: (" + "A, " * 9000 + "A)\n" + entries(2, "U{i}: T<Nat>", 40_000),
    "many variables": handler([f"let x{i} = 0" for i in range(45_000)]),
}

ACCEPTED = {
    "parentheses": claim("(" * 990 + "true" + ")" * 990),
    "conjuncts": claim("a@p and " * 990 + "true"),
    "blocks": handler([" " * i + "if true:" for i in range(490)] + [" " * 490 + "n := 0"]),
    "a large set": handler(["n := size({" + "1," * 500_000 + "1})"]),
    "returns": handler(["if n > 0:", " n += 1", " if n > 5: return"] * 400),
    "calls": handler(["p9"], "  procedures:\n    p0: n += 1\n" + entries(4, 'p{j}: "p{i}\\np{i}"', 9)),
    "a large generic enum": ("types:\n  T<A>:\n" + entries(4, "- K{i}(A)", 4000) + "interface:\n  name: I<M>\n"
                             "  requests: [a(T<M>)]\n  indications: [b(T<M>)]\n"
                             "component:\n  name: C\n  implements: I<M>\n  handlers:\n"
                             + entries(4, "a(K{i}(m)): emit b(K{j}(m))", 3999)),
    "many fields": handler([f"f{i} := n" for i in range(3000)], entries(4, "f{i}: Nat = 0", 3000)),
}


class Limits(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def check(self, name, text=None):
        if text is not None:
            (self.folder / name).write_text(text)
        return subprocess.run([TLCV, "check", name], cwd=self.folder, preexec_fn=cap, timeout=120, text=True,
                              capture_output=True)

    def assert_refused(self, run, cause):
        self.assertEqual(run.returncode, 2, run.stderr[:500])
        self.assertIn(cause, run.stderr.splitlines()[0])
        self.assertLess(len(run.stderr), 30_000)

    def test_past_a_limit(self):
        for name, text in REFUSED.items():
            with self.subTest(name):
                self.assertEqual(len(text) > MIB, name == "size")
                self.assert_refused(self.check("big.yaml", text), "the limit")

    def test_near_a_limit(self):
        for name, text in ACCEPTED.items():
            with self.subTest(name):
                run = self.check("big.yaml", text)
                self.assertEqual(run.returncode, 0, run.stderr[:500])

    def test_import_depth(self):
        (self.folder / "f0.yaml").write_text("types: {T: Nat}")
        for i in range(1, 502):
            (self.folder / f"f{i}.yaml").write_text(f"import: [f{i - 1}]")
        self.assertEqual(self.check("f500.yaml").returncode, 0)
        self.assert_refused(self.check("f501.yaml"), "the limit")

    def test_a_flood_of_errors(self):
        run = self.check("big.yaml", entries(0, "key{i}: 1", 50_000))
        self.assert_refused(run, "unknown key")
        self.assertIn("stopped after 50 errors", run.stderr)

    def test_an_import_that_is_a_pipe(self):
        os.mkfifo(self.folder / "pipe.yaml")
        self.assert_refused(self.check("main.yaml", "import: [pipe]"), "not a regular file")


if __name__ == "__main__":
    unittest.main()
