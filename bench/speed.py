#!/usr/bin/env python3
"""Times tlcv on the example stack and against its baselines, and prints Markdown tables. No run uses the cache."""
import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
PROTOCOLS = EXAMPLES.parent / "protocols"
AGREEMENT = ("epoch_consensus.yaml", "uniform_agreement")
NO_HINTS = ["--no-hints", "--timeout", "30"]
MODES: dict[str, list[str]] = {"as shipped": [], "with no hints": NO_HINTS}
CHAIN_LINK = """import: [{below_file}]
interface:
  name: Layer{index}<M>
  requests: ["send(Node, M)"]
  indications: ["deliver(Node, M)"]
  properties:
    reliable_delivery: correct(p) and correct(q) -> send(q, m)@p ~> deliver(p, m)@q
    no_forge: deliver(p, m)@q <~ send(q, m)@p
component:
  name: Forward{index}
  implements: Layer{index}<M>
  uses:
    below: {below}<M>
  state:
    sent: Nat = 0
  handlers:
    send(to, m): |
      sent := sent + 1
      emit below.send(to, m)
    below.deliver(from, m): emit deliver(from, m)
"""

Claim = dict[str, Any]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def claims(self) -> Iterator[tuple[str, str, Claim]]:
        for component in json.loads(self.output)["components"]:
            for claim in component["claims"]:
                if claim["kind"] == "property":
                    yield component["file"], component["name"], claim

    def proved(self) -> str:
        verdicts = [claim["verdict"] for _, _, claim in self.claims()]
        return f"{verdicts.count('proved')} of {len(verdicts)}"


def resident_bytes(process: int) -> int:
    """Of the process and its workers. A page that they share counts once for each."""
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        workers = Path(f"/proc/{process}/task/{process}/children").read_text().split()
    except OSError:
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") + sum(resident_bytes(int(worker)) for worker in workers)


