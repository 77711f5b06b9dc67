#!/usr/bin/env python3
"""Verifies protocols, on one core each, and fails if a verdict is worse than expected."""
import argparse
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ["protocols", "tests/corpus/rewritten"]
HEADER = """\
# The verdict of each property under `tlcv verify --no-hints --timeout 30 --jobs 1`, from `bench/corpus.py --write`.
# The tests check the rows marked `quick`, and `bench/corpus.py` checks all.
"""
HEADER_WITH_HINTS = """\
# The verdicts of the files with lemmas under `tlcv verify --jobs 1`, from `bench/corpus.py --hints --write`.
"""

Key = tuple[str, str]  # a file, from the project's root, and a claim


@dataclass
class Row:
    verdict: str
    quick: bool = False


def read_rows(path: Path) -> dict[Key, Row]:
    rows: dict[Key, Row] = {}
    for number, line in enumerate(path.read_text().splitlines(), 1):
        cells = line.partition("#")[0].split()
        if not cells:
            continue
        if len(cells) < 3 or cells[2] not in ("proved", "unproved") or cells[3:] not in ([], ["quick"]):
            sys.exit(f"{path}:{number}: expected a file, a claim, `proved` or `unproved`, and perhaps `quick`")
        rows[cells[0], cells[1]] = Row(cells[2], bool(cells[3:]))
    return rows


def write_rows(path: Path, header: str, rows: dict[Key, Row]) -> None:
    files, claims = (max((len(key[column]) for key in rows), default=0) for column in (0, 1))
    lines = [f"{file:{files}}  {claim:{claims}}  {row.verdict}{'  quick' if row.quick else ''}\n"
             for (file, claim), row in sorted(rows.items())]
    path.write_text(header + "".join(lines))


def verify(tlcv: Path, file: str, claims: list[str], timeout: int, hints: bool) -> dict[str, tuple[str, float]]:
    """The verdict and the seconds of these claims, or of all if none is named. Lemmas count only with `hints`."""
    flags = [f"--only={claim}" for claim in claims] + ([] if hints else ["--no-hints"])
    command = [str(tlcv), "verify", file, "--no-cache", "--json", "--jobs=1", f"--timeout={timeout}"]
    done = subprocess.run([*command, *flags], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"{file}: tlcv ended with status {done.returncode}")
    return {claim["name"]: (claim["verdict"], claim["seconds"])
            for component in json.loads(done.stdout)["components"] for claim in component["claims"]
            if claim["kind"] in ("property", "lemma")}


def compare(expected: Row | None, verdict: str) -> str:
    """Every property is believed true, so a refutation is always news."""
    if verdict == "refuted":
        return "WRONG"
    if expected is None:
        return "new"
    if verdict == expected.verdict:
        return ""
    return "gained" if verdict == "proved" else "LOST"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help=f"by default those of {' and '.join(FOLDERS)}")
    parser.add_argument("--tlcv", type=Path, default=ROOT / "build/tlcv", help="the program to run")
    parser.add_argument("--hints", action="store_true", help="the files that have lemmas, with those")
    parser.add_argument("--expected", type=Path, help="the file of verdicts")
    parser.add_argument("--quick", action="store_true", help="only the rows marked `quick`")
    parser.add_argument("--only", action="append", default=[], metavar="CLAIM", help="of the files that are named")
    parser.add_argument("--timeout", type=int, help="seconds for each claim: 30, or 60 with --hints")
    parser.add_argument("--parallel", type=int, default=1, metavar="N", help="files to verify at once")
    parser.add_argument("--write", action="store_true", help="record the verdicts, after each file")
    options = parser.parse_args()
    options.expected = options.expected or ROOT / "protocols" / ("with_lemmas.txt" if options.hints else "expected.txt")
    options.timeout = options.timeout or (60 if options.hints else 30)
    return options


def main() -> None:
    options = parse_arguments()
    rows = read_rows(options.expected)
    paths = options.files or [path for folder in FOLDERS for path in sorted((ROOT / folder).glob("*.yaml"))]
    if options.hints:
        paths = [path for path in paths if "\n  lemmas:" in path.read_text()]
    if outside := [path for path in paths if not path.resolve().is_relative_to(ROOT)]:
        sys.exit(f"{outside[0]} is not a file of the project")
    wanted: dict[str, list[str]] = {str(path.resolve().relative_to(ROOT)): options.only for path in paths}
    if options.quick:
        quick = {file: [key[1] for key, row in rows.items() if key[0] == file and row.quick] for file in wanted}
        wanted = {file: claims for file, claims in quick.items() if claims}

    def run(file: str) -> dict[str, tuple[str, float]]:
        return verify(options.tlcv.resolve(), file, wanted[file], options.timeout, options.hints)

    verdicts: list[str] = []
    remarks: list[str] = []
    with ThreadPoolExecutor(options.parallel) as pool:
        for file, results in zip(wanted, pool.map(run, wanted)):
            for claim, (verdict, seconds) in results.items():
                known = rows.get((file, claim))
                verdicts.append(verdict)
                remarks.append(compare(known, verdict))
                print(f"{file:52} {claim:24} {verdict:8} {seconds:5.1f} s  {remarks[-1]}".rstrip(), flush=True)
                if verdict != "refuted":
                    rows[file, claim] = Row(verdict, known is not None and known.quick and verdict == "proved")
            for key in [key for key in rows if key[0] == file and key[1] not in results and not wanted[file]]:
                remarks.append("LOST")
                print(f"{file:52} {key[1]:24} is no property of the file")
                del rows[key]
            if options.write:
                write_rows(options.expected, HEADER_WITH_HINTS if options.hints else HEADER, rows)
    print(f"{verdicts.count('proved')} of {len(verdicts)} proved, {remarks.count('gained')} gained, "
          f"{remarks.count('LOST')} lost, {remarks.count('WRONG')} refuted")
    sys.exit(1 if "WRONG" in remarks or ("LOST" in remarks and not options.write) else 0)


if __name__ == "__main__":
    main()
