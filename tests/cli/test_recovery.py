"""Nodes of `tlcv run` that are killed and come back."""
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import unittest

from nodes import HASTY, ClusterCase, request
from support import ROOT, TLCV

LEDGER = """
interface:
  name: Ledger<V>
  faults: recovery
  requests: [add(V), touch]
  indications: ['added(Nat, V)', 'back(Seq<V>, Nat)']
  properties:
    asked: added(_, v)@p <~ add(v)@p
    no_gaps: added(i, _)@p and i > 0 => earlier added(i - 1, _)@p
    once_each: added(i, _)@p => not earlier added(i, _)@p
    comes_back: back(_, _)@p <~ recovers@p
component:
  name: Book
  implements: Ledger<V>
  durable: {items: 'Seq<V> = []'}
  state: {fresh: Nat = 0}
  handlers:
    add(v): |
      emit added(len(items), v)
      items += [v]
      fresh += 1
    touch: fresh += 1
    recover: emit back(items, fresh)
"""
SHELF = """
import: [ledger]
interface:
  name: Shelf
  faults: recovery
  requests: ['enter(Nat, Nat)', 'mark(Bool)', 'open(Nat)']
  indications: ['entered(Nat, Nat)', 'kept(Nat, Seq<Nat>, Nat)', 'marked(Bool, Nat)']
  properties:
    itself: enter(k, n)@p <~ enter(k, n)@p
component:
  name: Books
  implements: Shelf
  uses:
    book[Nat]: Ledger<Nat>
    tally[Bool]: Ledger<Nat>
  handlers:
    enter(k, n): emit book[k].add(n)
    book[k].added(i, _): emit entered(k, i)
    book[k].back(items, fresh): emit kept(k, items, fresh)
    open(k): emit book[k].touch
    mark(b): emit tally[b].add(0)
    tally[b].added(i, _): emit marked(b, i)
"""


class OneNode(ClusterCase):
    def setUp(self):
        super().setUp()
        self.write("ledger.yaml", LEDGER)
        self.cluster("ledger.yaml", "ab", *HASTY)
        self.store = self.folder / "nodes/a.store"

    def add_and_die(self, values, *options):
        node = self.node("a", *options)
        for value in values:
            node.ask("add", value)
            while node.arguments()[1] != value:
                pass
        node.kill()

    def assert_holds(self, events):
        self.assertIn(f"4 properties held in {events} events", self.tlcv("monitor", "ledger.yaml", "a.log")[0])

    def test_durable_fields_stay_and_the_others_start_afresh(self):
        values = ["x" * 1000, {"big": 2**90}, *range(100)]
        self.add_and_die(values, "--log", "a.log", "--socket", "a.sock")
        self.assertEqual(self.store.stat().st_mode & 0o777, 0o700)
        node = self.node("a", "--log", "a.log", "--socket", "a.sock")
        node.errors.until("may come back with their stores")
        node.errors.until("It recovers from")
        self.assertEqual(node.arguments(), [values, 0])
        with socket.socket(socket.AF_UNIX) as client:
            client.connect(str(self.folder / "a.sock"))
            client.sendall(request("add", "more").encode())
            self.assertEqual(node.arguments(), [102, "more"])
        self.refuses("another process has it open", "run", "nodes/a.json")
        self.refuses("cannot listen on a.sock", "run", "nodes/b.json", "--socket", "a.sock")
        self.assert_holds(2 * 103 + 2)

    def test_a_start_that_fails_is_no_recovery(self):
        self.refuses("it is not empty", "run", "nodes/a.json", "--log", "ledger.yaml")
        self.node("a").errors.until("It keeps its durable fields in")

    def test_the_log_is_brought_into_step_with_the_store(self):
        self.add_and_die([1, 2], "--log", "a.log")
        whole = self.read("a.log")
        self.write("a.log", whole[:-100])
        self.add_and_die([3], "--log", "a.log")
        self.assertTrue(self.read("a.log").startswith(whole))
        self.append("a.log", '{"node": "a", "event": "crash"}\n{"node": "a", "eve')
        self.add_and_die([4], "--log", "a.log")
        self.assert_holds(2 * 4 + 2 * 2 + 1)
        self.refuses("neither empty nor this node's log", "run", "nodes/a.json", "--log", "ledger.yaml")
        self.assertEqual(self.read("ledger.yaml"), LEDGER)

    def test_a_torn_last_record_does_not_stop_a_node(self):
        self.add_and_die([1, 2])
        journal = self.store / "journal.db-wal"
        os.truncate(journal, journal.stat().st_size - 7)
        self.assertEqual(self.node("a").arguments(), [[1], 0])

    def test_a_store_that_cannot_be_opened_is_an_error(self):
        self.add_and_die([1])
        self.node("b").kill()
        (self.store / "journal.db-wal").write_bytes(b"")
        self.refuses("are lost", "run", "nodes/a.json")
        shutil.rmtree(self.store)
        self.refuses("it is not there, though node `a` has started before", "run", "nodes/a.json")
        os.rename(self.folder / "nodes/b.store", self.store)
        self.refuses("it belongs to another node or cluster", "run", "nodes/a.json")
        for name in ["a.json", "a.started"]:
            os.remove(self.folder / "nodes" / name)
        self.refuses("will not write over nodes/a.store", "cluster", "ledger.yaml", "nodes", *self.members("a"))

    def test_a_node_that_cannot_sync_pauses_and_goes_on(self):
        node = self.node("a")
        node.ask("add", 1)
        self.assertEqual(node.arguments(), [0, 1])
        with node.full_disk():
            node.ask("add", 2)
            node.errors.until("pauses until it can sync")
            self.assertTrue(node.output.waiting.empty())
        self.assertEqual(node.arguments(), [1, 2])
        node.kill()
        self.assertEqual(self.node("a").arguments(), [[1, 2], 0])


