#!/usr/bin/env python3
"""Times `tlcv monitor` on faultless logs of two lengths, and `jq` on reading the longer one. Prints Markdown."""
import argparse
import itertools
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterator

from cluster import NODES, ROOT, processor_seconds

Event = tuple[str, str, list[Any]]


def link(i: int, p: str, q: str) -> list[Event]:
    return [(p, "send", [q, {"id": i}]), (q, "deliver", [p, {"id": i}])]


def broadcast(i: int, p: str, _: str) -> list[Event]:
    return [(p, "broadcast", [{"id": i}]), *((q, "deliver", [p, {"id": i}]) for q in NODES)]


def lock(i: int, p: str, _: str) -> list[Event]:
    return [(p, "acquire", []), (p, "enter", [i]), (p, "release", []), (p, "leave", [i])]


Step = Callable[[int, str, str], list[Event]]
PROGRAMS: dict[str, Step] = {
    "examples/perfect_link.yaml": link,
    "protocols/fifo_broadcast.yaml": broadcast,
    "protocols/token_mutex.yaml": lock,
    "bench/same_order.yaml": broadcast,
}


def lines(step: Step) -> Iterator[str]:
    for i in itertools.count():
        for node, event, arguments in step(i, NODES[i % 3], NODES[i // 3 % 3]):
            yield json.dumps({"node": node, "event": event, "arguments": arguments}) + "\n"


def seconds(command: list[str], repeats: int) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        before = processor_seconds()
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
        times.append(processor_seconds() - before)
        if b"not judged" in output:
            raise SystemExit(output.decode())
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", default=list(PROGRAMS), help="of: " + ", ".join(PROGRAMS))
    parser.add_argument("--tlcv", default=str(ROOT / "build/tlcv"))
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    counts = [options.events // 10, options.events]
    print(f"| interface of | {counts[0]:,} events | {counts[1]:,} events | ratio | `jq empty` | ratio to it |")
    print("| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.jsonl"
        for file in options.files:
            times = []
            for count in counts:
                with log.open("w") as stream:
                    stream.writelines(itertools.islice(lines(PROGRAMS[file]), count))
                times.append(seconds([options.tlcv, "monitor", str(ROOT / file), str(log)], options.repeats))
            short, long = times
            jq = seconds(["jq", "empty", str(log)], options.repeats)
            print(f"| `{Path(file).stem}` | {short:.2f} s | {long:.2f} s | {long / short:.1f} | {jq:.2f} s "
                  f"| {long / jq:.1f} |", flush=True)


if __name__ == "__main__":
    main()
