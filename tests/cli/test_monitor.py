"""`tlcv monitor`: logs as files, as streams and merged."""
import html
import json
import re
import subprocess
import sys
import unittest

from support import EXAMPLES, PATIENCE, ROOT, TLCV, Case

LINK = EXAMPLES / "perfect_link.yaml"
SHAPES = """
types:
  Entry<V>: {term: Nat, value: V}
  Reply: [Yes, No(Nat), {Maybe: {odds: Nat}}]
interface:
  name: Shapes<V>
  requests: ['put(Bool, Nat, (Node, V), Option<V>, Set<V>, Map<Node, Nat>, Entry<V>, Set<Reply>)']
  properties:
    once_only: put(a, b, c, d, e, f, g, h)@p => not later put(a, b, c, d, e, f, g, h)@_
"""
ORDERED = """
interface:
  name: Ordered<V>
  indications: [show(V), crash, lead]
  properties:
    rising: show(v)@p and later show(w)@p => v < w
    highest: lead@p => q <= p
    calm: crash@p => not later crash@p
"""
QUOTA = """
interface:
  name: Quota
  constants: {most: Nat, clerks: Set<Node>}
  requires: {some_room: most > 0, staffed: exists p in clerks. correct(p)}
  indications: [grant(Seq<Nat>)]
  properties:
    bounded: grant(s)@p => len(s) <= most and p in clerks
"""
PROMISE = """
interface:
  name: Promise
  faults: [recovery, byzantine]
  requires: {few: 3 * size(Byzantine) < size(Nodes)}
  indications: [vow(Nat), back]
  properties:
    agreement: vow(a)@p and ever vow(b)@q => a == b
    returns: correct(p) -> recovers@p ~> back@p
    all_vow: honest(q) -> vow(a)@_ => ever vow(a)@q
"""


def line(node, event, *arguments, **more):
    return json.dumps({"node": node, "event": event, "arguments": arguments, **more}) + "\n"


def standings(output):
    return {name: word for word, name in re.findall(r"(?m)^  (held|owed|violated|not judged) +(\w+)", output)}


def places(output):
    return re.findall(r"(?m)^ +(\S+:\d+)  ", output)


class Monitor(Case):
    def judge(self, lines, *options, file=LINK, status=0):
        self.write("log", "".join(lines))
        return self.tlcv("monitor", file, "log", *options, status=status)[0]