class Benchmark(unittest.TestCase):
    def test_it_runs(self):
        command = [sys.executable, "-B", ROOT / "bench/durable.py", "--tlcv", TLCV, "--requests", "300",
                   "--repeats", "1", "--folder", self.enterContext(tempfile.TemporaryDirectory())]
        self.assertIn("| map of maps |", subprocess.run(command, check=True, capture_output=True, text=True).stdout)


class Families(ClusterCase):
    def test_each_member_recovers(self):
        self.write("ledger.yaml", LEDGER)
        self.write("shelf.yaml", SHELF)
        self.cluster("shelf.yaml", "a", *HASTY)
        node = self.node("a")
        for key, number in [*((key, key) for key in range(150)), (70, 0)]:
            node.ask("enter", key, number)
            self.assertEqual(node.arguments()[0], key)
        node.ask("open", 200)
        for flag in [False, True, True]:
            node.ask("mark", flag)
            self.assertEqual(node.arguments()[0], flag)
        node.kill()
        node = self.node("a")
        self.assertCountEqual([node.arguments() for _ in range(151)],
                              [[200, [], 0], *([key, [70, 0] if key == 70 else [key], 0] for key in range(150))])
        node.write(request("enter", 500, 0) + request("mark", False) + request("mark", True))
        self.assertEqual([node.arguments() for _ in range(3)], [[500, 0], [False, 1], [True, 2]])


class Links(ClusterCase):
    def test_a_message_outlives_its_sender_and_arrives_once(self):
        file = ROOT / "library/logged_link.yaml"
        self.assertIn("acknowledged_logged_link in place of its logged_link", self.cluster(file, "ab", *HASTY)[0])
        for word in ["first", "second"]:
            a = self.node("a", "--log", "a.log")
            a.write(request("send", "b", word) + request("send", "a", "after " + word))
            while a.arguments() != ["a", "after " + word]:
                pass
            a.kill()
            a, b = self.node("a", "--log", "a.log"), self.node("b", "--log", "b.log")
            self.assertEqual(b.arguments(), ["a", word])
            a.kill()
            b.kill()
        self.assertIn("3 properties held in 12 events", self.tlcv("monitor", file, "a.log", "b.log")[0])


if __name__ == "__main__":
    unittest.main()
