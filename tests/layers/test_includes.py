"""Includes that the installed version of a library does not need, and a later one does."""
import unittest
from pathlib import Path

from test_layers import ORDER

ROOT = Path(__file__).resolve().parents[2]


def missing(text):
    """From fmt 11 on, `join` is in ranges.h alone, and core.h lacks `format`."""
    needs = {"fmt::join": "<fmt/ranges.h>", "fmt::": "<fmt/format.h>"}
    return [header for use, header in needs.items() if use in text and f"#include {header}" not in text]


class Includes(unittest.TestCase):
    def test_each_file_includes_what_it_uses_of_fmt(self):
        folders = [*ORDER, "bench", "fuzz", "tests"]
        files = [path for folder in folders for kind in ("*.h", "*.cpp") for path in (ROOT / folder).rglob(kind)]
        self.assertTrue(files)
        for path in files:
            with self.subTest(file=str(path)):
                self.assertEqual(missing(path.read_text(encoding="utf-8")), [])

    def test_each_omission_is_seen(self):
        self.assertEqual(missing("#include <fmt/core.h>\nfmt::format"), ["<fmt/format.h>"])
        self.assertEqual(missing("#include <fmt/format.h>\nfmt::join"), ["<fmt/ranges.h>"])


if __name__ == "__main__":
    unittest.main()
