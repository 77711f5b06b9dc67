"""Nodes of `tlcv run` together, on loopback."""
import contextlib
import ctypes
import ctypes.util
import hashlib
import signal
import unittest

from nodes import HASTY, ClusterCase, request
from support import EXAMPLES, wait_for

LINK = EXAMPLES / "perfect_link.yaml"
TIMER = """
interface:
  name: Timer
  constants: {delay: Nat}
  requests: [set(Node)]
  indications: [ring(Nat)]
component:
  name: Remote
  implements: Timer
  uses: {link: Link<Nat>}
  state: {left: Nat = 0}
  handlers:
    set(to): emit link.send(to, delay)
    link.deliver(_, n): left := n
    periodic: |
      if left == 1:
        emit ring(delay)
      left -= 1
"""
TIMERS = """
import: [timer]
interface:
  name: Timers
  constants: {base: Nat, keeper: Node}
  requires: {lively: base > 0 and correct(keeper)}
  requests: [start(Nat)]
  indications: ['rang(Nat, Nat)']
  properties:
    itself: start(k)@p <~ start(k)@p
component:
  name: Many
  implements: Timers
  uses:
    t[Nat]: Timer(delay = base + 1)
  handlers:
    start(k): emit t[k].set(keeper)
    t[k].ring(n): emit rang(k, n)
"""


class HandMadePeer:
    """The dialling end of a session, written from the description in runtime/net/session.h."""

    def __init__(self, connection, config, me, peer):
        self.sodium = ctypes.CDLL(ctypes.util.find_library("sodium"))
        self.sodium.sodium_init()
        self.connection = connection
        self.frames = 0
        public, secret = ctypes.create_string_buffer(32), ctypes.create_string_buffer(32)
        self.sodium.crypto_kx_keypair(public, secret)
        mine = b"tlcv\1" + bytes([me]) + bytes.fromhex(config["fingerprint"]) + public.raw
        connection.sendall(mine)
        theirs = b""
        while len(theirs) < len(mine):
            theirs += connection.recv(len(mine) - len(theirs)) or b"?"
        keys = [bytes.fromhex(node["public_key"]) for node in config["nodes"]]
        parts = [self.exchange(keys[me], bytes.fromhex(config["secret_key"]), keys[peer]),
                 self.exchange(public, secret, theirs[-32:]), mine, theirs]
        self.key = hashlib.blake2b(b"".join(b"%d:%s" % (len(part), part) for part in parts), digest_size=32).digest()
        self.send(b"")

    def exchange(self, public, secret, other):
        receiving, sending = ctypes.create_string_buffer(32), ctypes.create_string_buffer(32)
        self.sodium.crypto_kx_client_session_keys(receiving, sending, public, secret, other)
        return sending.raw

    def send(self, frame):
        sealed = ctypes.create_string_buffer(len(frame) + 16)
        self.sodium.crypto_aead_chacha20poly1305_ietf_encrypt(
            sealed, None, frame, ctypes.c_ulonglong(len(frame)), None, ctypes.c_ulonglong(0), None,
            self.frames.to_bytes(12, "little"), self.key)
        self.frames += 1
        self.connection.sendall(len(frame).to_bytes(2, "big") + sealed.raw)


class Consensus(ClusterCase):
    FILE = EXAMPLES / "uniform_consensus.yaml"

    def setUp(self):
        super().setUp()
        self.cluster(self.FILE, "abc", *HASTY)

    def logged(self, name):
        return self.node(name, "--log", name + ".log")

    def kill_c(self, c):
        c.kill()
        self.append("c.log", '{"node": "c", "event": "crash"}\n')

    def assert_logs_hold(self, events):
        output = self.tlcv("monitor", self.FILE, "a.log", "b.log", "c.log")[0]
        self.assertIn(f"4 properties held in {events} events", output)

    def test_three_nodes_agree_with_the_highest_killed(self):
        a, b, c = map(self.logged, "abc")
        a.ask("propose", {"from": "a"})
        b.ask("propose", {"from": "b"})
        self.kill_c(c)
        decision = a.arguments()
        self.assertIn(decision, [[{"from": "a"}], [{"from": "b"}]])
        self.assertEqual(b.arguments(), decision)
        self.assert_logs_hold(5)

    def test_a_decision_outlives_the_node_that_made_it(self):
        a, c = map(self.logged, "ac")
        c.ask("propose", "first")
        self.assertEqual(c.arguments(), ["first"])
        self.kill_c(c)
        b = self.logged("b")
        a.ask("propose", "second")
        b.ask("propose", "third")
        self.assertEqual([a.arguments(), b.arguments()], [["first"], ["first"]])
        wait_for(lambda: "second" in self.read("a.log") and "third" in self.read("b.log"))
        self.assert_logs_hold(7)


