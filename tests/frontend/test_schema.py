"""The JSON Schema accepts every file that comes with tlcv, and refuses faulty outlines as `tlcv check` does."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import jsonschema
import yaml

TLCV = os.environ["TLCV"]
ROOT = Path(__file__).resolve().parents[2]
SCHEMA = json.loads((ROOT / "schema/tlcv.schema.json").read_text())
WORKBENCH = ROOT / "tests/frontend/workbench.yaml"


def check(text):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file.yaml")
        path.write_text(text)
        return subprocess.run([TLCV, "check", path], capture_output=True, text=True)


class Schema(unittest.TestCase):
    def test_our_files_are_valid(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        for folder in ["examples", "protocols", "faulty", "tests/frontend", "tests/frontend/forms"]:
            paths = sorted((ROOT / folder).glob("*.yaml"))
            self.assertTrue(paths)
            for path in paths:
                with self.subTest(str(path)):
                    jsonschema.validate(yaml.safe_load(path.read_text()), SCHEMA)

    def test_both_refuse_a_faulty_outline(self):
        self.assertEqual(check(WORKBENCH.read_text()).returncode, 0)
        for old, new in [("import:", "imports:"), ("  properties:", "  propertys:"), ("  name: Bench\n", ""),
                         ("  implements: Workbench<M>\n", ""), ("[One(Nat)]", "[]"), ("Bool = false", "Bool"),
                         ("      by:", "      assume:"), ("put(q, m)@p ~> got(_, Full(m))@q", "")]:
            with self.subTest(old):
                text = WORKBENCH.read_text().replace(old, new)
                self.assertFalse(jsonschema.Draft7Validator(SCHEMA).is_valid(yaml.safe_load(text)))
                self.assertEqual(check(text).returncode, 2)

    def test_both_accept_what_yaml_splits_or_takes_for_a_value(self):
        interface = "interface: {name: I, requests: [put(Nat, Nat, Nat)]}\n"
        component = interface + "component:\n  name: C\n  implements: I\n  "
        for text in ["types: {T: [Null, True, No]}",
                     "types: {On: Nat, T: On}",
                     "types: {Pair<A, B>: (A, Set<B>, B)}",
                     "types: {R: {m: Map<Node, (Nat, Nat)>, on: Bool}, E: [X, Y: {a: Map<Nat, Nat>, b: R}]}",
                     "functions: {limit: 3, always_so: true, larger(a, b): max(a, b)}",
                     component + "procedures: {on: , both(a, b): on}\n  handlers: {periodic: on}",
                     component + "properties: {1: put(a, b, c)@p => true}",
                     "interface: {name: I<A, B, C>, requests: [on, off, null], indications: yes}",
                     "interface: {name: On}\ncomponent: {name: 2, implements: On}",
                     "interface: {name: I<A, B>}\ncomponent: {name: C, implements: I<A, B>}",
                     "interface: {name: I, definitions: {same(p, q): correct(p) and p == max(p, q)}}",
                     "interface: {name: I, requests: put(Nat), properties: {a: put(max(1, 2))@p => true}}",
                     component + "uses: {sl: Link<(Nat, Nat)>}",
                     component + "state: {m: Map<Node, Nat> = const(0), t: (Nat, Nat, Nat) = (1, 2, 3)}",
                     component + "lemmas: {1: put(a, b, c)@p => true}",
                     component + "lemmas: {1: true, b: {claim: put(a, b, c)@p => true, using: [1]}}"]:
            with self.subTest(text):
                run = check(text)
                self.assertEqual(run.returncode, 0, run.stderr)
                jsonschema.validate(json.loads(json.dumps(yaml.safe_load(text))), SCHEMA)

    def test_both_refuse_an_entry_with_no_value(self):
        for text in ["types: {T: Nat, U}", "types: {T<A>}", "interface: {name: I, definitions: {f(p)}}",
                     "interface: {name: I, request}", "types: {R: {}}", "types: {R: {a}}", "types: {E: [X: ]}",
                     "functions: {f}"]:
            with self.subTest(text):
                self.assertFalse(jsonschema.Draft7Validator(SCHEMA).is_valid(yaml.safe_load(text)))
                self.assertEqual(check(text).returncode, 2)

    def test_the_example_of_the_format_page(self):
        text = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/format.md").read_text(), re.DOTALL)[1]
        jsonschema.validate(yaml.safe_load(text), SCHEMA)
        run = check(text)
        self.assertEqual(run.returncode, 0, run.stderr)


if __name__ == "__main__":
    unittest.main()
