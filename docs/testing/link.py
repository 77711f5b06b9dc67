"""A perfect link, written after examples/perfect_link.yaml. It has a fault."""
from typing import Any

Event = tuple[str, list[Any]]


class Link:
    def __init__(self) -> None:
        self.counter = 0
        self.received: dict[str, set[int]] = {}

    def handle(self, event: str, arguments: list[Any]) -> list[Event]:
        """Returns what it emits."""
        if event == "send":
            to, message = arguments
            self.counter += 1
            return [("sl.send", [to, [self.counter, message]])]
        sender, (number, message) = arguments
        if number in self.received.get(sender, set()):
            return []
        self.received[sender] = {number}
        return [("deliver", [sender, message])]
