#!/usr/bin/env python3
"""Grows a component in one respect at a time, and prints the CPU time and the memory that its proof takes."""
import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, Iterable, Sequence

from speed import print_table

COMPONENT = """import: [perfect_link]
types:
  Note: [{constructors}]
interface:
  name: Wide
  requests: ["start(Node, Nat)"]
  indications: [done(Nat), "seen(Node, Nat)"]
  properties:
    honest: done(n)@p <~ start(_, n)@_
component:
  name: Grown
  implements: Wide
  uses:
    pl: PerfectLink<Note>
  state:
    total: Nat = 0
    known: Set<Nat> = {{}}
{fields}  handlers:
    start(q, n): |
      emit pl.send(q, K0(n))
{statements}    pl.deliver(q, K0(n)): |
      emit done(n)
      emit pl.send(q, K1(n))
{handlers}"""


def component(constructors: int = 2, fields: int = 0, statements: Iterable[str] = (), handlers: str = "") -> str:
    return COMPONENT.format(constructors=", ".join(f"K{i}(Nat)" for i in range(constructors)),
                            fields="".join(f"    f{i}: Nat = 0\n" for i in range(fields)),
                            statements="".join(f"      {line}\n" for line in statements), handlers=handlers)


def chain_of_handlers(size: int) -> str:
    """Each has a message and a field of its own, and sends the message of the next."""
    handler = "    pl.deliver(q, K{0}(n)): |\n      if n > f{0}:\n        f{0} := n\n        emit pl.send(q, K{1}(n))\n"
    return component(size + 1, size, handlers="".join(handler.format(i, i + 1) for i in range(1, size)))


def lets(size: int, value: Callable[[int], str]) -> str:
    lines = [f"let v{i + 1} = {value(i)}" for i in range(size)]
    return component(statements=["let v0 = total", *lines, f"total := v{size}", f"emit seen(q, v{size})"])


# What grows, the smaller size, and the component of a size.
SHAPES: dict[str, tuple[int, Callable[[int], str]]] = {
    "handlers": (30, chain_of_handlers),
    "fields": (30, lambda size: component(fields=size, statements=(f"f{i} := f{i} + n" for i in range(size)))),
    "constructors": (30, lambda size: component(constructors=size)),
    "loops": (4, lambda size: component(statements=(
        line for i in range(size) for line in ["for r in Nodes:", f"  emit seen(r, n + {i})"]))),
    "independent branches": (4, lambda size: component(fields=size, statements=(
        f"if n > f{i}: f{i} := n" for i in range(size)))),
    "dependent branches": (4, lambda size: component(statements=(
        f"if n + {i} not in known: known := known + {{n + {i}}}" for i in range(size)))),
    "independent lets": (4, lambda size: lets(size, lambda i: f"max(total, n + {i}) - total / 2")),
    "chained lets": (4, lambda size: lets(size, lambda i: f"max(v{i}, n + {i}) - v{i} / 2")),
}


def measure(tlcv: Path, text: str, timeout: int) -> tuple[str, float, float]:
    """The verdict, the CPU seconds of the whole command, and the MiB of its largest process."""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "grown.yaml")
        file.write_text(text)
        command = [str(tlcv), "verify", "--no-cache", "--json", "--jobs=1", f"--timeout={timeout}", str(file)]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        sys.exit(f"tlcv ended with status {os.waitstatus_to_exitcode(status)}")
    (claim,) = json.loads(output)["components"][0]["claims"]
    return claim["verdict"], usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tlcv", type=Path, default=Path(__file__).resolve().parents[1] / "build/tlcv")
    parser.add_argument("--shape", action="append", choices=SHAPES, help="grow only this; repeatable")
    parser.add_argument("--factor", type=int, default=10, help="how many times larger the second component is")
    parser.add_argument("--timeout", type=int, default=60, help="seconds for each proof")
    options = parser.parse_args()
    rows: list[Sequence[object]] = []
    verdicts: set[str] = set()
    for shape in options.shape or SHAPES:
        size, make = SHAPES[shape]
        small, large = (measure(options.tlcv, make(each), options.timeout) for each in (size, size * options.factor))
        verdicts |= {small[0], large[0]}
        rows.append([shape, f"{size}, {size * options.factor}", f"{small[0]}, {large[0]}", small[1], large[1],
                     large[1] / small[1], round(small[2]), round(large[2]), large[2] / small[2]])
    print_table("Growth, on one core",
                ["what grows", "sizes", "verdicts", "CPU seconds", "grown", "ratio", "MiB", "grown", "ratio"], rows)
    sys.exit(0 if verdicts == {"proved"} else 1)


if __name__ == "__main__":
    main()
