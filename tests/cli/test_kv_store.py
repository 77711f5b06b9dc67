"""protocols/kv_store.yaml on three nodes that are killed and restarted, over connections that break."""
import itertools
import json
import os
import random
import time
import unittest

from nodes import ClusterCase, request
from support import PATIENCE, ROOT


class KeyValueStore(ClusterCase):
    FILE = ROOT / "protocols/kv_store.yaml"
    CONSTANTS = ["--set", "patience=15", "--set", "batch=32"]

    def restart(self, names):
        for name in set(names) & set(self.nodes):
            self.nodes.pop(name).kill()
        for name in names:
            self.nodes[name] = self.node(name, "--log", name + ".log")

    def submit(self, requests):
        """Only the leader takes them."""
        for node in self.nodes.values():
            node.write("".join(request(event, ticket, *rest) for ticket, (event, *rest) in requests.items()))

    def answers(self, requests):
        """Asks until each ticket has one, with back-off, since each try may lengthen the log."""
        answers = {}
        pause, next_try = 0.1, 0
        while missing := {ticket: each for ticket, each in requests.items() if ticket not in answers}:
            self.assertLess(time.monotonic(), self.deadline)
            if time.monotonic() > next_try:
                self.submit(missing)
                pause, next_try = min(1.5 * pause, 3), time.monotonic() + pause
            time.sleep(0.01)
            for node in self.nodes.values():
                while not node.output.waiting.empty():
                    ticket, *rest = json.loads(node.output.next())["arguments"]
                    answers.setdefault(ticket, rest)
        return {ticket: answers[ticket] for ticket in requests}

    def test_no_acknowledged_write_is_lost(self):
        self.cluster(self.FILE, "abc", *self.CONSTANTS, "--timeout", "0.02", "--period", "0.02")
        proxies = [self.proxy(sender, receiver, faults=30) for sender, receiver in itertools.permutations("abc", 2)]
        self.deadline = time.monotonic() + PATIENCE
        self.nodes = {}
        self.restart("abc")
        chance = random.Random(int(os.environ.get("TLCV_SEED", 1)))
        tickets = itertools.count()
        acknowledged = {}
        for _ in range(12):
            requests = {ticket: ("put", f"key {ticket}", chance.random()) for ticket in itertools.islice(tickets, 10)}
            acknowledged |= {key: value for _, key, value in requests.values()}
            requests |= {next(tickets): ("put", "hot", chance.random()), next(tickets): ("get", "hot")}
            self.submit(requests)
            time.sleep(chance.random() / 20)
            self.restart({*chance.sample("abc", chance.randint(1, 3)), *(set("abc") - set(self.nodes))})
            if chance.random() < 0.5:
                self.nodes.pop(chance.choice("abc")).kill()
            # What is acknowledged from here on must outlive the next kills, and a read must see it.
            answers = self.answers(requests)
            (read,) = self.answers({next(tickets): ("get", "hot")}).values()
            self.assertGreater(read[0], max(place for place, *_ in answers.values()))
        self.restart("abc")
        found = self.answers({next(tickets): ("get", key) for key in acknowledged}).values()
        self.assertEqual({key: value and value["some"] for _, key, _, value in found}, acknowledged)
        for node in self.nodes.values():
            node.process.terminate()
            node.process.wait()
        self.assertGreater(sum(len(proxy.recordings) for proxy in proxies), 30)
        self.assertGreater(sum(self.read(name + ".log").count('"recovers"') for name in "abc"), 14)
        output = self.tlcv("monitor", self.FILE, "a.log", "b.log", "c.log", *self.CONSTANTS)[0]
        self.assertIn("5 properties held", output)


if __name__ == "__main__":
    unittest.main()
