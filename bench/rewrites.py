"""Changes to a component that mean nothing. They work on its text, and leave alone what they do not understand."""
import random
import re
from typing import Any, Callable

Component = dict[str, Any]
Change = Callable[[Component, random.Random], None]
Lines = list[str]


def rename_fields(component: Component, draw: random.Random) -> None:
    """The new names also sort in another order."""
    fields = list(component.get("state", {}))
    names: dict[str, str] = dict(zip(fields, (f"f{number}" for number in draw.sample(range(100), len(fields)))))
    if not names:
        return
    field = re.compile(r"\b(" + "|".join(names) + r")\b(?!\()")
    component["state"] = {names[name]: declaration for name, declaration in component["state"].items()}
    for section in ("handlers", "lemmas"):
        for key, text in component.get(section, {}).items():
            component[section][key] = field.sub(lambda match: names[match[0]], text)


def shuffle(section: str) -> Change:
    """This is harmless only where no event matches two handlers, as in the example stack."""
    def change(component: Component, draw: random.Random) -> None:
        if section in component:
            component[section] = dict(draw.sample(list(component[section].items()), len(component[section])))
    return change


def on_handlers(edit: Callable[[Lines, int], Lines]) -> Change:
    """`edit` gives the lines of a handler after a change at one of them. Three lines in four are drawn for it."""
    def change(component: Component, draw: random.Random) -> None:
        for key, text in component.get("handlers", {}).items():
            lines = text.splitlines()
            for index in reversed(range(len(lines))):
                if draw.random() < 0.75:
                    lines = edit(lines, index)
            component["handlers"][key] = "\n".join(lines) + "\n"
    return change


def commute_sum(lines: Lines, index: int) -> Lines:
    operand = r"\w+(?:\[\w+\]|\([^()]*\))?|\{[^{}|]*\}"
    whole_sum = rf"(:= |\(|, )({operand}) \+ ({operand})(?=$|[),])"
    return [*lines[:index], re.sub(whole_sum, r"\1\3 + \2", lines[index]), *lines[index + 1:]]


def end_of_block(lines: Lines, index: int, indent: str) -> int:
    return next((end for end in range(index + 1, len(lines)) if not lines[end].startswith(indent + " ")), len(lines))


def negate_guard(lines: Lines, index: int) -> Lines:
    """The branches change places. A condition with `is` binds names for the first alone."""
    guard = re.fullmatch(r"( *)if (?!.* is )(.*):", lines[index])
    if not guard:
        return lines
    indent = guard[1]
    middle = end = end_of_block(lines, index, indent)
    otherwise = [f"{indent}  let _ = true"]
    if lines[middle:middle + 1] == [f"{indent}else:"]:
        end = end_of_block(lines, middle, indent)
        otherwise = lines[middle + 1:end]
    elif "".join(lines[middle:middle + 1]).startswith((f"{indent}elif ", f"{indent}else:")):
        return lines
    return [*lines[:index], f"{indent}if not ({guard[2]}):", *otherwise, f"{indent}else:", *lines[index + 1:middle],
            *lines[end:]]


def name_value(lines: Lines, index: int) -> Lines:
    """Of an assignment or a guard that is whole on its line."""
    line = lines[index]
    parts = re.fullmatch(r"( *)(\S+ := )(.*)()", line) or re.fullmatch(r"( *)(if )(?!.* is )(.*)(:)", line)
    if not parts or sum(map(parts[3].count, "([{")) != sum(map(parts[3].count, ")]}")):
        return lines
    indent, before, value, after = parts.groups()
    return [*lines[:index], f"{indent}let named{index} = {value}", f"{indent}{before}named{index}{after}",
            *lines[index + 1:]]


def add_unrelated_fields(component: Component, draw: random.Random) -> None:
    component["state"] = {"spare_flag": "Bool = false", **component.get("state", {}), "spare_count": "Nat = 0"}
    for key, text in component.get("handlers", {}).items():
        statement = draw.choice(["spare_count := spare_count + 1", "spare_flag := not spare_flag"])
        component["handlers"][key] = f"{statement}\n{text}"


SINGLE_CHANGES: dict[str, Change] = {
    "fields renamed": rename_fields,
    "lemmas reordered": shuffle("lemmas"),
    "handlers reordered": shuffle("handlers"),
    "sums commuted": on_handlers(commute_sum),
    "guards negated": on_handlers(negate_guard),
    "values named": on_handlers(name_value),
    "unrelated fields": add_unrelated_fields,
}


def change_all(component: Component, draw: random.Random) -> None:
    for change in SINGLE_CHANGES.values():
        change(component, draw)


CHANGES: dict[str, Change] = {**SINGLE_CHANGES, "all at once": change_all}
