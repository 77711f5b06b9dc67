"""The page of `tlcv verify --html`, as a browser shows it. With SCREENSHOTS naming a folder, pictures go there."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from browser import Browser

ROOT = Path(__file__).resolve().parents[2]
MARKUP = '</script></code>"><img src=x onerror="document.title=1"> &amp; <!--'

# It forgets what it was asked to send, so a lost message stays lost.
FORGETFUL = f"""
interface:
  name: Forgetful
  requests:
    - send(Node)
  indications:
    - arrive(Node)
  properties:
    delivery: |  # {MARKUP}
      correct(p) and correct(q) and p != q -> send(q)@p ~> arrive(p)@q
    silence: |
      arrive(p)@q => p == q
    survival: |
      arrive(p)@q and correct(q) and p != q => correct(p)
component:
  name: SendOnce
  implements: Forgetful
  uses:
    link: Link<Bool>
  state:
    zähler: Nat = 0
  handlers:
    send(to): |
      zähler := zähler + 1
      emit link.send(to, true)
    link.deliver(from, _): |
      emit arrive(from)
"""

# Its subcomponent has no code, so the false lemma cannot be refuted and keeps the solver's model.
ORACLE = "interface:\n  name: Oracle\n  indications:\n    - tick\n"
UNSIMULABLE = """
import: [oracle]
interface:
  name: Ticks
component:
  name: CountTicks
  implements: Ticks
  uses:
    oracle: Oracle
  state:
    ticks: Nat = 0
  handlers:
    oracle.tick: |
      ticks := ticks + 1
  lemmas:
    few_ticks: always p.ticks < 1