class Verdicts(Monitor):
    SENT = line("a", "send", "b", {"id": 7, "to": ["x"]}, note="ignored")
    GOT = line("b", "deliver", "a", {"to": ["x"], "id": 7.0})

    def test_a_faultless_log_holds(self):
        output = self.judge([self.SENT, "\r\n", self.GOT.rstrip()])
        self.assertEqual(set(standings(output).values()), {"held"})
        self.assertIn("3 properties held in 2 events on 2 nodes", output)
        self.assertIn("in 0 events", self.judge([]))

    def test_a_violation_has_its_property_lines_and_values(self):
        output = self.judge([self.SENT, self.GOT, "\n", self.GOT], status=1)
        self.assertIn("perfect_link.yaml:13:5: violated: property `no_duplication`", output)
        self.assertIn('m = {"id": 7, "to": ["x"]}', output)
        self.assertEqual(places(output), ["log:2", "log:4"])
        self.assertEqual(standings(self.judge([self.GOT, self.SENT], status=1))["no_forge"], "violated")

    def test_a_premise_is_judged_on_the_whole_log(self):
        self.judge([self.SENT, self.GOT, self.GOT, self.SENT])

    def test_what_is_owed_is_listed_and_is_no_failure(self):
        output = self.judge([line("a", "send", "b", i) for i in range(30)] + [line("b", "deliver", "a", 1)])
        self.assertRegex(output, "owed +reliable_delivery +in 29 cases")
        self.assertEqual(places(output), [f"log:{i}" for i in [1, *range(3, 22)]])
        self.assertIn("and in 9 more cases", output)

    def test_what_is_owed_for_each_pair_is_not_all_counted(self):
        lines = [line("a", event, *sender, i) for i in range(5000)
                 for event, *sender in [("broadcast",), ("deliver", "a")]]
        output = self.judge(lines, "--nodes", "a,b", file=ROOT / "bench/same_order.yaml")
        self.assertRegex(output, "held +as_sent\n +owed +everywhere +in at least 100000 cases")
        self.assertEqual(places(output)[:2], ["log:2", "log:4"])

    def test_nothing_is_owed_to_a_node_that_crashes(self):
        output = self.judge([self.SENT, '{"node": "b", "event": "crash"}'])
        self.assertEqual(standings(output)["reliable_delivery"], "held")

    def test_nodes_that_the_log_does_not_name(self):
        lines = [line("a", "broadcast", 1), line("a", "deliver", "a", 1)]
        file = EXAMPLES / "best_effort_broadcast.yaml"
        self.assertEqual(standings(self.judge(lines, file=file))["validity"], "held")
        self.assertIn('q = "z"', self.judge(lines, "--nodes", "a,z", file=file))
        self.assertIn("in 2 cases", self.judge(lines, "--nodes", "3", file=file))

    def test_the_order_of_nodes_and_of_values(self):
        self.write("ordered.yaml", ORDERED)
        rising = [None, False, True, -10**401, -10**400, -2**70 - 1, -2**70, -1.5, 0, 5e-324, 9, 10, 2**70, 2**70 + 1,
                  1e308, 10**400, 10**400 + 1, 10**401, "", "a", "a\0", "abcdefgh", "é", [], [1], {"a": 1}]
        self.judge([line("a", "show", value) for value in rising], file="ordered.yaml")
        output = self.judge([line("a", "show", value) for value in [*rising, 2**70 + 2]], file="ordered.yaml", status=1)
        self.assertIn(f"w = {2**70 + 2}", output)
        lines = [line("b", "lead"), line("a", "show", 1)]
        self.judge(lines, file="ordered.yaml")
        self.judge(lines, "--nodes", "b,a", file="ordered.yaml", status=1)

    def test_an_interface_may_have_an_event_called_crash(self):
        self.write("ordered.yaml", ORDERED)
        self.judge([line("a", "crash"), line("a", "crash")], file="ordered.yaml", status=1)
        self.judge([line("a", "crash"), '{"node": "a", "event": "crash"}'], file="ordered.yaml")

    def test_a_node_is_correct_if_it_is_up_in_the_end(self):
        self.write("promise.yaml", PROMISE)
        crash, recovers = '{"node": "a", "event": "crash"}\n', line("a", "recovers", clock=1)
        for lines, standing in [([crash, recovers], "owed"), ([recovers, crash], "held"),
                                ([recovers, crash, recovers, line("a", "back", clock=1)], "held")]:
            self.assertEqual(standings(self.judge(lines, file="promise.yaml"))["returns"], standing)
            self.write("own", "".join(lines))
            self.write("other", line("b", "back", clock=5))
            self.assertEqual(standings(self.tlcv("monitor", "promise.yaml", "own", "other")[0])["returns"], standing)
        self.judge([line("a", "vow", 1), recovers, line("a", "vow", 2)], "--html", "page.html", file="promise.yaml",
                   status=1)
        self.write("log", crash + line("a", "back"))
        self.refuses("log:2: error: node `a` has crashed at log:1, and its next", "monitor", "promise.yaml", "log")
        self.write("log", recovers)
        self.refuses("has no event `recovers`", "monitor", LINK, "log")

    def test_the_word_of_a_byzantine_node_does_not_count(self):
        self.write("promise.yaml", PROMISE)
        lines = [line("d", "vow", 2), *(line(node, "vow", 1) for node in "abc"), line("d", "nonsense")]
        self.judge(lines[:-1], file="promise.yaml", status=1)
        self.assertEqual(set(standings(self.judge(lines, "--byzantine", "d", file="promise.yaml")).values()), {"held"})
        self.write("log", "".join(lines))
        self.refuses("`few` is not met", "monitor", "promise.yaml", "log", "--byzantine", "c,d")
        self.refuses("not \"e\"", "monitor", "promise.yaml", "log", "--byzantine", "e", "--nodes", "a,b,c,d")
        self.refuses("promises nothing under `faults: byzantine`", "monitor", LINK, "log", "--byzantine", "d")

    def test_every_type_is_read_and_shown(self):
        self.write("shapes.yaml", SHAPES)
        values = [True, 2**80, ["a", "\x1b[2J"], {"some": None}, [1, 2], {"default": 0, "entries": [["a", 1]]},
                  {"term": 1, "value": [0.5]}, ["Yes", {"No": [2]}, {"Maybe": {"odds": 3}}]]
        same = [*values[:4], [2, 1, 2], {"default": 1, "entries": [["b", 0]]}, *values[6:]]
        output = self.judge([line("a", "put", *values), line("b", "put", *same)], file="shapes.yaml", status=1)
        self.assertIn(f"put({json.dumps(values)[1:-1]})", output)
        for index, wrong in enumerate([1, -1, ["a"], 3, {}, [], {"term": 1}, ["No"]]):
            self.write("log", line("a", "put", *values[:index], wrong, *values[index + 1:]))
            self.refuses(f"log:1: error: argument {index + 1} of `put`: expected ", "monitor", "shapes.yaml", "log")

    def test_one_fault_in_a_long_log(self):
        lines = [line(node, event, *arguments) for i in range(30_000)
                 for node, event, arguments in [("a", "broadcast", [i]), ("b", "deliver", ["a", i])]]
        lines[-3:] = [lines[-2], lines[-1], lines[-3]]
        output = self.judge(lines, file=ROOT / "protocols/fifo_broadcast.yaml", status=1)
        self.assertEqual(places(output)[-3:], ["log:59997", "log:59998", "log:59999"])

    def test_the_page(self):
        self.judge([self.SENT, line("<b>", "deliver", "a", "</script>")], "--html", "page.html", status=1)
        page = self.read("page.html")
        self.assertNotIn("<b>", page)
        chart = json.loads(html.unescape(re.findall(r'data-chart="([^"]*)"', page)[-1]))
        self.assertEqual(chart["nodes"], ["a", "<b>"])
        self.assertEqual(chart["events"][chart["violation"]]["text"], 'deliver("a", "</script>"), log:2')
        self.refuses("it is an input", "monitor", LINK, "log", "--html", "log")

    def test_the_benchmark_runs(self):
        command = [sys.executable, "-B", ROOT / "bench/monitor.py", "--tlcv", TLCV, "--events", "600", "--repeats", "1"]
        self.assertIn("| `token_mutex` |", subprocess.run(command, check=True, capture_output=True, text=True).stdout)


