"""JUnit and ITF, and how every output is written."""
import json
import os
import resource
import unittest
from xml.etree import ElementTree

from support import Case


class Formats(Case):
    def test_junit(self):
        name = os.fsdecode(b'<a & "b">\x01\xff\xef\xbf\xbf.yaml')
        self.write(name, self.read("counter.yaml"))
        self.report("verify", name, "--junit", "junit.xml", status=1)
        suites = ElementTree.parse(self.folder / "junit.xml").getroot()
        self.assertEqual((suites.tag, suites.get("tests"), suites.get("failures")), ("testsuites", "2", "1"))
        proved, refuted = suites.findall("testsuite[@name='Counting']/testcase")
        self.assertEqual((proved.get("name"), len(proved)), ("answers", 0))
        self.assertTrue(proved.get("file").startswith('<a & "b">'))
        self.assertEqual(refuted.find("failure").get("type"), "refuted")
        self.assertIn("total(2)", refuted.find("failure").text)

    def assert_itf_value(self, value):
        """The grammar of Apalache's ADR-015, with every integer a `#bigint`."""
        if isinstance(value, (bool, str)):
            return
        self.assertIsInstance(value, dict)
        if list(value) == ["#bigint"]:
            return self.assertRegex(value["#bigint"], r"^-?[0-9]+$")
        if list(value) == ["#map"]:
            parts = [part for key, image in value["#map"] for part in (key, image)]
        elif list(value) in (["#set"], ["#tup"]):
            (parts,) = value.values()
        else:
            self.assertFalse(any(key.startswith("#") for key in value))
            parts = value.values()
        for part in parts:
            self.assert_itf_value(part)

    def itf(self, file, name):
        self.tlcv("verify", file, "--itf", "traces", status=1)
        self.assertEqual(os.listdir(self.folder / "traces"), [name])
        trace = json.loads(self.read("traces/" + name))
        self.assertLessEqual(set(trace), {"#meta", "params", "vars", "states", "loop"})
        for index, state in enumerate(trace["states"]):
            self.assertEqual(state.pop("#meta")["index"], index)
            self.assertEqual(sorted(state), sorted(trace["vars"]))
            self.assert_itf_value(state)
        return trace

    def test_itf_has_every_kind_of_value(self):
        trace = self.itf("counter.yaml", "Counting.small.itf.json")
        two = {"#bigint": "2"}
        self.assertEqual(trace["states"][0]["count"], {"#map": [["n1", {"#bigint": "0"}]]})
        state = trace["states"][trace["#meta"]["violating_state"]]
        self.assertEqual(state["tlcv::event"], {"name": "total", "node": "n1", "arguments": {"#tup": [two]}})
        self.assertEqual(state["mood"], {"#map": [["n1", {"tag": "Busy", "value": two}]]})
        self.assertEqual(state["seen"], {"#map": [["n1", {"#set": [{"#tup": ["n1", True]}]}]]})
        last = state["last"]["#map"][0][1]
        self.assertEqual(dict(last["entries"]["#map"]).get("n1", last["default"]), {"tag": "some", "value": two})

    def test_itf_of_a_lasso_has_its_loop(self):
        self.edit(self.example("stubborn_link.yaml"), "sent := sent + {(to, m)}", "sent := sent")
        trace = self.itf("stubborn_link.yaml", "RetransmitForever.stubborn_delivery.itf.json")
        self.assertIn(trace["loop"], range(1, len(trace["states"])))


class Writing(Case):
    PROVED = ["verify", "relay.yaml", "--only", "confirms"]

    def test_never_over_an_input(self):
        before = self.read("wire.yaml"), self.read("counter.yaml")
        os.symlink("wire.yaml", self.folder / "soft.html")
        os.link(self.folder / "wire.yaml", self.folder / "hard.html")
        for path in ["relay.yaml", "./wire.yaml", "soft.html", "hard.html", "counter.yaml"]:
            self.refuses("will not write", *self.PROVED, "--html", path)
        self.refuses("will not write", *self.PROVED, "--junit", "wire.yaml")
        self.refuses("is not a folder", *self.PROVED, "--certificates", "wire.yaml")
        self.assertEqual((self.read("wire.yaml"), self.read("counter.yaml")), before)

    def test_a_bad_place_is_refused_before_the_run(self):
        for options in [["--html", "no/such.html"], ["--html", "."], ["--html", "same", "--junit", "./same"]]:
            self.assertEqual(self.tlcv(*self.PROVED, *options, status=2)[0], "")

    def test_a_link_and_the_permissions_are_kept(self):
        self.write("real.xml", "old")
        os.chmod(self.folder / "real.xml", 0o600)
        os.symlink("real.xml", self.folder / "link.xml")
        self.tlcv(*self.PROVED, "--junit", "link.xml")
        self.assertIn("<testsuites", self.read("real.xml"))
        self.assertEqual(os.stat(self.folder / "real.xml").st_mode & 0o777, 0o600)

    def test_a_write_that_fails_half_way_leaves_the_old_file(self):
        self.write("report.html", "old")
        files = sorted(os.listdir(self.folder))
        self.refuses("cannot write report.html", *self.PROVED, "--html", "report.html",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual((sorted(os.listdir(self.folder)), self.read("report.html")), (files, "old"))

    def test_a_full_disk(self):
        with open("/dev/full", "w") as full:
            for arguments in [self.PROVED, [*self.PROVED, "--json"], ["rules"], ["--version"]]:
                self.refuses("No space left on device", *arguments, stdout=full)

    def test_each_output_is_tried(self):
        self.refuses("No space left on device", *self.PROVED, "--html", "/dev/full", "--junit", "out.xml")
        self.assertIn("<testsuites", self.read("out.xml"))

    def test_an_open_descriptor_is_written_through(self):
        for path in ["/dev/stdout", "/dev/fd/1", "log"]:
            self.write("log", "old\n")
            with open(self.folder / "log", "a") as log:
                self.tlcv(*self.PROVED, "--junit", path, stdout=log)
            self.assertRegex(self.read("log"), r"(?s)^old\n.*1 of 1 property proved.*<testsuites")

    def test_a_dangling_link_is_followed(self):
        os.symlink("later.xml", self.folder / "link.xml")
        self.tlcv(*self.PROVED, "--junit", "link.xml")
        self.assertTrue((self.folder / "link.xml").is_symlink())
        self.assertIn("<testsuites", self.read("later.xml"))

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.assertEqual(self.tlcv(*self.PROVED, stdout=writer, status=2)[1], "")
        self.assertEqual(self.tlcv(*self.PROVED, "--junit", "out.xml", stdout=writer, status=2)[1], "")
        self.assertIn("<testsuites", self.read("out.xml"))
        os.close(writer)
        self.refuses("cannot write to standard output", *self.PROVED, preexec_fn=lambda: os.close(1))


if __name__ == "__main__":
    unittest.main()
