"""`tlcv lsp` with editors that differ in what they offer and in how they answer."""
import json
import os
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

from test_protocol import END, TLCV, framed, hover, opened

PINGS = "interface:\n  name: Pings\n  indications: [ping]\n  properties:\n    never: always not ping@p\n"
USER = """import: [pings]
interface:
  name: Quiet
  indications: [noise]
  properties:
    quiet: always not noise@p
component:
  name: Relay
  implements: Quiet
  uses:
    below: Pings
  handlers:
    below.ping: emit noise
"""
# The claim is false, but only from a round that no simulation reaches.
ENDLESS = USER + "  lemmas:\n    soon: always Round < 1000000000\n"
PROGRESS = {"window": {"workDoneProgress": True}}


class Session(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        (self.folder / "pings.yaml").write_text(PINGS)
        self.uri = (self.folder / "user.yaml").as_uri()

    def start(self, *arguments, **params):
        self.server = self.enterContext(subprocess.Popen(
            [TLCV, "lsp", *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**os.environ, "XDG_CACHE_HOME": str(self.folder / "cache")}))
        self.addCleanup(self.server.kill)
        # A reply that never comes must fail the test, and not hang it.
        watchdog = threading.Timer(300, self.server.kill)
        watchdog.start()
        self.addCleanup(watchdog.cancel)
        self.heard = []
        self.assertIn("capabilities", self.ask({"id": 0, "method": "initialize", "params": params}))
        self.send({"method": "initialized", "params": {}})

    def send(self, *messages):
        self.server.stdin.write(b"".join(framed({"jsonrpc": "2.0", **message}) for message in messages))
        self.server.stdin.flush()

    def until(self, wanted):
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.heard.append(json.loads(self.server.stdout.read(length + 2)))
            if wanted(self.heard[-1]):
                return self.heard[-1]

    def receive(self, method):
        return self.until(lambda message: message.get("method") == method)

    def ask(self, request):
        self.send(request)
        return self.until(lambda message: "method" not in message)["result"]

    def diagnostics(self):
        return [found["message"] for found in self.receive("textDocument/publishDiagnostics")["params"]["diagnostics"]]

    def save(self, text):
        self.send(opened(self.uri, text))
        self.assertEqual(self.diagnostics(), [])
        self.send({"method": "textDocument/didSave", "params": {"textDocument": {"uri": self.uri}}})

    def verdicts(self):
        while not (found := self.diagnostics()):
            pass
        return "\n".join(found)

    def hover_on_claim(self):
        return self.ask(hover(self.uri, 5, 5))["contents"]

    def report_change(self, path):
        self.send({"method": "workspace/didChangeWatchedFiles",
                   "params": {"changes": [{"uri": path.as_uri(), "type": 2}]}})

    def progress(self):
        return [message["params"]["value"]["kind"] for message in self.heard if message.get("method") == "$/progress"]

    def test_a_watched_import_clears_the_verdicts(self):
        self.start(capabilities={"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}})
        [registration] = self.receive("client/registerCapability")["params"]["registrations"]
        self.assertEqual(registration["method"], "workspace/didChangeWatchedFiles")
        self.save(USER)
        self.assertIn("proved", self.verdicts())
        # Saving a file makes the editor report it too.
        (self.folder / "user.yaml").write_text(USER)
        self.report_change(self.folder / "user.yaml")
        self.assertIn("proved", self.hover_on_claim()["value"])
        # Neither its size nor its time gives this change away.
        path = self.folder / "pings.yaml"
        before = path.stat()
        path.write_text(PINGS.replace("always not", "not always"))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.report_change(path)
        self.assertEqual(self.diagnostics(), [])
        self.assertNotIn("proved", self.hover_on_claim()["value"])

    def test_an_import_that_nobody_watches_clears_them_too(self):
        self.start()
        self.save(USER)
        self.assertIn("proved", self.verdicts())
        (self.folder / "pings.yaml").write_text(PINGS.replace("always not ping@p", "true"))
        self.assertNotIn("proved", self.hover_on_claim()["value"])
        self.assertNotIn("client/registerCapability", [message.get("method") for message in self.heard])

    def test_a_verdict_says_what_it_rests_on(self):
        self.start()
        path = Path(__file__).resolve().parents[1] / "report/grounds.yaml"
        self.uri = path.as_uri()
        lines = path.read_text().split("\n")
        self.send(opened(self.uri, path.read_text()))
        self.assertIn("`at_first` is vacuous", self.verdicts())
        self.send({"method": "textDocument/didSave", "params": {"textDocument": {"uri": self.uri}}})
        self.until(lambda message: "proved" in str(message))
        for name, words in [("caused", "if the cascade through `oracle` ends"), ("at_first", "only of the first"),
                            ("timed", "assumes rounds")]:
            line = next(number for number, text in enumerate(lines) if f" {name}:" in text)
            self.assertIn(words, self.ask(hover(self.uri, line, 5))["contents"]["value"])

    def test_each_way_to_name_the_workspace(self):
        (self.folder / "lib").mkdir()
        (self.folder / "pings.yaml").rename(self.folder / "lib/pings.yaml")
        other = {"uri": "file:///no/such/folder", "name": "other"}
        for root in [{"rootUri": None, "workspaceFolders": [other, {"uri": self.folder.as_uri(), "name": "ours"}]},
                     {"rootUri": f"file:{self.folder}", "workspaceFolders": None},
                     {"rootUri": f"FILE://localhost{self.folder}"}, {"rootPath": str(self.folder)}]:
            with self.subTest(root):
                self.start(initializationOptions={"include": ["lib"]}, **root)
                self.send(opened(self.uri, USER))
                self.assertEqual(self.diagnostics(), [])

    def test_what_editors_pass_unasked(self):
        for arguments in [["--stdio", "--clientProcessId=1"], ["--clientProcessId", "1"]]:
            self.start(*arguments, processId=None, capabilities={"window": None},
                       initializationOptions={"include": None, "timeout": None, "jobs": None})
            self.send(opened(f"file:{self.folder}/user.yaml", USER))
            self.assertEqual(self.diagnostics(), [])

    def test_hover_comes_in_the_preferred_format(self):
        for formats, kind in [(["markdown", "plaintext"], "markdown"), (["plaintext", "markdown"], "plaintext"),
                              (None, "plaintext")]:
            self.start(capabilities={"textDocument": {"hover": {"contentFormat": formats}}})
            self.send(opened(self.uri, USER))
            contents = self.hover_on_claim()
            self.assertEqual((contents["kind"], "```" in contents["value"]), (kind, kind == "markdown"))

    def test_completions_are_for_our_files_and_for_new_ones(self):
        self.start()
        for number, (text, offered) in enumerate([("name: CI\njobs:\n", False), ("", True), ("types:\n", True)]):
            uri = f"untitled:{number}"
            self.send(opened(uri, text))
            self.assertEqual(bool(self.ask({**hover(uri, 2, 0), "method": "textDocument/completion"})), offered)

    def test_the_words_of_fault_models_are_offered_and_explained(self):
        self.start()
        text = "interface:\n  name: I\n  faults: recovery\ncomponent:\n  name: C\n  implements: I\n"
        text += "  durable:\n    n: Nat = 0\n  lemmas:\n    a: recovers@p => p.n == 0\n"
        self.send(opened("untitled:1", text))

        def offered(line, column):
            items = self.ask({**hover("untitled:1", line, column), "method": "textDocument/completion"})
            return {item["label"] for item in items}
        self.assertEqual(offered(2, 10), {"crash", "recovery", "byzantine"})
        self.assertLessEqual({"recovers", "honest", "up", "Byzantine"}, offered(9, 7))
        self.assertIn("comes back", str(self.ask(hover("untitled:1", 9, 9))))
        self.assertIn("durable field n", str(self.ask(hover("untitled:1", 9, 23))))

    def start_endless_verification(self, answer):
        self.start(capabilities=PROGRESS, initializationOptions={"timeout": 600})
        self.save(ENDLESS)
        create = self.receive("window/workDoneProgress/create")
        self.send({"id": create["id"], **answer})
        return create["params"]["token"]

    def shut_down(self):
        self.ask(END[0])
        self.send(END[1])
        rest = self.server.stdout.read()
        self.assertEqual(self.server.wait(), 0)
        return rest

    def test_requests_are_served_during_a_verification_and_shutdown_ends_it(self):
        self.start_endless_verification({"result": None})
        self.receive("$/progress")
        self.receive("$/progress")
        self.assertIn("property quiet", self.hover_on_claim()["value"])
        self.assertEqual(set(self.progress()), {"begin", "report"})
        self.shut_down()

    def test_no_progress_is_reported_if_the_editor_refuses_it(self):
        self.start_endless_verification({"error": {"code": -32603, "message": "no"}})
        self.hover_on_claim()
        self.assertNotIn(b"$/progress", self.shut_down())
        self.assertEqual(self.progress(), [])

    def test_the_user_cancels_a_verification(self):
        token = self.start_endless_verification({"result": None})
        self.assertTrue(self.receive("$/progress")["params"]["value"]["cancellable"])
        self.send({"method": "window/workDoneProgress/cancel", "params": {"token": token}})
        self.until(lambda _: "end" in self.progress())
        self.assertNotIn("proved", self.hover_on_claim()["value"])


if __name__ == "__main__":
    unittest.main()
