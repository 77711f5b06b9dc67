"""Clusters on loopback. Every address is one that the test has reserved, and every wait has an end."""
import contextlib
import json
import os
import queue
import random
import resource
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

    def kill(self):
        self.process.kill()
        self.process.wait()

    @contextlib.contextmanager
    def full_disk(self):
        """Meanwhile no file of the node can grow past a few bytes."""
        usual = resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (10, usual[1]))
        yield
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, usual)

    def arguments(self):
        """Of the next indication."""
        return json.loads(self.output.next())["arguments"]


class Proxy:
    """Passes connections on to a port, in pieces. It damages or cuts the first few."""

    def __init__(self, server, port, faults):
        self.port = port
        self.faults = faults
        self.recordings = []
        in_background(lambda: self.serve(server))

    def serve(self, server):
        with contextlib.suppress(OSError):
            while True:
                with server.accept()[0] as near, contextlib.suppress(ConnectionError):
                    far = socket.create_connection((HOST, self.port))
                    self.recordings.append(bytearray())
                    in_background(lambda near=near, far=far: self.carry(far, near, bytearray(), None))
                    number = len(self.recordings)
                    self.carry(near, far, self.recordings[-1], number if number <= self.faults else None)

    @staticmethod
    def carry(source, sink, recording, seed):
        chance = random.Random(seed or 0)
        fault_at = chance.randrange(200, 9000) if seed else None
        with contextlib.suppress(OSError):
            while piece := bytearray(source.recv(chance.choice([1, 7, 500, 9000]))):
                if fault_at and len(recording) + len(piece) > fault_at:
                    if seed % 2:
                        break
                    piece[-1] ^= 1
                    fault_at = None
                recording += piece
                sink.sendall(piece)
        with contextlib.suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)
        source.close()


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

    def proxy(self, sender, receiver, faults):
        """Call it before the sender starts."""
        while (server := self.enterContext(socket.create_server((HOST, 0)))).getsockname()[1] in self.ports.values():
            server.close()
        self.addCleanup(server.shutdown, socket.SHUT_RDWR)
        self.edit(f"nodes/{sender}.json", f':{self.ports[receiver]}"', f':{server.getsockname()[1]}"')
        return Proxy(server, self.ports[receiver], faults)

    def connect(self, name):
        return self.enterContext(socket.create_connection((HOST, self.ports[name]), PATIENCE))
