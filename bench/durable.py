#!/usr/bin/env python3
"""Times changes at random places in the durable fields of a node of `tlcv run`, as those grow. Prints Markdown."""
import argparse
import json
import random
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cluster import ROOT, free_members, processes, processor_seconds, read_lines

# The type of the field, its initial value, and the statement that a request runs.
FIELDS = {
    "set": ("Set<Nat>", "{}", "held += {n}"),
    "set of values": ("Set<V>", "{}", "held += {v}"),
    "map": ("Map<V, Nat>", "const(0)", "held[v] := n"),
    "sequence": ("Seq<V>", "[]", "held += [v]"),
    "middle of a sequence": ("Seq<V>", "[]",
                             "held := held[0:n % (len(held) + 1)] + [v] + held[n % (len(held) + 1):len(held)]"),
    "map of sets": ("Map<Nat, Set<V>>", "const({})", "held[n % 100] += {v}"),
    "map of maps": ("Map<Nat, Map<V, Nat>>", "const(const(0))", "held[n % 100][v] := n"),
    "map of sequences": ("Map<Nat, Seq<V>>", "const([])", "held[n % 100] += [v]"),
}
COMPONENT = """
interface:
  name: Keeper<V>
  faults: recovery
  requests: ['add(Nat, V)']
  indications: [added]
  properties:
    asked: added@p <~ add(_, _)@p
component:
  name: Keep
  implements: Keeper<V>
  durable:
    held: '{} = {}'
  handlers:
    add(n, v): |
      {}
      emit added
"""


def add_all(node: "subprocess.Popen[bytes]", count: int) -> None:
    chance = random.Random(0)
    requests = "".join(json.dumps({"event": "add", "arguments": [n, f"key {n:x}"]}) + "\n"
                       for n in (chance.getrandbits(48) for _ in range(count)))
    with ThreadPoolExecutor(1) as pool:
        reader = pool.submit(read_lines, node.stdout, count)
        assert node.stdin
        node.stdin.write(requests.encode())
        node.stdin.flush()
        reader.result()


def measure(tlcv: str, field: str, place: str, count: int) -> float:
    """The node's processor seconds, from its start."""
    with tempfile.TemporaryDirectory(dir=place) as folder:
        file = Path(folder) / "keeper.yaml"
        file.write_text(COMPONENT.format(*FIELDS[field]))
        subprocess.run([tlcv, "cluster", file, folder, free_members()[0]], check=True, capture_output=True)
        before = processor_seconds()
        with processes([[tlcv, "run", f"{folder}/a.json"]]) as (node,):
            add_all(node, count)
        return processor_seconds() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fields", nargs="*", default=list(FIELDS), help="of: " + ", ".join(FIELDS))
    parser.add_argument("--tlcv", default=str(ROOT / "build/tlcv"))
    parser.add_argument("--folder", default="/var/tmp", help="where the node keeps its data")
    parser.add_argument("--requests", type=int, default=200_000)
    parser.add_argument("--repeats", type=int, default=3, help="the least time counts")
    options = parser.parse_args()
    counts = [options.requests // 10, options.requests]
    print(f"| field | processor time for {counts[0]:,} | for {counts[1]:,} | ratio |")
    print("| --- " * 4 + "|")
    for field in options.fields:
        short, long = (min(measure(options.tlcv, field, options.folder, count) for _ in range(options.repeats))
                       for count in counts)
        print(f"| {field} | {short:.2f} s | {long:.2f} s | {long / short:.1f} |", flush=True)


if __name__ == "__main__":
    main()
