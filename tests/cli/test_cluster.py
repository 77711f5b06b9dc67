"""`tlcv cluster`, and a node of `tlcv run` by itself."""
import json
import os
import shutil
import socket
import unittest

from nodes import HASTY, HOST, ClusterCase, Lines, request
from support import EXAMPLES, PATIENCE, ROOT, wait_for

PULSE = """
import: [beat]
interface:
  name: Pulse
  indications: ['felt(Node, Beat)']
component:
  name: Heart
  implements: Pulse
  uses: {link: Link<Beat>}
  handlers:
    periodic: emit link.send(me, Beat)
    link.deliver(from, beat): emit felt(from, beat)
  properties:
    timely: |
      correct(p) and link.send(p, m)@p and Round == r and r >= GST => later (link.deliver(p, m)@p and Round <= r + 1)
"""


class Writing(ClusterCase):
    def test_files_are_private_hold_the_verdicts_and_are_never_replaced(self):
        self.cluster("post.yaml", "ba", "--period", "2.5")
        self.assertEqual({path.name: path.stat().st_mode & 0o777 for path in (self.folder / "nodes").iterdir()},
                         {"a.json": 0o600, "b.json": 0o600})
        a, b = self.config("a"), self.config("b")
        self.assertEqual([node["name"] for node in a["nodes"]], ["a", "b"])
        self.assertEqual((a["period"], a["verdicts"][0]["verdict"], a["verdicts"][0]["assumes"]), (2.5, "proved", []))
        self.assertNotIn(b["secret_key"], self.read("nodes/a.json"))
        self.refuses("will not write over nodes/b.json", "cluster", "post.yaml", "nodes", *self.members("cb"))
        self.assertEqual((self.config("b"), sorted(os.listdir(self.folder / "nodes"))), (b, ["a.json", "b.json"]))

    def test_what_is_refuted_does_not_run(self):
        self.edit("post.yaml", " or echo(m)@p", "")
        self.assertIn("no cluster was written", self.cluster("post.yaml", "a", status=1)[1])
        self.assertFalse((self.folder / "nodes").exists())

    def test_what_is_unproved_runs_only_with_a_warning(self):
        file = EXAMPLES / "epoch_consensus.yaml"
        self.cluster(file, "a", "--timeout", "0.001", "--strict", status=1)
        output, errors = self.cluster(file, "a", "--timeout", "0.001")
        self.assertIn("acknowledged_link in place of its perfect_link", output)
        self.assertNotIn("RetransmitForever", output)
        self.assertIn("unproved; --strict refuses that", errors)
        notice = self.node("a").errors.until("taken as given")
        self.assertRegex(notice, "warning: not proved: .*`uniform_agreement`")

    def test_the_acknowledged_links_are_proved_and_are_used_only_where_they_are_asked_for(self):
        others = [ROOT / f"library/{kind}_link.yaml" for kind in ["logged", "authenticated", "logged_authenticated"]]
        for link in [EXAMPLES / "perfect_link.yaml", *others]:
            output = self.cluster(link, "a", "--strict", "--timeout", "240", folder=link.stem)[0]
            self.assertIn(f"in place of its {link.stem},", output)
            self.assertEqual({(each["verdict"], *each["assumes"]) for each in self.config("a", link.stem)["verdicts"]},
                             {("proved",)})
        self.assertNotIn("Acknowledge", self.tlcv("verify", "--deep", EXAMPLES / "best_effort_broadcast.yaml")[0])

    def test_bad_usage(self):
        for members, message in [(["a"], "expected NAME=HOST:PORT"), ([f"a={HOST}:70000"], "expected NAME=HOST:PORT"),
                                 ([f"../a={HOST}:1"], "`../a` cannot name a node"), (self.members("aa"), "given twice"),
                                 ([f"a={HOST}:1", f"b={HOST}:1"], "have the same address"), ([], "NODE is required")]:
            self.refuses(message, "cluster", "post.yaml", "nodes", *members)
        self.refuses("--period takes a", "cluster", "post.yaml", "nodes", *self.members("a"), "--period", "0")
        self.refuses("is not a folder", "cluster", "post.yaml", "post.yaml", *self.members("a"))


