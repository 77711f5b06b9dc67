"""A folder includes only the folders below it, and each large library stays behind one folder."""
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ORDER = ["logic", "frontend", "simulator", "encoder", "obligations", "rules", "tactics", "driver", "runtime",
         "report", "lsp", "cli"]
OWNERS = {"yaml-cpp/": "frontend", "z3": "encoder", "asio": "runtime", "sodium": "runtime", "sqlite": "runtime"}
# The simulator is an independent check on the trusted base only while neither knows the other.
TRUSTED = {"logic", "frontend", "encoder", "obligations", "rules"}
# Inside a layer, likewise.
PARTS = {"simulator": ["values", "semantics", "monitor", "indexed", "lasso", "replay", "fuzz"],
         "tactics": ["smt", "instantiate", "analysis", "samples", "candidates", "progress", "engine",
                     "mining", "output", "cascades"],
         "runtime": ["wire", "logs", "net", "store", "cluster", "node"]}


def headers(text):
    return re.findall(r'^\s*#\s*include\s*["<]([^">]+)', text, re.MULTILINE)


def faults_of_part(layer, part, text):
    allowed = PARTS[layer][:PARTS[layer].index(part) + 1]
    own = [header for header in headers(text) if header.startswith(layer + "/") and header.count("/") > 1]
    return [header for header in own if header.split("/")[1] not in allowed]


def faults(layer, text):
    found = []
    for header in headers(text):
        folder = header.split("/")[0]
        if folder == ".." or (folder in ORDER and ORDER.index(folder) > ORDER.index(layer)):
            found.append(header)
        elif folder == "simulator" and layer in TRUSTED:
            found.append(header)
        elif any(header.startswith(prefix) and layer != owner for prefix, owner in OWNERS.items()):
            found.append(header)
    return found


class Layers(unittest.TestCase):
    def test_every_file_keeps_to_its_layer(self):
        files = [(layer, path) for layer in ORDER for kind in ("*.h", "*.cpp") for path in (ROOT / layer).rglob(kind)]
        self.assertTrue(files)
        for layer, path in files:
            with self.subTest(file=str(path)):
                self.assertEqual(faults(layer, path.read_text(encoding="utf-8")), [])

    def test_every_file_keeps_to_its_part(self):
        for layer in PARTS:
            for path in (path for kind in ("*.h", "*.cpp") for path in (ROOT / layer).glob(f"*/{kind}")):
                with self.subTest(file=str(path)):
                    part = path.relative_to(ROOT / layer).parts[0]
                    self.assertEqual(faults_of_part(layer, part, path.read_text(encoding="utf-8")), [])
        upward = "simulator/fuzz/search.h"
        self.assertEqual(faults_of_part("simulator", "replay", f'#include "{upward}"\n'), [upward])

    def test_each_kind_of_fault_is_seen(self):
        for layer, header in [("rules", "tactics/prover.h"), ("rules", "simulator/values/value.h"), ("rules", "z3++.h"),
                              ("driver", "yaml-cpp/yaml.h"), ("logic", "../cli/new.h")]:
            self.assertEqual(faults(layer, f'#include "{header}"\n'), [header])
        self.assertEqual(faults("encoder", '#include <z3++.h>\n#include "logic/expr.h"\n'), [])


if __name__ == "__main__":
    unittest.main()
