#!/usr/bin/env python3
"""Times synced writes to protocols/kv_store.yaml and to etcd, each on three nodes on loopback. Prints Markdown."""
import argparse
import contextlib
import json
import os
import select
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, ContextManager, Iterator, Protocol

from cluster import NODES, ROOT, free_members, processes, processor_seconds
from etcd import etcd_cluster

FILE = str(ROOT / "protocols/kv_store.yaml")
KEYS = 1000
VALUE_BYTES = 256
PATIENCE = 60


class Client(Protocol):
    def put(self, ticket: int, key: bytes, value: bytes) -> None:
        """Tickets rise. Nothing need be sent before `written` is called."""

    def written(self, seconds: float) -> list[int]:
        """The tickets of the next writes that are acknowledged, if some are in time."""


class NodeClient:
    def __init__(self, node: "subprocess.Popen[bytes]") -> None:
        assert node.stdin and node.stdout
        self.requests = node.stdin.fileno()
        self.indications = node.stdout.fileno()
        os.set_blocking(self.requests, False)
        self.unsent = bytearray()
        self.unread = b""

    def put(self, ticket: int, key: bytes, value: bytes) -> None:
        self.unsent += b'{"event": "put", "arguments": [%d, "%s", "%s"]}\n' % (ticket, key, value)

    def written(self, seconds: float) -> list[int]:
        while b"\n" not in self.unread:
            readable, writable, _ = select.select([self.indications], [self.requests] if self.unsent else [], [],
                                                  seconds)
            if writable:
                del self.unsent[:os.write(self.requests, self.unsent)]
            elif not readable:
                break
            elif block := os.read(self.indications, 1 << 16):
                self.unread += block
            else:
                raise SystemExit("the node has stopped")
        *lines, self.unread = self.unread.split(b"\n")
        return [json.loads(line)["arguments"][0] for line in lines]


@contextlib.contextmanager
def tlcv_cluster(tlcv: str, period: float, folder: Path) -> Iterator[Client]:
    """The first node is the first to stand for election, after a second of silence, as etcd's nodes do."""
    subprocess.run([tlcv, "cluster", FILE, folder, *free_members(), "--set", f"patience={round(1 / period)}",
                    "--set", "batch=1024", "--period", str(period), "--timeout", "0.02"], check=True,
                   capture_output=True)
    with processes([[tlcv, "run", f"{folder}/{name}.json"] for name in NODES]) as nodes:
        client = NodeClient(nodes[0])
        deadline = time.monotonic() + PATIENCE
        while not client.written(0.1) and time.monotonic() < deadline:
            client.put(0, b"leader", b"")
        yield client


def write(client: Client, count: int, window: int) -> tuple[float, list[float]]:
    """The seconds for all writes, and those of each."""
    began: list[float] = []
    latencies: list[float] = []
    while len(latencies) < count:
        while len(began) < min(count, len(latencies) + window):
            began.append(time.monotonic())
            client.put(len(began), b"%08d" % (len(began) % KEYS), b"%0*d" % (VALUE_BYTES, len(began)))
        tickets = client.written(PATIENCE)
        if not tickets:
            raise SystemExit("a write got no answer")
        latencies += [time.monotonic() - began[ticket - 1] for ticket in tickets if ticket > 0]
    return time.monotonic() - began[0], latencies


def measure(start: Callable[[Path], ContextManager[Client]], place: str, count: int, window: int) -> tuple[float, str]:
    """The seconds, and the cells of a row."""
    with tempfile.TemporaryDirectory(dir=place) as folder, start(Path(folder)) as client:
        before = processor_seconds()
        seconds, latencies = write(client, count, window)
    cuts = statistics.quantiles(latencies, n=100)
    return seconds, (f"{window} | {count:,} | {seconds:.2f} s | {count / seconds:,.0f} | {1000 * cuts[49]:.1f} ms "
                     f"| {1000 * cuts[98]:.1f} ms | {processor_seconds() - before:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stores", nargs="*", default=["tlcv", "etcd"], help="of: tlcv, etcd")
    parser.add_argument("--tlcv", default=str(ROOT / "build/tlcv"))
    parser.add_argument("--etcd", default="etcd", help="from Debian's etcd-server")
    parser.add_argument("--folder", default="/var/tmp", help="where the nodes keep their data; it should be on a disk")
    parser.add_argument("--writes", type=int, nargs="+", default=[5_000, 50_000])
    parser.add_argument("--window", type=int, default=256, help="writes under way at once")
    parser.add_argument("--period", type=float, default=0.002, help="of tlcv's nodes")
    parser.add_argument("--repeats", type=int, default=3, help="the stores take turns, and the fastest run counts")
    options = parser.parse_args()
    starts: dict[str, Callable[[Path], ContextManager[Client]]] = {
        "tlcv": lambda folder: tlcv_cluster(options.tlcv, options.period, folder),
        "etcd": lambda folder: etcd_cluster(options.etcd, folder, PATIENCE)}
    print("| store | under way | writes | time | a second | median | 99th percentile | processor time |")
    print("| --- " * 8 + "|")
    for count in options.writes:
        turns = [[measure(starts[store], options.folder, count, options.window) for store in options.stores]
                 for _ in range(options.repeats)]
        for store, runs in zip(options.stores, zip(*turns)):
            print(f"| {store} | {min(runs)[1]} |", flush=True)


if __name__ == "__main__":
    main()
