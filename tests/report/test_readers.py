"""The reports for other tools, read by the rules of those tools."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

TLCV = os.path.abspath(os.environ["TLCV"])

GROUNDS = Path(__file__).resolve().parent / "grounds.yaml"

EVERY_TYPE = """
types:
  Mood<M>: [END_OF_FILE, Settled(Nat), Größe(M, Bool)]
  Entry: {term: Nat, höhe: Bool}
  Note:
    - Blank
    - Filled: {entry: Entry}
interface:
  name: Teller<M>
  requests: [tell(M), crash(Nat), link_send(Bool)]
  indications: [told(Node, Mood<M>)]
  properties:
    silent: told(p, Größe(m, true))@q => correct(p)
    eager: correct(p) -> eventually told(_, _)@p
component:
  name: Telling
  implements: Teller<M>
  uses:
    link: Link<Mood<M>>
  state:
    mood: Mood<M> = END_OF_FILE
    note: Note = Filled(Entry(1, true))
    seen: Set<(Node, Option<Nat>)> = {}
    last: Map<Set<Node>, Map<Nat, Option<Mood<M>>>> = const(const(none))
  handlers:
    tell(m): |
      mood := Größe(m, true)
      seen := seen + {(me, some(1)), (me, none)}
      last[{me}][2] := some(Settled(3))
      emit link.send(me, mood)
    link.deliver(from, what): emit told(from, what)
"""

ECHO = """
interface:
  name: Loop
  requests: [start]
  properties:
    fine: start@p => p == p
component:
  name: Echo
  implements: Loop
"""

CONTRADICTION = """
interface:
  name: Impossible
  indications: [ping]
  properties:
    both: eventually ping@p and always not ping@p
"""


class TypeReader:
    """Turns a type of Apalache's ADR-002 into a check on values. It knows the types that Apalache reads in a trace."""

    def __init__(self, text):
        # Apalache's lexer takes the words of the notation first, even at the start of a longer name.
        self.tokens = re.findall(r"Int|Bool|Str|Set|Seq|Rec|Real|Variant|[A-Za-z_][A-Za-z0-9_]*|<<|>>|->|\S", text)
        self.check = self.function()
        assert not self.tokens, text

    def accept(self, token):
        return self.tokens[:1] == [token] and self.tokens.pop(0)

    def items(self, read, end):
        items = [read()]
        while self.accept(","):
            items.append(read())
        assert self.accept(end)
        return items

    def function(self):
        key = self.simple()
        if not self.accept("->"):
            return key
        image = self.function()
        return lambda value: list(value) == ["#map"] and all(key(k) and image(v) for k, v in value["#map"])

    def field(self):
        name = self.tokens.pop(0)
        assert re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", name) and self.accept(":")
        return name, self.function()

    def simple(self):
        word = self.tokens.pop(0)
        if word in ("Set", "Seq"):
            assert self.accept("(")
            [element] = self.items(self.function, ")")
            if word == "Seq":
                return lambda value: isinstance(value, list) and all(map(element, value))
            return lambda value: list(value) == ["#set"] and all(map(element, value["#set"]))
        if word == "<<":
            parts = self.items(self.function, ">>")
            return lambda value: all(check(part) for check, part in zip(parts, value["#tup"], strict=True))
        if word == "[":
            fields = self.items(self.field, "]")
            return lambda value: (sorted(value) == sorted(name for name, _ in fields)
                                  and all(check(value[name]) for name, check in fields))
        return {"Bool": lambda value: isinstance(value, bool),
                "Int": lambda value: list(value) == ["#bigint"] and value["#bigint"].isdigit(),
                "Str": lambda value: isinstance(value, str) and not re.fullmatch(r"\w+_OF_[A-Z_0-9]+", value)}[word]


