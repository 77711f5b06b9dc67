"""Gives the inputs of each ITF trace to the program, and expects the trace's outputs from it."""
import json
import sys
from collections import defaultdict
from itertools import zip_longest
from pathlib import Path
from typing import Any

from link import Event, Link


def plain(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return int(value["#bigint"]) if "#bigint" in value else [plain(part) for part in value["#tup"]]


for path in sys.argv[1:]:
    links: dict[str, Link] = defaultdict(Link)
    emitted: list[Event] = []
    expected: list[Event] = []
    for state in json.loads(Path(path).read_text())["states"]:
        event = state["tlcv::event"]
        name, arguments = event["name"], plain(event["arguments"])
        if name in ("send", "sl.deliver"):
            emitted += links[event["node"]].handle(name, arguments)
        elif name in ("sl.send", "deliver"):
            expected.append((name, arguments))
    for ours, theirs in zip_longest(emitted, expected):
        if ours != theirs:
            sys.exit(f"{path}: the program emits {ours} where the component emits {theirs}")
