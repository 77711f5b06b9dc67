"""Clusters on loopback. Every address is one that the test has reserved, and every wait has an end."""
import json
import os
import queue
import socket
import subprocess
import threading

from support import PATIENCE, Case

# Each test process has a loopback address of its own, so that nothing else takes a port before a node does.
HOST = "127.{}.{}.{}".format(1 + (os.getpid() >> 16), os.getpid() >> 8 & 255, os.getpid() & 255)
# Proofs have their own tests.
HASTY = ["--timeout", "0.02", "--period", "0.05"]
POST = """
interface:
  name: Post<M>
  requests: ['send(Node, M)', 'echo(M)']
  indications: ['deliver(Node, M)']
  properties:
    no_forge: deliver(p, m)@q <~ send(q, m)@p or echo(m)@p
component:
  name: Postman
  implements: Post<M>
  uses: {link: Link<M>}
  handlers:
    send(to, m): emit link.send(to, m)
    echo(m): emit deliver(me, m)
    link.deliver(from, m): emit deliver(from, m)
"""


def request(event, *arguments):
    return json.dumps({"event": event, "arguments": arguments}) + "\n"


def in_background(action):
    thread = threading.Thread(target=action, daemon=True)
    thread.start()
    return thread


class Lines:
    """Reads a stream as it comes."""

    def __init__(self, stream):
        self.waiting = queue.Queue()
        self.seen = ""
        in_background(lambda: self.pump(stream))

    def pump(self, stream):
        try:
            for line in stream:
                self.waiting.put(line)
        except ValueError:  # the test has closed it
            pass
        self.waiting.put(None)

    def next(self):
        line = self.waiting.get(timeout=PATIENCE)
        assert line is not None, "the stream ended after: " + self.seen[-2000:]
        return line

    def until(self, text):
        while text not in self.seen:
            self.seen += self.next()
        return self.seen


class Node:
    def __init__(self, process, reads):
        self.process = process
        self.errors = Lines(process.stderr)
        self.output = Lines(process.stdout) if reads else None
        self.errors.until("The proofs assume")

    def write(self, text):
        self.process.stdin.write(text)
        self.process.stdin.flush()

    def ask(self, event, *arguments):
        self.write(request(event, *arguments))

    def arguments(self):
        """Of the next indication."""
        return json.loads(self.output.next())["arguments"]


class ClusterCase(Case):
    def setUp(self):
        super().setUp()
        self.write("post.yaml", POST)
        self.ports = {}
        reserved = [socket.create_server((HOST, 0)) for _ in range(3)]
        for name, server in zip("abc", reserved):
            with server:
                self.ports[name] = server.getsockname()[1]

    def members(self, names):
        return [f"{name}={HOST}:{self.ports[name]}" for name in names]

    def cluster(self, file, names, *options, folder="nodes", status=0):
        return self.tlcv("cluster", file, folder, *self.members(names), *options, status=status)

    def node(self, name, *options, folder="nodes", reads=True, **more):
        return Node(self.start("run", f"{folder}/{name}.json", *options, stdin=subprocess.PIPE, **more), reads)

    def config(self, name, folder="nodes"):
        return json.loads(self.read(f"{folder}/{name}.json"))

    def connect(self, name):
        return self.enterContext(socket.create_connection((HOST, self.ports[name]), PATIENCE))
