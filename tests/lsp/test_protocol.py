"""What a well-behaved editor never sends: `tlcv lsp` answers with an error and goes on, or ends cleanly."""
import json
import os
import re
import subprocess
import unittest

TLCV = os.environ["TLCV"]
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
                         [-32002, None, -32700, -32600, -32601, -32602, -32600, -32601, None])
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

    def test_a_malformed_request(self):
        bad = [{"id": 1}, {"id": 2, "method": "shutdown", "params": 3},
               {"id": 3, "method": "shutdown", "jsonrpc": "1.0"}, {"id": [4], "method": "shutdown"}, {"method": 5}, {},
               {**START, "id": 7}]
        status, replies = session(START, *bad, *END)
        self.assertEqual([(reply["id"], reply["error"]["code"]) for reply in replies[1:-1]],
                         [(number, -32600) for number in [1, 2, 3, None, None, None, 7]])
        self.assertEqual(status, 0)

    def test_a_request_that_is_cancelled_while_it_waits(self):
        cancel = {"method": "$/cancelRequest", "params": {"id": "hover"}}
        _, replies = session(START, hover("untitled:1", 0, 0), cancel, *END)
        self.assertEqual([reply.get("error", {}).get("code") for reply in replies], [None, -32800, None])

    def test_an_option_with_a_bad_value_is_named(self):
        for name, value in [("timeout", 0), ("timeout", "9"), ("jobs", []), ("include", [1])]:
            _, [reply] = session({**START, "params": {"initializationOptions": {name: value}}})
            self.assertEqual(reply["error"]["code"], -32602)
            self.assertIn(f"`{name}`", reply["error"]["message"])


if __name__ == "__main__":
    unittest.main()
