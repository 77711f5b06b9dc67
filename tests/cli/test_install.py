"""The installed program and the Debian package, used outside any checkout."""
import gzip
import subprocess
import unittest
from pathlib import Path

from support import TLCV, Case

BUILD = Path(TLCV).parent


class Install(Case):
    def shell(self, *words):
        done = subprocess.run(words, cwd=self.folder, env=self.environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def assert_usable(self, prefix):
        self.shell(prefix / "bin/tlcv", "new", "mine")
        self.assertIn("properties proved", self.shell(prefix / "bin/tlcv", "verify", "--deep", "mine.yaml"))
        self.assertIn(b".TH TLCV 1", gzip.decompress((prefix / "share/man/man1/tlcv.1.gz").read_bytes()))
        self.assertIn("_tlcv", (prefix / "share/bash-completion/completions/tlcv").read_text())
        self.assertIn("MIT License", (prefix / "share/doc/tlcv/copyright").read_text())

    def test_cmake_install(self):
        self.shell("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.assert_usable(self.folder / "prefix")

    def test_the_debian_package(self):
        self.shell("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("tlcv_*.deb")
        dependencies = self.shell("dpkg-deb", "--field", package, "Depends")
        for library in ["libz3", "libyaml-cpp", "libfmt", "libstdc++"]:
            self.assertIn(library, dependencies)
        self.shell("dpkg-deb", "--extract", package, "root")
        self.assert_usable(self.folder / "root/usr")
        self.assertRegex(self.shell("dpkg-deb", "--field", package, "Maintainer"), r"^[^<>]+ <[^<>@ ]+@[^<>@ ]+>$")
        changelog = self.folder / "root/usr/share/doc/tlcv/changelog.gz"
        self.write("changelog", gzip.decompress(changelog.read_bytes()).decode())
        for field in ["Version", "Maintainer"]:
            self.assertEqual(self.shell("dpkg-parsechangelog", "--file", "changelog", "--show-field", field),
                             self.shell("dpkg-deb", "--field", package, field))

    def test_the_man_page_is_sound_roff(self):
        self.write("tlcv.1", self.tlcv("man-page")[0])
        page = self.shell("sh", "-c", "MANWIDTH=120 LC_ALL=C.UTF-8 man --warnings -l tlcv.1 2>warnings")
        self.assertEqual(self.read("warnings"), "")
        for text in ["--certificates DIR", "tlcv explain FILE CLAIM", "EXIT STATUS", "NO_COLOR"]:
            self.assertIn(text, page)

    def test_completion(self):
        self.write("tlcv.bash", self.tlcv("bash-completion")[0])
        self.write("re port/notes.txt", "")
        script = 'source tlcv.bash; COMP_WORDS=(tlcv "$@"); COMP_CWORD=$#; _tlcv; printf "%s\\n" "${COMPREPLY[@]}"'
        for words, expected in [(["ver"], ["verify"]), (["verify", "--no"], ["--no-cache", "--no-hints"]),
                                (["check", "re"], ["re port", "relay.yaml"]),
                                (["verify", "--include", "re"], ["re port"]),
                                (["simulate", "x", "--dispatch", "d"], ["depth-first"])]:
            self.assertEqual(sorted(self.shell("bash", "-c", script, "bash", *words).splitlines()), expected)


if __name__ == "__main__":
    unittest.main()