class Readers(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def verify(self, files, *options, status):
        for name, text in files.items():
            (self.folder / name).write_text(text, encoding="utf-8")
        run = subprocess.run([TLCV, "verify", "--no-cache", *options], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)

    def test_a_typed_trace_has_the_types_that_it_declares(self):
        self.verify({"teller.yaml": EVERY_TYPE}, "--itf", "traces", "--itf-typed", status=1)
        traces = {path.name: json.loads(path.read_text()) for path in (self.folder / "traces").iterdir()}
        self.assertCountEqual(traces, ["Telling.silent.itf.json", "Telling.eager.itf.json"])
        for trace in traces.values():
            types = trace["#meta"].pop("varTypes")
            self.assertCountEqual(types, trace["vars"])
            # itf-rs reads the keys that it does not know into a map of strings.
            self.assertEqual({type(value) for value in trace["#meta"].values()}, {str})
            for index, state in enumerate(trace["states"]):
                meta = state.pop("#meta")
                self.assertEqual(meta.pop("index"), index)
                self.assertLessEqual({type(value) for value in meta.values()}, {str})
                self.assertCountEqual(state, types)
                for name, value in state.items():
                    self.assertTrue(TypeReader(types[name]).check(value), (types[name], value))

        states = traces["Telling.silent.itf.json"]["states"]
        [send] = [state["tlcv::event"] for state in states if state["tlcv::event"]["name"] == "link.send"]
        mood = {"tag": "Größe", "of_Settled": [], "of_Grc3b6c39fe": [{"#tup": ["m1", True]}]}
        self.assertEqual([value for key, value in send.items() if key.startswith("of_") and value],
                         [[{"#tup": [send["node"], mood]}]])
        self.assertIn("crash", [state["tlcv::event"]["name"] for state in states])

    def test_a_record_has_the_names_of_its_parts(self):
        self.verify({"teller.yaml": EVERY_TYPE}, "--itf", "traces", "--only", "eager", status=1)
        state = json.loads((self.folder / "traces/Telling.eager.itf.json").read_text())["states"][0]
        self.assertEqual(dict(state["note"]["#map"])["n1"],
                         {"tag": "Filled", "value": {"entry": {"term": {"#bigint": "1"}, "höhe": True}}})

    def test_the_check_of_types_can_fail(self):
        for text, value in [("Seq(Bool)", ["a"]), ("[a: Str]", {"a": "A_OF_B"}), ("[a: Str]", {"a": "", "b": ""})]:
            self.assertFalse(TypeReader(text).check(value))

    def test_types_need_a_trace(self):
        self.verify({"echo.yaml": ECHO}, "--itf-typed", status=2)

    def junit(self, files, *options, status):
        self.verify(files, "--junit", "junit.xml", *options, status=status)
        return ElementTree.parse(self.folder / "junit.xml").findall("*/testcase")

    def test_gitlab_can_tell_the_cases_apart(self):
        cases = self.junit({"a.yaml": ECHO, "b.yaml": ECHO, "c.yaml": ECHO.replace("Echo", "Other")}, status=0)
        self.assertCountEqual([(case.get("classname").replace("./", ""), case.get("name")) for case in cases],
                              [("Echo (a.yaml)", "fine"), ("Echo (b.yaml)", "fine"), ("Other", "fine")])

    def test_an_error_has_its_text_in_the_body(self):
        user = "import: [impossible]" + ECHO + "  uses:\n    below: Impossible\n"
        cases = self.junit({"impossible.yaml": CONTRADICTION, "user.yaml": user}, status=1)
        [error] = [error for case in cases for error in case.findall("error")]
        self.assertRegex(error.text, r"user.yaml:\d+:\d+: error: " + re.escape(error.get("message")))

    def test_a_case_that_passes_says_what_its_proof_rests_on(self):
        said = {case.get("name"): case.findtext("system-out") for case in self.junit({}, GROUNDS, status=0)}
        self.assertRegex(said["caused"], r"(?s)proved, if the cascade through `oracle` ends.*assumes cascades")
        self.assertIn("only of the first position", said["at_first"])
        self.assertEqual([name for name in said if "assumes rounds" in said[name]], ["timed"])

    def test_what_fails_a_strict_run_fails_its_cases(self):
        cases = self.junit({"echo.yaml": ECHO}, GROUNDS, "echo.yaml", "--strict", status=1)
        self.assertEqual({case.get("name"): [part.tag for part in case] for case in cases},
                         {"caused": ["failure"], "at_first": ["failure"], "timed": ["failure"], "error 1": ["error"],
                          "fine": []})

    def test_a_false_lemma_that_was_not_asked_for_is_skipped(self):
        text = ECHO + "  lemmas:\n    wrong: always not start@p\n"
        cases = self.junit({"echo.yaml": text}, "--only", "fine", status=0)
        self.assertEqual({case.get("name"): [part.tag for part in case] for case in cases},
                         {"wrong": ["skipped"], "fine": []})

    def test_an_endless_cascade_is_in_the_body_of_its_error(self):
        bounce = "interface: {name: Wall, requests: [hit], indications: [back]}\n" \
                 "component: {name: Bounce, implements: Wall, handlers: {hit: emit back}}"
        user = "import: [wall]" + ECHO + "  uses: {w: Wall}\n  handlers: {w.back: emit w.hit, start: emit w.hit}"
        cases = self.junit({"wall.yaml": bounce, "user.yaml": user}, "user.yaml", status=1)
        self.assertRegex(cases[-1].findtext("error"), r"(?s)never ends.*w.back.*without end")


if __name__ == "__main__":
    unittest.main()