class Starting(ClusterCase):
    def test_a_node_says_what_is_proved_and_needs_no_other_file(self):
        self.write("library/beat.yaml", "types: {Beat: [Beat]}\n")
        self.write("pulse.yaml", PULSE)
        self.cluster("pulse.yaml", "a", "--include", "library", "--timeout", "240")
        shutil.rmtree(self.folder / "library")
        os.remove(self.folder / "pulse.yaml")
        node = self.node("a")
        notice = node.errors.until("warning: proved only for `rounds`")
        self.assertRegex(notice, "proved +timely +assumes rounds")
        self.assertEqual(json.loads(node.output.next()), {"event": "felt", "arguments": ["a", "Beat"]})

    def test_a_node_starts_once_but_a_failed_start_does_not_count(self):
        self.cluster("post.yaml", "a")
        with socket.create_server((HOST, self.ports["a"])):
            self.refuses(f"cannot listen on {HOST}:{self.ports['a']}", "run", "nodes/a.json")
        self.refuses("it is not empty", "run", "nodes/a.json", "--log", "post.yaml")
        self.refuses("cannot listen on post.yaml", "run", "nodes/a.json", "--socket", "post.yaml")
        node = self.node("a")
        self.refuses("has started before", "run", "nodes/a.json")
        node.kill()
        os.symlink("nodes/a.json", self.folder / "link.json")
        self.refuses("crash for good", "run", "link.json")

    def test_a_damaged_file(self):
        self.cluster("post.yaml", "ab")
        text = self.read("nodes/a.json")
        for changed, message in [(text[:200], "this is not JSON"), (text.replace('t": 1', 't": 2'), "it has format 2"),
                                 (text.replace('"node": "a"', '"node": "b"'), "is not that of node `b`"),
                                 (text.replace('ts": {}', 'ts": {"n": 1}'), "not those that were verified"),
                                 (text.replace("deliver(me, m)", "deliver(me,m)"), "not those that were verified")]:
            self.write("nodes/a.json", changed)
            self.assertRegex(self.tlcv("run", "nodes/a.json", status=2)[1], "^nodes/a.json: error: .*" + message)


class Serving(ClusterCase):
    def setUp(self):
        super().setUp()
        self.cluster("post.yaml", "a", *HASTY)

    def test_bad_requests_do_not_stop_a_node(self):
        node = self.node("a")
        value = {"big": 2**90, "text": "é\n\x00", "list": [None, -0.25]}
        node.write("{oops\n" + request("deliver", "a", 1) + request("send", "z", 1) + "x" * (9 << 20) + "\n")
        node.write(request("send", "a", value).rstrip())
        node.process.stdin.close()
        self.assertEqual(node.arguments(), ["a", value])
        for error in [":1: error: this is not JSON", ":2: error: `deliver` is an indication",
                      ":3: error: argument 1 of `send`", ":4: error: the line is longer than 8 MiB"]:
            node.errors.until("<stdin>" + error)
        self.assertIsNone(node.process.poll())

    def test_the_unix_socket(self):
        node = self.node("a", "--socket", "a.sock")
        path = self.folder / "a.sock"
        self.assertEqual(path.stat().st_mode & 0o777, 0o600)
        for number in range(2):
            with socket.socket(socket.AF_UNIX) as client, client.makefile() as answers:
                client.settimeout(PATIENCE)
                client.connect(str(path))
                client.sendall(("[]\n" + request("echo", number)).encode())
                client.shutdown(socket.SHUT_WR)
                self.assertEqual(json.loads(answers.readline())["line"], 1)
                self.assertEqual(json.loads(answers.readline()), {"event": "deliver", "arguments": ["a", number]})
            self.assertEqual(node.arguments(), ["a", number])
        node.process.terminate()
        self.assertEqual((node.process.wait(PATIENCE), path.exists()), (0, False))

    def test_a_node_that_cannot_log_pauses_and_goes_on(self):
        node = self.node("a", "--log", "a.log")
        with node.full_disk():
            node.ask("echo", 1)
            node.errors.until("pauses until it can write a.log")
            self.assertTrue(node.output.waiting.empty())
        self.assertEqual(node.arguments(), ["a", 1])
        self.assertIn("1 property held in 2 events", self.tlcv("monitor", "post.yaml", "a.log")[0])

    def test_a_reader_that_is_behind_holds_back_requests_and_loses_nothing(self):
        node = self.node("a", reads=False)
        descriptor = node.process.stdin.fileno()
        os.set_blocking(descriptor, False)
        taken = refusals = 0

        def is_full():
            nonlocal taken, refusals
            try:
                while taken < 5000:
                    os.write(descriptor, request("echo", [taken, "x" * 2000]).encode())
                    taken, refusals = taken + 1, 0
            except BlockingIOError:
                refusals += 1
            return refusals == 300 or taken == 5000

        wait_for(is_full)
        self.assertLess(taken, 5000)
        node.output = Lines(node.process.stdout)
        self.assertEqual([node.arguments()[1][0] for _ in range(taken)], list(range(taken)))


if __name__ == "__main__":
    unittest.main()
