#!/usr/bin/env python3
"""Times writes to a key-value store on protocols/raft.yaml, with three nodes on loopback that keep all in memory."""
import argparse
import json
import os
import select
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from cluster import NODES, ROOT, free_members

FILE = str(ROOT / "protocols/raft.yaml")
# The first node is the first to stand for election, after a second of silence.
CONSTANTS = ["--set", "patience=200", "--set", "batch=256"]
PERIOD = "0.005"
KEYS = 1000
PATIENCE = 60


class Store:
    """The keys and values as one node has applied them."""

    def __init__(self, node: "subprocess.Popen[bytes]") -> None:
        assert node.stdin and node.stdout
        self.requests = node.stdin
        self.indications = node.stdout.fileno()
        self.unread = b""
        self.values: dict[str, Any] = {}

    def put(self, key: str, value: Any) -> None:
        self.requests.write(json.dumps({"event": "submit", "arguments": [[key, value]]}).encode() + b"\n")

    def applied(self, seconds: float) -> list[Any]:
        """The values of the next writes, if some come in time."""
        self.requests.flush()
        while b"\n" not in self.unread and select.select([self.indications], [], [], seconds)[0]:
            block = os.read(self.indications, 1 << 16)
            if not block:
                raise SystemExit("the node has stopped")
            self.unread += block
        *lines, self.unread = self.unread.split(b"\n")
        writes = [json.loads(line)["arguments"][1] for line in lines]
        self.values.update(writes)
        return [value for _, value in writes]


def write(store: Store, count: int, window: int) -> tuple[float, list[float]]:
    """The seconds for all writes, and those of each."""
    deadline = time.monotonic() + PATIENCE
    while not store.applied(0.1) and time.monotonic() < deadline:
        store.put("leader", None)
    began: list[float] = []
    latencies: list[float] = []
    while len(latencies) < count:
        while len(began) < min(count, len(latencies) + window):
            store.put(f"key {len(began) % KEYS}", len(began))
            began.append(time.monotonic())
        values = store.applied(PATIENCE)
        if not values:
            raise SystemExit("the first node does not lead")
        latencies += [time.monotonic() - began[value] for value in values if value is not None]
    if any(store.values[f"key {number % KEYS}"] != number for number in range(count)[-KEYS:]):
        raise SystemExit("a write was lost")
    return time.monotonic() - began[0], latencies


def measure(tlcv: str, count: int, window: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([tlcv, "cluster", FILE, folder, *free_members(), *CONSTANTS, "--period", PERIOD,
                        "--timeout", "0.02"], check=True, capture_output=True)
        logs = [str(Path(folder) / f"{name}.log") for name in NODES]
        nodes = [subprocess.Popen([tlcv, "run", f"{folder}/{name}.json", "--log", log], stdin=subprocess.PIPE,
                                  stdout=subprocess.PIPE if name == NODES[0] else subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL) for name, log in zip(NODES, logs)]
        try:
            seconds, latencies = write(Store(nodes[0]), count, window)
        finally:
            for node in nodes:
                node.terminate()
        usages = [os.wait4(node.pid, 0)[2] for node in nodes]
        subprocess.run([tlcv, "monitor", FILE, *logs, *CONSTANTS], check=True, stdout=subprocess.DEVNULL)
    cuts = statistics.quantiles(latencies, n=100)
    return (f"| {count:,} | {count / seconds:,.0f} | {1000 * cuts[49]:.0f} ms | {1000 * cuts[98]:.0f} ms "
            f"| {sum(usage.ru_utime + usage.ru_stime for usage in usages):.2f} s |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tlcv", default=str(ROOT / "build/tlcv"))
    parser.add_argument("--writes", type=int, default=50_000)
    parser.add_argument("--window", type=int, default=256, help="writes under way at once")
    options = parser.parse_args()
    print("| writes | a second | median | 99th percentile | processor time |")
    print("| --- " * 5 + "|")
    for count in [options.writes // 10, options.writes]:
        print(measure(options.tlcv, count, options.window), flush=True)


if __name__ == "__main__":
    main()