def run_once(command: Sequence[str | Path], one_core: bool) -> Run:
    pinning = ["taskset", "--cpu-list", str(max(os.sched_getaffinity(0)))] if one_core else []
    samples = [0]
    ended = threading.Event()

    def sample(process: int) -> None:
        while not ended.wait(0.02):
            samples.append(resident_bytes(process))

    start = time.perf_counter()
    with subprocess.Popen([*pinning, *command], stdout=subprocess.PIPE, text=True) as process:
        sampler = threading.Thread(target=sample, args=[process.pid], daemon=True)
        sampler.start()
        output = process.communicate()[0]
    seconds = time.perf_counter() - start
    ended.set()
    if process.returncode not in (0, 1):
        sys.exit(f"{command[0]} ended with status {process.returncode}")
    return Run(seconds, max(samples) / 2**20, output)


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"## {title}\n")
    for row in [headings, ["---"] * len(headings), *rows]:
        print("| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print(flush=True)


@dataclass
class Benchmark:
    tlcv: Path
    repeats: int
    scratch: Path

    def measure(self, command: Sequence[str | Path], one_core: bool = True) -> Run:
        runs = [run_once(command, one_core) for _ in range(self.repeats)]
        median = statistics.median_low(run.seconds for run in runs)
        return Run(median, max(run.megabytes for run in runs), next(r.output for r in runs if r.seconds == median))

    def verify(self, *arguments: str | Path, one_core: bool = True) -> Run:
        return self.measure([self.tlcv, "verify", "--no-cache", "--json", *arguments], one_core)

    def theorems(self) -> None:
        def cells(file: str, name: str, *options: str) -> list[object]:
            ((_, _, claim),) = self.verify(file, "--only", name, *options).claims()
            if claim["verdict"] != "proved":
                return ["", "", "", claim["verdict"]]
            inferred = sum(lemma["inferred"] for lemma in claim["lemmas"])
            return [len(claim["lemmas"]) - inferred, inferred, claim["instances"], float(claim["seconds"])]

        stack = run_once([self.tlcv, "verify", "--no-cache", "--json", EXAMPLES], one_core=False)
        print_table("Each theorem alone, with the lemmas that it needs, on one core",
                    ["file", "theorem", "lemmas given", "inferred", "ground instances", "seconds",
                     "no hints: inferred", "ground instances", "seconds"],
                    ([Path(file).stem, f"`{claim['name']}`", *cells(file, claim["name"]),
                      *cells(file, claim["name"], *NO_HINTS)[1:]] for file, _, claim in stack.claims()))

    def z3_baseline(self) -> tuple[int, float]:
        """Each distinct query counts once, although a lemma's is written for every claim that rests on it."""
        folder = self.scratch / "certificates"
        run_once([self.tlcv, "verify", "--no-cache", EXAMPLES, "--certificates", folder], one_core=False)
        files = list({path.read_text().partition("\n")[2]: path for path in sorted(folder.glob("*.smt2"))}.values())
        run = self.measure(["sh", "-c", 'for file; do z3 "$file"; done', "sh", *files])
        if run.output.split() != ["unsat"] * len(files):
            sys.exit("z3 does not confirm every certificate")
        return len(files), run.seconds

    def stack(self) -> None:
        count, baseline = self.z3_baseline()
        rows: list[list[object]] = [[f"`z3` on the {count} distinct certificates", 1, "", baseline, 1.0, ""]]
        for label, options in MODES.items():
            for cores in sorted({1, len(os.sched_getaffinity(0))}):
                run = self.verify(EXAMPLES, *options, one_core=cores == 1)
                rows.append([label, cores, run.proved(), run.seconds, run.seconds / baseline, round(run.megabytes)])
        print_table("The whole stack", ["run", "cores", "proved", "seconds", "times the baseline", "peak MiB"], rows)

    def protocols(self) -> None:
        run = run_once([self.tlcv, "verify", "--no-cache", "--json", *NO_HINTS, PROTOCOLS], one_core=False)
        verdicts: dict[str, dict[str, bool]] = {}
        for file, _, claim in run.claims():
            verdicts.setdefault(Path(file).stem, {})[claim["name"]] = claim["verdict"] == "proved"
        print_table(f"The other protocols with no hints: {run.proved()}", ["protocol", "proved", "not proved"],
                    ([file, f"{sum(claims.values())} of {len(claims)}",
                      ", ".join(f"`{name}`" for name, proved in claims.items() if not proved)]
                     for file, claims in verdicts.items()))

    def chain(self, length: int) -> Run:
        folder = self.scratch / f"chain{length}"
        folder.mkdir()
        below_file, below = "perfect_link", "PerfectLink"
        for index in range(length):
            text = CHAIN_LINK.format(index=index, below=below, below_file=below_file)
            below_file, below = f"layer{index}", f"Layer{index}"
            (folder / f"{below_file}.yaml").write_text(text)
        return self.verify(folder)

    def chains(self) -> None:
        runs = {length: self.chain(length) for length in (9, 90)}
        print_table("A chain of components, on one core",
                    ["components", "proved", "seconds", "ratio", "peak MiB", "ratio"],
                    ([length, run.proved(), run.seconds, run.seconds / runs[9].seconds, round(run.megabytes),
                      run.megabytes / runs[9].megabytes] for length, run in runs.items()))

    def agreement(self, mypyvy: Path) -> None:
        """The file has no lemmas, so it is given those that a first run infers."""
        theirs = self.measure([sys.executable, mypyvy / "src/mypyvy.py", "verify", mypyvy / "examples/paxos_epr.pyv"])
        if "all ok!" not in theirs.output:
            sys.exit("mypyvy did not verify Paxos; this Python needs its z3, networkx and typing_extensions")
        rows: list[list[object]] = [["mypyvy, `paxos_epr.pyv` with its invariants", "1 of 1", theirs.seconds, 1.0]]
        file, name = AGREEMENT
        unaided = self.verify(EXAMPLES / file, "--only", name, *NO_HINTS)
        ((_, _, claim),) = unaided.claims()
        lemmas = "".join(f"    {lemma['name']}: |\n      {lemma['formula']}\n" for lemma in claim["lemmas"])
        (self.scratch / file).write_text(f"{(EXAMPLES / file).read_text()}  lemmas:\n{lemmas}")
        aided = self.verify(self.scratch / file, "--only", name)
        for label, ours in [(f"given its {len(claim['lemmas'])} lemmas", aided), ("with no hints", unaided)]:
            rows.append([f"tlcv, `{name}` {label}", ours.proved(), ours.seconds, ours.seconds / theirs.seconds])
        print_table("Consensus agreement, the whole command, on one core", ["run", "proved", "seconds", "ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tlcv", type=Path, default=EXAMPLES.parent / "build/tlcv", help="the program to time")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each command, of which the median counts")
    parser.add_argument("--skip", action="append", default=[], choices=["theorems", "stack", "chains", "protocols"])
    parser.add_argument("--mypyvy", type=Path, metavar="PATH", help="a checkout of wilcoxjay/mypyvy, to time too")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.tlcv.resolve(), arguments.repeats, Path(scratch))
        for part in [benchmark.theorems, benchmark.stack, benchmark.chains, benchmark.protocols]:
            if part.__name__ not in arguments.skip:
                part()
        if arguments.mypyvy:
            benchmark.agreement(arguments.mypyvy)


if __name__ == "__main__":
    main()