class BadInput(Monitor):
    def test_each_bad_line_is_named(self):
        for text, message in [
                ('{"node": "a", ', "this is not JSON, at byte 15"), ("[]", "expected an object"),
                ('{"event": "send"}', "the key `node` is missing"), (line(1, "send"), "expected a node's name"),
                (line("a", "sned"), "PerfectLink has no event `sned`; did you mean `send`?"),
                (line("a", "send", "b"), "`send` takes 2 arguments, not 1"),
                (line("a", "send", 2, 2), "argument 1 of `send`: expected a node's name, not 2"),
                ('{"node": "a", "node": "b"}', "the key `node` is given twice"), ("{}\0", "this is not JSON"),
                ("[" * 100_000, "the JSON is nested deeper"), ("[1e400]", "1e400 is too large"),
                (line("c", "send", "a", 1), "node `c` has crashed at log:1")]:
            self.write("log", line("c", "crash") + text)
            self.refuses("log:2: error: " + message, "monitor", LINK, "log")

    def test_bad_usage(self):
        self.write("log", line("a", "send", "b", 1))
        self.refuses("log:1: error: argument 1 of `send`: expected one of the nodes `a`, `c`",
                     "monitor", LINK, "log", "--nodes", "a,c")
        self.refuses("no more than 1 node", "monitor", LINK, "log", "--nodes", "1")
        for nodes in ["a,a", "a,", "", "0"]:
            self.refuses("--nodes takes", "monitor", LINK, "log", "--nodes", nodes)
        self.refuses("cannot read nowhere", "monitor", LINK, "nowhere")
        self.refuses("cannot read .", "monitor", LINK, ".")
        self.refuses("given twice", "monitor", LINK, "log", "./log")
        self.write("types.yaml", "types: {A: Nat}\n")
        self.refuses("has no interface", "monitor", "types.yaml", "log")


