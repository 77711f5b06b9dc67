"""Runs two links over a network that resends, and logs their requests and indications."""
import json
from typing import Any

from link import Link

links = {"a": Link(), "b": Link()}
packets = []


def step(node: str, event: str, arguments: list[Any]) -> None:
    if event in ("send", "deliver"):
        print(json.dumps({"node": node, "event": event, "arguments": arguments}))
    if event == "sl.send":
        packets.append((node, *arguments))
    elif event != "deliver":
        for output in links[node].handle(event, arguments):
            step(node, *output)


for order in range(3):
    step("a", "send", ["b", {"order": order}])
    for sender, to, packet in packets:
        step(to, "sl.deliver", [sender, packet])
