"""The cache saves time, and nothing in it can change a verdict."""
import os
import shutil
import unittest

from support import PATIENCE, Case, claims, verdicts

VERDICTS = {"answers": "proved", "small": "refuted"}


class Cache(Case):
    def cached(self, *options):
        report = self.report("verify", "counter.yaml", *options, status=1)
        self.assertEqual(verdicts(report), VERDICTS)
        return [claim["cached"] for claim in claims(report).values()]

    def entries(self):
        return sorted(self.cache.glob("*.entry"))

    def test_its_folders_are_private(self):
        self.tlcv("verify", "relay.yaml", "--only", "confirms")
        self.assertEqual([folder.stat().st_mode & 0o777 for folder in (self.cache, self.cache.parent)], [0o700] * 2)

    def test_content_is_the_key(self):
        self.assertEqual(self.cached(), [False, False])
        self.write("counter.yaml", "# A comment changes nothing.\n" + self.read("counter.yaml"))
        self.assertEqual(self.cached(), [True, True])
        self.edit("counter.yaml", "count + 1", "count + 2")
        self.assertEqual(self.cached(), [False, False])

    def test_a_weakened_import_is_noticed(self):
        self.example("stubborn_link.yaml")
        arguments = ["verify", self.example("perfect_link.yaml"), "--only", "no_forge"]
        self.report(*arguments)
        self.edit("stubborn_link.yaml", "deliver(p, m)@q <~ send(q, m)@p", "true")
        self.assertEqual(verdicts(self.report(*arguments, "--timeout", "0.5", status=1)), {"no_forge": "unproved"})

    def test_a_cached_execution_does_not_hide_a_named_rules_obligation(self):
        self.append("counter.yaml", "  lemmas:\n    still:\n      by: InvS'\n      claim: always p.count == 0\n")
        cold, warm = [self.tlcv("explain", "counter.yaml", "still", status=1)[0] for _ in range(2)]
        self.assertEqual(len(self.entries()), 1)
        self.assertRegex(warm, r"fails +InvS' +tick ")
        self.assertEqual(warm, cold)

    def test_no_cache_neither_writes_nor_reads(self):
        self.cached("--no-cache")
        self.assertFalse(self.cache.exists())
        self.cached()
        self.assertEqual(self.cached("--no-cache"), [False, False])

    def test_damaged_entries_are_replaced(self):
        self.cached()
        for damage in [lambda text: b"", lambda text: text[:len(text) // 2], lambda text: text[:10] + b"\xff\0(" * 999]:
            for entry in self.entries():
                entry.write_bytes(damage(entry.read_bytes()))
            self.assertEqual(self.cached(), [False, False])
        self.assertEqual(self.cached(), [True, True])

    def test_a_proof_and_an_execution_swapped(self):
        self.cached()
        first, second = self.entries()
        texts = first.read_bytes(), second.read_bytes()
        first.write_bytes(texts[1])
        second.write_bytes(texts[0])
        self.assertEqual(self.cached(), [False, False])

    def test_the_proof_of_a_sound_twin_does_not_pass(self):
        # Without code below it, the claim cannot be refuted, so only the check of the proof stands in the way.
        self.write("wire.yaml", self.read("wire.yaml").split("component:")[0])
        arguments = ["verify", "relay.yaml", "--only", "confirms"]
        self.report(*arguments)
        proof = self.entries()[0].read_bytes()
        shutil.rmtree(self.cache)
        self.edit("relay.yaml", "wire.get(from, b): emit hear(from, b)", "wire.get(from, b): emit said")
        # An entry for the faulty twin, under its right name, comes from a run in which `wire` has code.
        self.append("wire.yaml", "component:\n  name: Noisy\n  implements: Wire\n  handlers:\n"
                    "    periodic: emit get(me, true)\n")
        self.assertEqual(verdicts(self.report(*arguments, status=1)), {"confirms": "refuted"})
        self.entries()[0].write_bytes(proof)
        self.write("wire.yaml", self.read("wire.yaml").split("component:")[0])
        self.assertEqual(verdicts(self.report(*arguments, "--timeout", "1", status=1)), {"confirms": "unproved"})

    def test_a_link_in_an_entrys_place_is_not_written_through(self):
        self.cached()
        self.write("notes.txt", "mine")
        for entry in self.entries():
            entry.unlink()
            entry.symlink_to(self.folder / "notes.txt")
        self.cached()
        self.assertEqual(self.read("notes.txt"), "mine")

    def test_a_cache_that_cannot_be_written_is_no_error(self):
        self.cache.parent.write_text("a file")
        self.assertEqual(self.cached(), [False, False])

    def test_runs_share_it(self):
        for process in [self.start("verify", "counter.yaml") for _ in range(3)]:
            self.assertIn("1 of 2 properties proved, 1 refuted", process.communicate(timeout=PATIENCE)[0])
        self.assertEqual(self.cached(), [True, True])
        self.assertEqual(list(self.cache.glob(".*")), [])

    def test_old_entries_are_removed(self):
        self.cached()
        for path in self.cache.iterdir():
            os.utime(path, (0, 0))
        self.tlcv("verify", "relay.yaml", "--only", "confirms")
        self.assertEqual(len(self.entries()), 1)


if __name__ == "__main__":
    unittest.main()