class Constants(Monitor):
    def setUp(self):
        super().setUp()
        self.write("quota.yaml", QUOTA)

    def test_properties_read_them(self):
        lines = [line("b", "grant", [1, 1]), line("a", "grant", [2])]
        for most, clerks, status in [("2", "{b,a}", 0), ("2", '["a", "b"]', 0), ("1", "{a, b}", 1), ("2", "{b}", 1)]:
            self.judge(lines, "--set", "most=" + most, "--set", "clerks=" + clerks, file="quota.yaml", status=status)

    def test_bad_values_and_conditions_that_are_not_met(self):
        self.write("log", line("b", "crash"))
        for settings, message in [
                (["most=1"], "`clerks: Set<Node>` needs a value"), (["mots=1"], "did you mean `most`?"),
                (["most=x", "clerks={}"], '--set most: expected a whole number from 0, not "x"'),
                (["most=1", "clerks={a"], "--set clerks: this is not JSON"),
                (["most=0", "clerks={a}"], "quota.yaml:5:14: error: `some_room` is not met"),
                (["most=1", "clerks={b}"], "`staffed` is not met by these constants on 1 node with 1 crash")]:
            self.refuses(message, "monitor", "quota.yaml", "log", *(f"--set={each}" for each in settings))


class Merging(Monitor):
    def test_the_clock_decides(self):
        self.write("a", line("a", "send", "b", 1, clock=1) + line("a", "send", "b", 2, clock=10))
        self.write("b", line("b", "deliver", "a", 1, clock=2) + line("b", "crash"))
        self.assertIn("3 properties held", self.tlcv("monitor", LINK, "b", "a")[0])
        self.write("b", line("b", "deliver", "a", 2, clock=9))
        self.assertEqual(places(self.tlcv("monitor", LINK, "a", "b", status=1)[0])[-1], "b:1")

    def test_a_bad_clock(self):
        self.write("a", line("a", "send", "b", 1, clock=5))
        for more, message in [({}, "the key `clock` is missing"), ({"clock": 4}, "the `clock` goes back from 6 to 4"),
                              ({"clock": "7"}, "expected a whole number from 0 for `clock`")]:
            self.write("b", line("b", "deliver", "a", 1, clock=6) + line("b", "send", "a", 1, **more))
            self.refuses("b:2: error: " + message, "monitor", LINK, "a", "b")


class Streams(Monitor):
    def stream(self, *lines):
        process = self.start("monitor", LINK, "-", stdin=subprocess.PIPE)
        process.stdin.write("".join(lines))
        process.stdin.flush()
        return process

    def test_a_violation_ends_the_stream(self):
        process = self.stream(line("a", "send", "b", 1), line("b", "deliver", "a", 2))
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("<stdin>:2", places(process.stdout.read()))

    def test_one_that_later_lines_can_undo_is_told_at_once_and_settled_at_the_end(self):
        sent, got = line("a", "send", "b", 1), line("b", "deliver", "a", 1)
        for rest, status in [(sent, 0), ("", 1)]:
            process = self.stream(sent, got, got)
            self.assertIn("violated if the log ends here: property `no_duplication`", process.stderr.readline())
            process.communicate(rest, PATIENCE)
            self.assertEqual(process.returncode, status)


if __name__ == "__main__":
    unittest.main()
