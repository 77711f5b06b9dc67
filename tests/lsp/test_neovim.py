"""Drives `tlcv lsp` through headless Neovim's own client, set up by the snippet in docs/editors.md."""
import os
import re
import tempfile
import time
import unittest
from pathlib import Path

import pynvim

TLCV = Path(os.environ["TLCV"]).resolve()
ROOT = Path(__file__).resolve().parents[2]
LINK = (ROOT / "examples/perfect_link.yaml").read_text()
ERROR, NOTE = 1, 3

REQUEST = """
local method, line, character = ...
local params = {textDocument = {uri = vim.uri_from_bufnr(0)}, position = {line = line, character = character}}
local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
return reply.result
"""


class Neovim(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="tlcv é ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        for kind in ["CACHE", "DATA", "STATE"]:
            os.environ[f"XDG_{kind}_HOME"] = str(self.folder / kind)
        self.nvim = pynvim.attach("child", argv=["nvim", "--embed", "--headless", "--clean", "-n"])
        self.addCleanup(self.leave)
        self.nvim.exec_lua("vim.env.PATH = ... .. ':' .. vim.env.PATH", str(TLCV.parent))
        self.nvim.api.set_current_dir(str(self.folder))
        self.nvim.exec_lua("clients = vim.lsp.get_clients or vim.lsp.get_active_clients")
        self.nvim.exec_lua(re.search(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)[1])

    def leave(self):
        self.nvim.exec_lua("for _, client in ipairs(clients()) do vim.lsp.stop_client(client.id) end")
        self.wait(lambda: self.nvim.exec_lua("return #clients() == 0"))
        self.nvim.quit()
        self.nvim.close()

    def wait(self, condition):
        for _ in range(6000):
            if found := condition():
                return found
            time.sleep(0.02)
        self.fail(f"gave up waiting; the diagnostics are {self.diagnostics()}")

    def open(self, name, text):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        self.nvim.command(f"edit {name}")
        self.wait(lambda: self.nvim.exec_lua("local client = clients()[1]; return client and client.initialized"))
        return self.nvim.current.buffer

    def replace(self, old, new):
        buffer = self.nvim.current.buffer
        text = "\n".join(buffer[:])
        self.assertIn(old, text)
        buffer[:] = text.replace(old, new).split("\n")

    def diagnostics(self, buffer=0):
        return self.nvim.exec_lua("return vim.diagnostic.get(...)", buffer)

    def ask(self, method, marked):
        """Asks at the `$` of the first place that reads like `marked`."""
        text = "\n".join(self.nvim.current.buffer[:])
        lines = text[:text.index(marked.replace("$", "")) + marked.index("$")].split("\n")
        return self.nvim.exec_lua(REQUEST, method, len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2)

    def hover(self, marked):
        return self.ask("hover", marked)["contents"]["value"]

    def definition(self, marked):
        """The file's name, and its line from the place on."""
        location = self.ask("definition", marked)
        path = Path(self.nvim.exec_lua("return vim.uri_to_fname(...)", location["uri"]))
        start = location["range"]["start"]
        return path.name, path.read_text().split("\n")[start["line"]][start["character"]:]

    def completions(self, marked):
        return {item["label"] for item in self.ask("completion", marked)}

    def test_errors_come_and_go_as_one_types(self):
        buffer = self.open("link.yaml", LINK)
        self.replace("counter := counter + 1", "let x𠀀 = 1 + countre")
        [error] = self.wait(self.diagnostics)
        self.assertIn("did you mean `counter`?", error["message"])
        self.assertEqual(buffer[error["lnum"]].encode()[error["col"]:error["end_col"]], b"countre")
        self.replace("countre", "counter")
        self.wait(lambda: not self.diagnostics())
        self.assertIn("field counter: Nat", self.hover("1 + $counter"))

    def test_an_unsaved_import_counts(self):
        main = self.open("main.yaml", "import: [shared]\ntypes: {B: A}\n")
        self.assertIn("cannot find", self.wait(self.diagnostics)[0]["message"])
        self.open("lib/shared.yaml", "types: {A: Nat}\n")
        self.wait(lambda: not self.diagnostics(main.number))
        self.replace("Nat", "Nta")
        self.assertIn("cannot import", self.wait(lambda: self.diagnostics(main.number))[0]["message"])

    def test_another_tools_file_is_left_alone(self):
        other = self.open("ci.yaml", "name: CI\njobs: {}\n")
        self.open("ours.yaml", "types: {A: B}\n")
        self.wait(self.diagnostics)
        self.assertEqual(self.diagnostics(other.number), [])
        self.assertEqual(self.nvim.exec_lua("return #clients()"), 1)
        self.nvim.command("edit ci.yaml")
        self.assertEqual(self.completions("$jobs"), set())

    def test_the_deprecated_way_to_start_is_the_last_resort(self):
        self.nvim.exec_lua("""
            vim.lsp.start = function(config) started = config.name end
            vim.lsp.start_client = function() error("deprecated") end""")
        self.nvim.command("edit a.yaml")
        self.assertEqual(self.nvim.exec_lua("return started"), "tlcv")

    def test_hover(self):
        self.open("link.yaml", LINK)
        self.assertIn("c: Nat", self.hover("if (from, $c)"))
        self.assertIn("m: M", self.hover("deliver(p, $m)@q"))
        self.assertIn("counter + 1: Nat", self.hover("counter $+ 1"))
        self.assertIn("request sl.send(Node, (Nat, M))", self.hover("emit sl.$send"))
        self.assertRegex(self.hover("$sl: Stubborn"), r"sl\.no_forge: .*sl\.deliver\(p, m\)@q")
        self.assertIsNone(self.ask("hover", "# $Perfect link"))

    def test_definition(self):
        self.open("link.yaml", LINK)
        self.assertEqual(self.definition("if (from, $c)"), ("link.yaml", "c, m)): |"))
        self.assertEqual(self.definition("$counter := "), ("link.yaml", "counter: Nat = 0"))
        self.assertEqual(self.definition("emit $deliver"), ("link.yaml", "deliver(Node, M)"))
        self.assertEqual(self.definition("emit sl.$send"), ("stubborn_link.yaml", "send(Node, M)"))
        self.assertEqual(self.definition("sl: $StubbornLink"), ("stubborn_link.yaml", "StubbornLink<M>"))
        self.assertEqual(self.definition("[$stubborn_link]")[0], "stubborn_link.yaml")

    def test_records_functions_and_procedures(self):
        self.open("gossip.yaml", (ROOT / "tests/frontend/forms/gossip.yaml").read_text())
        self.assertIn("procedure adopt(e, hops)", self.hover("$adopt(e, n)"))
        self.assertIn("part stamp: Nat of Entry", self.hover("=> e.$stamp > 0"))
        self.assertIn("function stamp", self.hover(">= p.$stamp"))
        self.assertIn("Update(hops: Nat, entry: Entry<V>)", self.hover("from, $Update(hops"))
        self.assertIn("n: Nat", self.hover("=> $n <= most_hops"))
        self.assertEqual(self.definition("if not $is_news"), ("gossip.yaml", "is_news(e): e.stamp > stamp"))
        self.assertLessEqual({"tally", "is_news", "heard"}, self.completions("always p.$"))
        self.assertLessEqual({"tell", "most_hops", "return"}, self.completions("      $credit -= 1"))

    def test_completion_in_a_file_that_is_half_typed(self):
        self.open("link.yaml", LINK + "  lemmas:\n    a: always p.\n    b:\n      using: [sl.]\n")
        self.replace("emit sl.send(to, (counter, m))", "emit sl.")
        self.assertEqual(self.completions("emit sl.$"), {"send", "deliver"})
        self.assertEqual(self.completions("always p.$"), {"counter", "received"})
        self.assertEqual(self.completions("[sl.$]"), {"stubborn_delivery", "no_forge"})
        self.assertLessEqual({"received", "majority", "sl"}, self.completions("counter := $"))
        self.assertLessEqual({"StubbornLink", "Link"}, self.completions("sl: $Stub"))
        self.assertIn("epoch_change", self.completions("import: [$"))
        self.assertIn("handlers", self.completions("  $state:"))
        self.replace("import: [stubborn_link]", "import: [")
        self.assertEqual(self.completions("emit sl.$"), {"send", "deliver"})

    def test_verdicts_on_save(self):
        buffer = self.open("link.yaml", LINK)
        self.nvim.command("write")
        self.assertEqual([found["severity"] for found in self.wait(self.diagnostics)], [NOTE] * 3)
        self.replace("if (from, c) not in received:", "if true:")
        self.wait(lambda: not self.diagnostics())
        self.nvim.command("write")
        [refuted] = [found for found in self.wait(self.diagnostics) if found["severity"] == ERROR]
        self.assertIn("no_duplication:", buffer[refuted["lnum"]])
        self.assertRegex(self.hover("$no_duplication:"), r"(?s)refuted.*deliver\(n\d")


if __name__ == "__main__":
    unittest.main(warnings="ignore")  # pynvim leaves its pipes to the garbage collector
