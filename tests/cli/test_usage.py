"""Help, bad usage, the small commands, and how files are found."""
import os
import unittest

from support import EXAMPLES, ROOT, Case, claims, verdicts

COMMANDS = ["verify", "explain", "simulate", "monitor", "cluster", "run", "lower", "check", "rules", "new", "lsp"]


class Usage(Case):
    def test_version(self):
        self.assertRegex(self.tlcv("--version")[0], r"^tlcv \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_an_example(self):
        overview = self.tlcv("--help")[0]
        for command in COMMANDS:
            self.assertIn(f"\n  {command} ", overview)
            self.assertIn(f"Examples:\n  tlcv {command}", self.tlcv(command, "--help")[0])

    def test_the_manual_names_every_option(self):
        manual = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
        for command in COMMANDS:
            for line in self.tlcv(command, "--help")[0].splitlines():
                if line.startswith("  --"):
                    self.assertIn("`" + line.split()[0], manual)

    def test_bad_usage(self):
        self.refuses("command is required")
        self.refuses("did you mean `verify`?", "verfy")
        self.refuses("--frobnicate", "verify", "--frobnicate")
        self.refuses("CLAIM is required", "explain", "counter.yaml")
        self.refuses("missing.yaml", "verify", "missing.yaml")
        self.refuses("nowhere", "verify", "--include", "nowhere")
        self.refuses("the path is empty", "verify", "--html", "")
        self.refuses("`sideways`", "simulate", "counter.yaml", "--dispatch", "sideways")
        self.refuses("excludes", "simulate", "counter.yaml", "--replay", "x.json", "--nodes", "2")
        self.refuses("is a folder", "lower", ".")

    def test_bad_numbers(self):
        for flag, value in [("--timeout", "0"), ("--timeout", "nan"), ("--timeout", "inf"), ("--timeout", "5s"),
                            ("--jobs", "0"), ("--jobs", "1.5"), ("--seed", "-1"), ("--seed", "9" * 30)]:
            self.refuses(f"{flag} takes a", "verify", f"{flag}={value}")
        self.refuses("--nodes takes a", "simulate", "counter.yaml", "--nodes", "0")

    def test_an_error_has_its_place_and_is_given_once(self):
        self.edit("wire.yaml", "emit get(from, b)", "emit got(from, b)")
        output, errors = self.tlcv("verify", "--json", status=2)
        self.assertEqual(output, "")
        self.assertEqual(errors.count("wire.yaml:16:33: error: "), 1)
        self.assertIn("^", errors)

    def test_a_rule_that_does_not_fit_is_bad_input(self):
        self.append("counter.yaml", "  lemmas:\n    odd:\n      claim: tick@p ~> total(_)@p\n      by: InvSSe\n")
        for command in ["check", "verify"]:
            self.refuses("counter.yaml:33:11: error: ", command, "counter.yaml")
        self.edit("counter.yaml", "InvSSe", "Magic")
        self.refuses("Magic", "check", "counter.yaml")


class Finding(Case):
    def test_folders_are_searched_below_and_other_tools_files_skipped(self):
        self.write("my project/deep/link.YML", (EXAMPLES / "stubborn_link.yaml").read_text())
        self.write("my project/.hidden/broken.yaml", "component: 3\n")
        self.write("my project/compose.yaml", "services:\n  web:\n    image: web\n")
        output, errors = self.tlcv("verify", cwd=self.folder / "my project")
        self.assertIn("2 of 2 properties proved", output)
        self.assertIn("compose.yaml: note: skipped", errors)
        self.refuses("compose.yaml:1:1: error", "verify", "my project/compose.yaml")

    def test_a_file_named_twice_is_verified_once(self):
        name = self.example("stubborn_link.yaml")
        self.assertEqual(len(self.report("verify", name, "./" + name)["components"]), 1)

    def test_no_claim_is_no_success(self):
        os.mkdir(self.folder / "empty")
        self.refuses("no claim to verify", "verify", "empty")
        self.refuses("no claim to verify", "verify", "wire.yaml")
        self.refuses("no file to check", "check", "empty")
        self.refuses("did you mean `answers`?", "verify", "--only", "ansers")

    def test_include(self):
        self.write("apart/relay.yaml", self.read("relay.yaml"))
        self.refuses("wire", "check", "apart/relay.yaml")
        self.assertEqual(self.tlcv("check", "--include", ".", "apart/relay.yaml")[0], "1 file checked\n")

    def test_only(self):
        chosen = self.report("verify", "--only", "answers", "--only", "WireRelay.confirms", ".")
        self.assertEqual(verdicts(chosen), {"answers": "proved", "confirms": "proved"})
        self.assertEqual(list(claims(self.report("verify", "--only", "Counting", status=1))), ["answers", "small"])


class SmallCommands(Case):
    def test_new_writes_a_component_that_verifies_and_loses_nothing(self):
        for name in ["token_ring", "perfect_link", "2pc.yaml"]:
            self.tlcv("new", name)
            file = name.removesuffix(".yaml") + ".yaml"
            self.assertEqual(self.tlcv("verify", file)[1], "")
            os.remove(self.folder / file)
        before = self.read("counter.yaml")
        self.refuses("File exists", "new", "counter")
        self.assertEqual(self.read("counter.yaml"), before)
        self.refuses("cannot name a component", "new", "a: b")

    def test_lower(self):
        output = self.tlcv("lower", EXAMPLES / "perfect_link.yaml")[0]
        self.assertIn("sl: StubbornLink<(Nat, M)>", output)
        self.assertRegex(output, r"sl\.no_forge: .*sl\.deliver\(p, m\)@q <~ sl\.send\(q, m\)@p")

    def test_rules(self):
        self.assertRegex(self.tlcv("rules")[0], r"(?m)^InvSSe \(\w+\)$")
        one = self.tlcv("rules", "invsse")[0]
        self.assertIn("`by` takes it", one)
        self.assertNotIn("`by` takes it", self.tlcv("rules", "Induction")[0])
        self.assertIn("needs cascades to end", self.tlcv("rules", "APer")[0])
        self.assertTrue(one.startswith("InvSSe ("))
        self.assertNotIn("NForge (", one)
        self.assertIn("\n## InvSSe (", self.tlcv("rules", "--markdown")[0])
        self.refuses("did you mean `NForge`?", "rules", "NForgee")


if __name__ == "__main__":
    unittest.main()