"""

LOWEST_CONTRAST = """(() => {
  const light = (colour) => colour.match(/[\\d.]+/g).slice(0, 3).map((c) => ((c / 255 + 0.055) / 1.055) ** 2.4)
      .reduce((sum, c, i) => sum + c * [0.2126, 0.7152, 0.0722][i], 0.05);
  const behind = (e) => getComputedStyle(e).backgroundColor === "rgba(0, 0, 0, 0)"
      ? behind(e.parentElement) : getComputedStyle(e).backgroundColor;
  const ratios = [...document.body.querySelectorAll("*")].filter((e) => e.firstChild instanceof Text)
      .map((e) => light(getComputedStyle(e).color) / light(behind(e)));
  return Math.min(...ratios.map((r) => Math.max(r, 1 / r)));
})()"""


class Page(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        work = Path(folder.name)
        cls.odd_file = work / '<img src=x onerror="document.title=1">.yaml'
        cls.odd_file.write_text(FORGETFUL, encoding="utf-8")
        (work / "oracle.yaml").write_text(ORACLE)
        (work / "ticks.yaml").write_text(UNSIMULABLE)
        cls.page = work / "report.html"
        files = [ROOT / "examples/stubborn_link.yaml", ROOT / "examples/perfect_link.yaml", work / "ticks.yaml",
                 cls.odd_file]
        run = subprocess.run([os.environ["TLCV"], "verify", "--no-cache", "--json", "--html", cls.page, *files],
                             capture_output=True, text=True)
        assert run.returncode == 1, run.stderr
        cls.report = json.loads(run.stdout)
        cls.browser = Browser(work / "profile")
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        self.browser.open(self.page)

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown") + self.browser.seen("Log.entryAdded"), [])

    def claim(self, name, verdict):
        """A selector for the claim's part of the page, found as a reader would, through the diagram."""
        return self.browser.act(f'.stack a[aria-label="{name}: {verdict}"]', "hash")

    def test_it_loads_nothing_else(self):
        requests = [event["request"]["url"] for event in self.browser.seen("Network.requestWillBeSent")]
        self.assertEqual(requests, [self.page.resolve().as_uri()])

    def test_the_diagram_has_every_verdict_and_use(self):
        expected = [f"{claim['name']}: {claim['verdict']}" for component in self.report["components"]
                    for claim in component["claims"]]
        shown = self.browser.evaluate("[...document.querySelectorAll('.stack .badges a')].map(a => a.ariaLabel)")
        self.assertCountEqual(shown, expected)
        self.assertIn("Oracle taken as given", self.browser.texts(".box.assumed"))
        self.assertEqual(len(self.browser.texts(".arrow")), 4)

    def test_a_proof_shows_its_source_and_links_to_its_lines(self):
        claim = self.claim("stubborn_delivery", "proved")
        self.assertEqual(self.browser.texts(f"{claim} .source code"),
                         ["stubborn_delivery: |  # SL1",
                          "  correct(p) and correct(q) -> send(q, m)@p => always eventually deliver(p, m)@q"])
        line = self.browser.act(f"{claim} .derivation a", "hash")
        self.assertFalse(self.browser.act(line, "checkVisibility()"))
        self.browser.act(f"{claim} .derivation a", "click()")
        self.browser.evaluate("new Promise(requestAnimationFrame)")
        self.assertTrue(self.browser.act(line, "checkVisibility()"))

    def test_the_keyboard_opens_a_claim(self):
        claim = self.claim("stubborn_delivery", "proved")
        self.assertFalse(self.browser.act(claim, "open"))
        self.browser.act(f'.stack a[href="{claim}"]', "focus()")
        self.browser.press("Enter")
        self.browser.evaluate("new Promise(requestAnimationFrame)")
        self.assertTrue(self.browser.act(claim, "open"))

    def test_the_keyboard_steps_through_a_chart_and_changes_are_marked(self):
        claim = self.claim("silence", "refuted")
        self.assertRegex(self.browser.texts(f"{claim} .panel .event")[0], r"^arrive\(n\d\) at n\d$")
        self.assertEqual(len(self.browser.texts(f"{claim} .names span")), 2)
        self.assertEqual(len(self.browser.texts(f"{claim} line.message")), 1)
        self.browser.act(f"{claim} summary", "focus()")
        self.browser.press("Tab")
        self.browser.press("Home")
        self.assertEqual(self.browser.texts(f"{claim} .row.current .label"), ["initial state"])
        self.assertEqual(self.browser.texts(f"{claim} .panel td"), ["0", "0"])
        self.browser.press("ArrowDown")
        self.assertRegex(self.browser.texts(f"{claim} .row.current .label")[0], r"^send\(")
        self.assertEqual(self.browser.texts(f"{claim} .changed > *"), ["zähler", "0 → 1"])
        self.browser.press("ArrowDown")
        self.assertEqual(self.browser.texts(f"{claim} .changed"), [])
        self.assertCountEqual(self.browser.texts(f"{claim} .panel td"), ["0", "1"])
        self.browser.press("End")
        self.assertRegex(self.browser.texts(f"{claim} .position")[0], r"^step (\d+) of \1$")

    def test_a_chart_shows_loss_crashes_and_the_repeating_part(self):
        lost = self.claim("delivery", "refuted")
        self.assertEqual(len(self.browser.texts(f"{lost} line.lost")), 1)
        self.assertIn("for ever", self.browser.texts(f"{lost} .row.repeats")[0])
        crashed = self.claim("survival", "refuted")
        faulty = self.browser.texts(f"{crashed} .names .faulty")
        self.assertTrue(faulty)
        self.assertEqual(len(self.browser.texts(f"{crashed} text.crash")), len(faulty))

    def test_idle_runs_are_shown_on_request(self):
        claim = self.claim("delivery", "refuted")
        self.assertNotIn("periodic", self.browser.texts(f"{claim} .label"))
        self.browser.act(f"{claim} input", "click()")
        self.assertIn("periodic", self.browser.texts(f"{claim} .label"))

    def test_a_failed_obligation_shows_its_model(self):
        claim = self.claim("few_ticks", "unproved")
        self.assertIn("fails", self.browser.texts(f"{claim} .obligations .badge"))
        self.assertIn("oracle.tick", self.browser.texts(f"{claim} .label"))

    def test_the_users_text_stays_text(self):
        self.assertEqual(self.browser.texts("img"), [])
        self.assertEqual(self.browser.evaluate("document.title"), "tlcv: failed")
        self.assertIn(MARKUP, self.browser.texts(self.claim("delivery", "refuted") + " .source code")[0])
        self.assertTrue(any(self.odd_file.name in heading for heading in self.browser.texts("h2")))

    def test_it_is_legible_in_light_and_dark_and_fits_a_narrow_window(self):
        backgrounds = set()
        for width, scheme in [(1200, "light"), (1200, "dark"), (360, "light")]:
            with self.subTest(width=width, scheme=scheme):
                self.browser.open(self.page, width, scheme)
                if "SCREENSHOTS" in os.environ:
                    self.browser.screenshot(Path(os.environ["SCREENSHOTS"]) / f"{scheme}-{width}.png")
                self.browser.evaluate("document.querySelectorAll('details').forEach(e => e.open = true)")
                self.assertLessEqual(self.browser.act("html", "scrollWidth"), width)
                self.assertGreaterEqual(self.browser.evaluate(LOWEST_CONTRAST), 4.5)
                backgrounds.add(self.browser.evaluate("getComputedStyle(document.body).backgroundColor"))
        self.assertEqual(len(backgrounds), 2)


if __name__ == "__main__":
    unittest.main()