class Links(ClusterCase):
    def transfer(self, sender, receiver, count):
        sender.write("".join(request("send", "b", f"secret {i}") for i in range(count)))
        received = receiver()
        self.assertCountEqual([received.arguments()[1] for _ in range(count)], [f"secret {i}" for i in range(count)])
        return received

    def test_messages_arrive_once_and_stay_private_over_connections_that_break(self):
        self.cluster(LINK, "ab", *HASTY)
        b = self.node("b", "--log", "b.log")
        proxy = self.proxy("a", "b", faults=6)
        a = self.node("a", "--log", "a.log")
        self.transfer(a, lambda: b, 2000)
        b.errors.until("as `a`: a packet was damaged or forged")
        self.assertGreater(len(proxy.recordings), 6)
        self.assertFalse(any(b"secret" in recording for recording in proxy.recordings))
        self.connect("b").sendall(proxy.recordings[-1][:200])
        b.errors.until("as `a`: it does not have the keys")
        a.ask("send", "b", "x" * (3 << 20))
        self.assertEqual(len(b.arguments()[1]), 3 << 20)
        self.assertIn("3 properties held in 4002 events", self.tlcv("monitor", LINK, "b.log", "a.log")[0])

    def test_a_silent_peer_holds_back_no_request_and_gets_all_in_the_end(self):
        self.cluster(LINK, "ab", *HASTY)
        a = self.node("a")

        def has_taken_all():
            a.ask("send", "a", "mark")
            self.assertEqual(a.arguments(), ["a", "mark"])

        b = self.transfer(a, lambda: has_taken_all() or self.node("b"), 10_000)
        b.process.send_signal(signal.SIGSTOP)
        self.transfer(a, lambda: has_taken_all() or b.process.send_signal(signal.SIGCONT) or b, 10_000)


class Families(ClusterCase):
    def test_constants_reach_members_that_start_at_the_first_message(self):
        self.write("timer.yaml", TIMER)
        self.write("timers.yaml", TIMERS)
        self.refuses("`lively` is not met", "cluster", "timers.yaml", "nodes", *self.members("ab"),
                     "--set", "base=0", "--set", "keeper=b")
        self.cluster("timers.yaml", "ab", "--set", "base=2", "--set", "keeper=b", *HASTY)
        a, b = self.node("a"), self.node("b")
        a.errors.until('Its constants are {"base": 2, "keeper": "b"}')
        a.errors.until("They assume `lively`")
        a.ask("start", 7)
        a.ask("start", 2**14_000)
        self.assertCountEqual([b.arguments(), b.arguments()], [[7, 3], [2**14_000, 3]])


class Refusals(ClusterCase):
    def test_nodes_of_different_files_refuse_each_other(self):
        self.cluster("post.yaml", "ab", *HASTY)
        self.edit("post.yaml", "deliver(from, m)\n", "deliver(me, m)\n")
        self.edit("post.yaml", "deliver(p, m)@q <~ send(q, m)@p or echo(m)@p", "send(q, m)@p <~ send(q, m)@p")
        self.cluster("post.yaml", "ab", *HASTY, folder="other")
        a, b = self.node("a"), self.node("b", folder="other")
        a.ask("send", "b", "across")
        a.errors.until("refused a connection as `b`: it runs different files or constants")
        b.errors.until("refused a connection as `a`: it runs different files or constants")
        b.ask("echo", "own")
        self.assertEqual(b.arguments(), ["b", "own"])

    def test_bad_packets_are_dropped_and_no_node_passes_for_another(self):
        self.cluster("post.yaml", "abc", *HASTY)
        a = self.node("a")
        self.connect("a").sendall(b"GET / HTTP/1.0\r\n\r\n")
        a.errors.until("it is not a node of tlcv")
        self.connect("a").sendall(b"tl")
        with contextlib.suppress(ConnectionError):
            HandMadePeer(self.connect("a"), self.config("b"), me=2, peer=0).send(b'[0, 0, 1, "forged"]\n')
        a.errors.until("as `c`: it does not have the keys")
        b = HandMadePeer(self.connect("a"), self.config("b"), me=1, peer=0)
        for packet in [b"\xff", b"[]", b"[0, 0, 0, 1]", b"[0, 0, 99, 1]", b"[" * 9000, b'[0, -1, 1, "late"]']:
            b.send(packet + b"\n")
        for piece in [b'[0, 0, 1, "tr', b'ue"]\n']:
            b.send(piece)
        self.assertEqual(a.arguments(), ["b", "true"])
        a.errors.until("dropped a malformed packet from `b`")
        b.connection.sendall(b"\xff\xff")
        a.errors.until("as `b`: a packet was damaged or forged")
        a.ask("echo", 1)
        self.assertEqual(a.arguments(), ["a", 1])


if __name__ == "__main__":
    unittest.main()
