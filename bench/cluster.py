#!/usr/bin/env python3
"""Times broadcasts among three nodes of `tlcv run` on loopback, with all up and with one down. Prints Markdown."""
import argparse
import contextlib
import json
import os
import resource
import socket
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import IO, Iterator, Optional

ROOT = Path(__file__).resolve().parents[1]
NODES = "abc"


def free_ports(count: int) -> list[int]:
    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        ports = [server.getsockname()[1] for server in servers]
    return ports


def free_members() -> list[str]:
    return [f"{name}=127.0.0.1:{port}" for name, port in zip(NODES, free_ports(len(NODES)))]


@contextlib.contextmanager
def processes(commands: list[list[str]]) -> Iterator[list["subprocess.Popen[bytes]"]]:
    with contextlib.ExitStack() as stack:
        started = []
        for command in commands:
            started.append(stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                                                stderr=subprocess.DEVNULL)))
            stack.callback(started[-1].kill)
        yield started


def processor_seconds() -> float:
    """Of the processes that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def read_lines(stream: Optional[IO[bytes]], count: int) -> None:
    assert stream
    while count > 0:
        block = os.read(stream.fileno(), 1 << 16)
        if not block:
            raise SystemExit("a node has stopped")
        count -= block.count(b"\n")


def measure(tlcv: str, running: str, count: int) -> tuple[float, float]:
    """The seconds until each running node has delivered all, and the processor seconds of the nodes together."""
    requests = "".join(json.dumps({"event": "broadcast", "arguments": [{"id": i}]}) + "\n" for i in range(count))
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(NODES)) as pool:
        file = str(ROOT / "examples/best_effort_broadcast.yaml")
        subprocess.run([tlcv, "cluster", file, folder, *free_members(), "--timeout", "0.02"], check=True,
                       capture_output=True)
        before = processor_seconds()
        with processes([[tlcv, "run", f"{folder}/{name}.json"] for name in running]) as nodes:
            def broadcast(text: str) -> None:
                readers = [pool.submit(read_lines, node.stdout, text.count("\n")) for node in nodes]
                assert nodes[0].stdin
                nodes[0].stdin.write(text.encode())
                nodes[0].stdin.flush()
                for reader in readers:
                    reader.result()

            broadcast('{"event": "broadcast", "arguments": ["connected"]}\n')
            start = time.monotonic()
            broadcast(requests)
            seconds = time.monotonic() - start
        return seconds, processor_seconds() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tlcv", default=str(ROOT / "build/tlcv"))
    parser.add_argument("--broadcasts", type=int, default=100_000)
    options = parser.parse_args()
    few, many = options.broadcasts // 10, options.broadcasts
    print(f"| nodes up | processor time for {few:,} | for {many:,} | ratio | broadcasts a second |")
    print("| --- " * 5 + "|")
    for running in [NODES, NODES[:2]]:
        _, short = measure(options.tlcv, running, few)
        seconds, long = measure(options.tlcv, running, many)
        print(f"| {len(running)} | {short:.2f} s | {long:.2f} s | {long / short:.1f} | {many / seconds:,.0f} |",
              flush=True)


if __name__ == "__main__":
    main()
