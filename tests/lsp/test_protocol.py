"""What a well-behaved editor never sends: `tlcv lsp` answers with an error and goes on, or ends cleanly."""
import json
import os
import re
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

TLCV = os.environ["TLCV"]
ROOT = Path(__file__).resolve().parents[2]
START = {"id": 0, "method": "initialize", "params": {"capabilities": {}}}
END = [{"id": "end", "method": "shutdown"}, {"method": "exit"}]


def framed(message):
    body = message if isinstance(message, bytes) else json.dumps(message).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def opened(uri, text):
    return {"method": "textDocument/didOpen", "params": {"textDocument": {"uri": uri, "version": 1, "text": text}}}


def hover(uri, line, character):
    return {"id": "hover", "method": "textDocument/hover",
            "params": {"textDocument": {"uri": uri}, "position": {"line": line, "character": character}}}


def session(*messages, raw=b""):
    run = subprocess.run([TLCV, "lsp"], input=b"".join(map(framed, messages)) + raw, capture_output=True, timeout=60)
    return run.returncode, [json.loads(body) for body in re.split(rb"Content-Length: \d+\r\n\r\n", run.stdout)[1:]]


class Protocol(unittest.TestCase):
    def test_a_bad_message_gets_an_error_and_the_server_goes_on(self):
        deep = b'{"id": 4, "method": "x", "params": ' + b"[" * 200_000 + b"]" * 200_000 + b"}"
        status, replies = session(hover("file:///a.yaml", 0, 0), START, b"{", b"[]", {"id": 1, "method": "other"},
                                  {"id": 2, "method": "textDocument/hover"}, {"id": 3, "method": 3}, deep, *END)
        self.assertEqual([reply.get("error", {}).get("code") for reply in replies],
                         [-32002, None, -32700, -32600, -32601, -32602, -32602, -32601, None])
        self.assertEqual(status, 0)

    def test_a_position_outside_the_text(self):
        for line, character in [(-1, -1), (2**31 - 1, 0), (0, 2**31 - 1)]:
            status, replies = session(START, opened("untitled:1", "types: {A: Nat}\r\n"),
                                      hover("untitled:1", line, character), *END)
            self.assertEqual(status, 0)
            self.assertIn({"jsonrpc": "2.0", "id": "hover", "result": None}, replies)

    def test_the_exit_status(self):
        self.assertEqual(session(START, {"method": "exit"})[0], 1)
        self.assertEqual(session(START, raw=b"Content-Length: 99\r\n\r\n{")[0], 1)
        self.assertEqual(session(START, raw=b"Content-Length: 99999999999\r\n\r\n")[0], 2)
        self.assertEqual(session(raw=b"x" * 10_000)[0], 2)

    def test_requests_are_served_during_a_verification_and_shutdown_ends_it(self):
        # The claim is false, but only from a round that no simulation reaches.
        text = (ROOT / "tests/cli/data/counter.yaml").read_text() + "  lemmas:\n    x: always Round < 1000000000\n"
        uri = "file:///no%20such%20folder/a.yaml"
        start = {**START, "params": {"capabilities": {"window": {"workDoneProgress": True}},
                                     "initializationOptions": {"timeout": 600}}}
        with tempfile.TemporaryDirectory() as cache, subprocess.Popen(
                [TLCV, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                env={**os.environ, "XDG_CACHE_HOME": cache}) as server:
            # A reply that never comes must fail the test, and not hang it.
            watchdog = threading.Timer(120, server.kill)
            watchdog.start()
            self.addCleanup(watchdog.cancel)

            def exchange(messages, until):
                server.stdin.write(b"".join(map(framed, messages)))
                server.stdin.flush()
                while True:
                    length = int(server.stdout.readline().split()[1])
                    body = server.stdout.read(length + 2)
                    self.assertNotIn(b'"kind":"end"', body)
                    if until in body:
                        return

            saved = {"method": "textDocument/didSave", "params": {"textDocument": {"uri": uri}}}
            exchange([start, opened(uri, text), saved], b'"kind":"report"')
            exchange([hover(uri, 2, 3)], b"enum Mood")
            server.communicate(b"".join(map(framed, END)), timeout=60)
            self.assertEqual(server.returncode, 0)


if __name__ == "__main__":
    unittest.main()
