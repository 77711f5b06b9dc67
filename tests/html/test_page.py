"""The page of `tlcv verify --html`, as a browser shows it. With SCREENSHOTS naming a folder, pictures go there."""
import json
import os
import re
import subprocess
import tempfile
import textwrap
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

# It takes a node's word for it, and has forgotten that by the time that it recovers.
DUPED = """
interface:
  name: Duped
  faults: [recovery, byzantine]
component:
  name: Believer
  implements: Duped
  uses:
    link: Link<Bool>
  state:
    told: Bool = false
  handlers:
    link.deliver(_, _): told := true
  properties:
    remembers: p.told => always p.told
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

# No sample gets as far as the fault, so the claim gets a counterexample to induction and lemmas to try.
OVERFLOW = """
import: [oracle]
interface:
  name: Gauge
  requests: [tell(Node)]
  indications: [alarm]
  properties:
    quiet: always not alarm@p
component:
  name: Overflow
  implements: Gauge
  uses:
    oracle: Oracle
    link: Link<Bool>
  state:
    ticks: Nat = 0
    full: Bool = false
  handlers:
    oracle.tick: |
      ticks := ticks + 1
      if ticks > 1000000000: full := true
    tell(to): emit link.send(to, full)
    link.deliver(from, warned): |
      if warned and from != me: emit alarm
"""

# `total` follows from the two lemmas, and a handler breaks each of them.
SUMS = """
import: [oracle]
interface:
  name: Sums
  requests: [left, right]
component:
  name: TwoCounters
  implements: Sums
  uses:
    oracle: Oracle
  state:
    x: Nat = 0
    y: Nat = 0
  handlers:
    left: x := x + 1
    right: y := y + 1
  lemmas:
    x_small: always p.x < 2
    y_small: always p.y < 2
    total: always p.x + p.y < 3
"""

MUTE = """
interface:
  name: Answers
  requests: [ask]
  indications: [answer]
  properties:
    last_one: correct(p) and not correct(q) -> eventually answer@p
    no_answer: answer@p => p != p
component:
  name: Stumm
  implements: Answers
  state:
    asked: Nat = 0
  handlers:
    ask: asked := asked + 1
  lemmas:
    zählt-nie:
      claim: always p.asked < 1
      by: InvS'
    early: ask@p => Round < 2
    both: always (forall p in Nodes. p.asked >= 0 and p.asked < 2)
    two: always p.asked == 2
"""

TIMER = """
interface:
  name: Alarm
  indications: [ring, never]
  properties:
    silent: always not ring@p
    nothing: always not never@p
component:
  name: Timer
  implements: Alarm
  state:
    left: Nat = 30
  handlers:
    periodic: |
      if left == 0: emit ring
      if left > 30: emit never
      left := left - 1
"""

# The field that changes is far down in a long state, and the run is longer than a chart is high.
LONG = """
interface:
  name: Long
  requests: [step]
  indications: [done(Nat)]
  properties:
    short: done(n)@p => n < 16
component:
  name: Wide
  implements: Long
  state:
""" + "".join(f"    unused{number}: Nat = 0\n" for number in range(40)) + """    steps: Nat = 0
  handlers:
    step: |
      steps := steps + 1
      emit done(steps)
"""

# Whether the reader sees the element: nothing hides it, and it is in the window and in each box that scrolls.
IS_SEEN = """(() => {
  const element = document.querySelector(%s);
  const { left, top, bottom } = element.getBoundingClientRect();
  return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(left + 2, y)));
})()"""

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
        cls.work = work
        for name, text in [("mute.yaml", MUTE), ("twin.yaml", MUTE), ("long.yaml", LONG), ("timer.yaml", TIMER),
                           ("overflow.yaml", OVERFLOW), ("sums.yaml", SUMS)]:
            (work / name).write_text(text, encoding="utf-8")
        cls.page = work / "report.html"
        cls.report = json.loads(cls.tlcv("verify", "--json", "--html", cls.page, ROOT / "examples/stubborn_link.yaml",
                                         ROOT / "examples/perfect_link.yaml", "ticks.yaml", cls.odd_file, "mute.yaml",
                                         "long.yaml", "sums.yaml"))
        cls.browser = Browser(work / "profile")
        cls.addClassCleanup(cls.browser.close)

    @classmethod
    def tlcv(cls, *arguments):
        run = subprocess.run([os.environ["TLCV"], *arguments], capture_output=True, text=True, cwd=cls.work,
                             env={**os.environ, "XDG_CACHE_HOME": str(cls.work / "cache")})
        assert run.returncode == 1, run.stderr
        return run.stdout

    def setUp(self):
        self.browser.open(self.page)

    def tearDown(self):
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown") + self.browser.seen("Log.entryAdded"), [])

    def claim(self, name, verdict):
        """A selector for the claim's part of the page, found as a reader would, through the diagram."""
        return self.target(f'.stack a[aria-label="{name}: {verdict}"]')

    def target(self, link):
        return f'[id="{self.browser.act(link, "hash")[1:]}"]'

    def is_seen(self, selector):
        return self.browser.evaluate(IS_SEEN % json.dumps(selector))

    def address(self):
        return self.browser.evaluate("location.hash")

    def test_it_loads_nothing_else(self):
        requests = [event["request"]["url"] for event in self.browser.seen("Network.requestWillBeSent")]
        self.assertEqual(requests, [self.page.resolve().as_uri()])

    def test_the_diagram_has_every_verdict_and_use(self):
        expected = [f"{claim['name']}: {claim['verdict']}{', vacuous' * claim['vacuous']}"
                    for component in self.report["components"] for claim in component["claims"]]
        shown = self.browser.evaluate("[...document.querySelectorAll('.stack .badges a')].map(a => a.ariaLabel)")
        self.assertCountEqual(shown, expected)
        self.assertIn("Oracle taken as given", self.browser.texts(".box.assumed"))
        self.assertEqual(len(self.browser.texts(".arrow")), 5)

    def test_a_proof_shows_its_source_and_links_to_its_lines(self):
        claim = self.claim("stubborn_delivery", "proved")
        self.assertEqual(self.browser.texts(f"{claim} .source code"),
                         ["stubborn_delivery: |  # SL1",
                          "  correct(p) and correct(q) -> send(q, m)@p => always eventually deliver(p, m)@q"])
        line = self.target(f"{claim} .derivation a:not(.cited)")
        self.assertFalse(self.browser.act(line, "checkVisibility()"))
        self.browser.act(f"{claim} .derivation a:not(.cited)", "click()")
        self.browser.settle()
        self.assertTrue(self.browser.act(line, "checkVisibility()"))

    def test_the_keyboard_opens_a_claim(self):
        claim = self.claim("stubborn_delivery", "proved")
        self.assertFalse(self.browser.act(claim, "open"))
        self.browser.act('.stack a[href$=".stubborn_delivery"]', "focus()")
        self.browser.press("Enter")
        self.browser.settle()
        self.assertTrue(self.browser.act(claim, "open"))

    def test_the_keyboard_steps_through_a_chart_and_changes_are_marked(self):
        claim = self.claim("silence", "refuted")
        self.assertRegex(self.browser.texts(f"{claim} .panel .event")[0], r"^arrive\(n\d\) at n\d$")
        self.assertEqual(len(self.browser.texts(f"{claim} .names span")), 2)
        self.assertEqual(len(self.browser.texts(f"{claim} line.message")), 1)
        self.browser.act(f"{claim} .permalink", "focus()")
        self.browser.press("Tab")
        self.browser.press("Home")
        self.assertEqual(self.browser.texts(f"{claim} .row.current .label"), ["initial state"])
        self.assertEqual(self.browser.texts(f"{claim} .state td"), ["0", "0"])
        self.browser.press("ArrowDown")
        self.assertRegex(self.browser.texts(f"{claim} .row.current .label")[0], r"^send\(")
        self.assertEqual(self.browser.texts(f"{claim} .changed > *"), ["zähler", "0 → 1"])
        self.browser.press("ArrowDown")
        self.assertEqual(self.browser.texts(f"{claim} .changed"), [])
        self.assertCountEqual(self.browser.texts(f"{claim} .state td"), ["0", "1"])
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

    def test_a_chart_marks_a_forged_message_and_a_recovery(self):
        (self.work / "duped.yaml").write_text(DUPED)
        self.tlcv("verify", "duped.yaml", "--html", "duped.html")
        self.browser.open(self.work / "duped.html")
        claim = self.claim("remembers", "refuted")
        liar, = self.browser.texts(f"{claim} .names .faulty")
        effects = [text for text in self.browser.texts(f"{claim} .row .effect") if text]
        self.assertEqual(effects, [f"forged by {liar}, told = true", "loses told, told = false"])
        for mark in ["line.forged", "line.lane.byzantine", "circle.recovery", "text.crash"]:
            self.assertEqual(len(self.browser.texts(f"{claim} {mark}")), 1, mark)

    def test_idle_runs_are_shown_on_request_and_the_box_agrees_after_going_back(self):
        claim = self.claim("early", "refuted")
        idle = len(self.browser.texts(f"{claim} .row"))
        self.browser.act(f"{claim} input", "click()")
        self.assertGreater(len(self.browser.texts(f"{claim} .row")), idle)
        self.browser.leave_and_go_back()
        self.browser.settle()
        self.assertEqual(self.browser.act(f"{claim} input", "checked"), len(self.browser.texts(f"{claim} .row")) > idle)

    def test_a_link_goes_by_name_whatever_else_is_on_the_page(self):
        self.tlcv("verify", "mute.yaml", "--html", "alone.html")
        for page in [self.page, self.work / "alone.html"]:
            self.browser.open(page, fragment="#Stumm.no_answer")
            self.assertIn("no_answer", self.browser.texts(".claim[open]:target summary strong"))
        self.browser.open(self.page, fragment="#Stumm.zählt-nie")
        self.assertEqual(self.browser.texts(":target summary strong"), ["zählt-nie"])

    def test_every_link_leads_to_one_place_also_where_components_share_a_name(self):
        self.tlcv("verify", "mute.yaml", "twin.yaml", "--html", "twins.html")
        for page in [self.page, self.work / "twins.html"]:
            self.browser.open(page)
            ids = self.browser.evaluate("[...document.querySelectorAll('[id]')].map(e => '#' + e.id)")
            self.assertEqual(len(ids), len(set(ids)))
            self.assertLessEqual(set(self.browser.evaluate("[...document.links].map(a => a.hash)")), set(ids))
            self.assertTrue(self.browser.evaluate("""[...document.querySelectorAll('.claim')]
                .every(e => e.querySelector('.permalink').hash === '#' + e.id)"""))
        self.assertIn("#Stumm@twin.yaml.no_answer", ids)

    def test_the_address_follows_the_row_that_is_opened(self):
        self.browser.open(self.page, fragment="#Stumm.no_answer")
        claim = self.claim("stubborn_delivery", "proved")
        self.browser.act(f"{claim} summary", "click()")
        self.assertEqual(self.address(), "#RetransmitForever.stubborn_delivery")
        self.browser.act(f"{claim} summary", "click()")
        self.assertEqual(self.address(), "")

    def test_a_vacuous_claim_is_marked_and_counted_apart(self):
        claims = [claim for component in self.report["components"] for claim in component["claims"]]
        vacuous = sum(claim["vacuous"] for claim in claims)
        proved = sum(claim["verdict"] == "proved" for claim in claims)
        self.assertEqual(self.browser.texts("header .badge.vacuous"), [f"{vacuous} proved, vacuous"])
        self.assertEqual(self.browser.texts("header .badge.proved"), [f"{proved - vacuous} proved"])
        self.assertIn("no_answer (vacuous)", self.browser.texts(".stack .badge.vacuous"))

    def test_a_proof_says_what_it_rests_on(self):
        self.tlcv("verify", ROOT / "tests/report/grounds.yaml", "--strict", "--html", "grounds.html")
        self.browser.open(self.work / "grounds.html")
        self.assertEqual(self.browser.texts(".badge.proved"), [])
        self.assertEqual(self.browser.texts("header .badge"), ["2 proved, if cascades end", "1 proved, vacuous"])
        self.assertIn("caused (if cascades end)", self.browser.texts(".stack .badge"))
        self.assertRegex(self.browser.texts('[id="Doubtful.timed"] summary')[0],
                         "^proved, if the cascade through oracle ends timed .*assumes cascades and rounds")
        self.assertIn("only of the first position", self.browser.texts('[id="Doubtful.at_first"] .notice')[0])

    def test_the_row_and_its_changes_stay_in_view(self):
        claim = self.claim("short", "refuted")
        self.browser.act(f"{claim} input", "click()")
        self.browser.act(f"{claim} .rows", "focus()")
        top = self.browser.act(f"{claim} .panes", "getBoundingClientRect().top")
        self.browser.evaluate(f"scrollBy(0, {top} - 700)")
        self.browser.press("Home")
        for _ in range(16):
            self.browser.press("ArrowDown")
            self.assertTrue(self.is_seen(f"{claim} .row.current"))
            self.assertTrue(self.is_seen(f"{claim} .changed"))
            self.browser.press("ArrowDown")
        self.assertIn("steps = 16", self.browser.texts(f"{claim} .effect"))
        for size in [(420, 800), (420, 400), (1280, 800)]:
            self.browser.settle()
            self.browser.resize(*size)
            self.browser.settle()
            self.assertTrue(self.is_seen(f"{claim} .row.current"), size)

    def test_a_loop_shows_its_idle_events_and_who_crashed(self):
        claim = self.claim("last_one", "refuted")
        [crashed] = self.browser.texts(f"{claim} .names .faulty")
        self.assertEqual(self.browser.texts(f"{claim} .row.repeats .label"),
                         [f"↻ the rest repeats for ever, with {crashed} crashed", "periodic"])
        self.browser.act(f"{claim} button:nth-of-type(4)", "click()")
        self.assertEqual(self.browser.texts(f"{claim} .row.current.repeats .label"), ["periodic"])
        self.assertEqual(self.browser.texts(f"{claim} button[aria-disabled=true]"), ["Next", "Last"])

    def test_a_counterexample_blames_a_conjunct_a_step_or_the_initial_state(self):
        claim = self.claim("both", "refuted")
        [blame] = re.findall("What fails is .*", self.tlcv("explain", "mute.yaml", "both"))
        self.assertIn("p.asked < 2", blame)
        self.assertEqual(self.browser.texts(f"{claim} .blame"), [blame.replace("`", "")])
        self.assertEqual(self.browser.texts(f"{claim} .row.current.violation .effect"), ["asked = 2"])
        claim = self.claim("two", "refuted")
        self.assertEqual(self.browser.texts(f"{claim} .row.current.violation"), ["initial state"])
        self.assertEqual(self.browser.texts(f"{claim} .panel :is(.violation, td)"), ["The claim fails here.", "0"])
        claim = self.claim("delivery", "refuted")
        self.assertRegex(self.browser.texts(f"{claim} .row.violation .label")[0], r"^send\(")
        self.assertEqual(self.browser.texts(f"{claim} .panel .violation"), ["This is never answered."])

    def test_a_simulation_folds_a_stretch_and_says_what_never_ran(self):
        [stretch] = re.findall(r"1 to \d+: .*", self.tlcv("simulate", "timer.yaml", "--html", "timer.html"))
        self.browser.open(self.work / "timer.html")
        self.assertEqual(self.browser.texts(".row.remark"), [stretch])
        self.browser.act(".chart input", "click()")
        self.assertEqual(self.browser.texts(".row .label").count("periodic"), 31)
        self.assertIn("never", self.browser.texts(".unreached code"))

    def test_a_refuted_lemma_shows_where_its_rule_fails(self):
        claim = self.claim("zählt-nie", "refuted")
        [summary] = re.findall(r"InvS' needs .*", self.tlcv("verify", "mute.yaml"))
        self.assertIn(summary.replace("`", ""), self.browser.texts(f"{claim} .obligations p"))
        self.assertRegex(self.browser.texts(f"{claim} .obligations .notice")[0], "^Hint: ")

    def test_steps_have_the_numbers_of_the_terminal(self):
        for file, name in [(self.odd_file, "delivery"), ("mute.yaml", "last_one"), ("mute.yaml", "early")]:
            claim = self.claim(name, "refuted")
            steps = re.findall(r"^ +(\d+)  n\d+  (\S+(?: \S+)*)", self.tlcv("explain", file, name), re.MULTILINE)
            shown = zip(self.browser.texts(f"{claim} .number"), self.browser.texts(f"{claim} .number + .label"))
            self.assertEqual(list(shown), steps)
            self.browser.act(f"{claim} button:nth-of-type(4)", "click()")
            self.assertEqual(self.browser.texts(f"{claim} .position"), [f"step {steps[-1][0]} of {steps[-1][0]}"])

    def test_a_derivation_links_to_all_that_it_cites(self):
        self.assertEqual(self.browser.texts(".derivation span.cited"), [])
        self.assertNotIn("`", "".join(self.browser.texts(".derivation")))
        self.assertTrue(self.browser.texts(".derivation span > code"))
        proof = '[id="EliminateDuplicates.no_forge"] .derivation'
        self.assertEqual(self.browser.texts(f'{proof} a[href="#RetransmitForever.no_forge"]'), ["sl.no_forge"])
        self.assertRegex(self.browser.texts(f'{proof} a[href^="#RetransmitForever:"]')[0], r"^stubborn_link.yaml:\d+$")
        rule = f'{proof} a[href="#rule=Trans"]'
        self.assertEqual([self.browser.act(rule, "title")], self.browser.texts(f"{self.target(rule)} pre"))
        inferred = self.target('.derivation a[href*="/"]')
        self.assertIn("inferred", self.browser.texts(inferred)[0])

    def test_an_unproved_claim_shows_a_run_against_stand_ins_and_the_step_that_fails(self):
        claim = self.claim("few_ticks", "unproved")
        self.assertEqual(self.browser.texts(f"{claim} .chart .label"), ["oracle.tick"])
        self.assertEqual(self.browser.texts(f"{claim} .model tr")[-3:],
                         ["beforeticks = 0", "eventoracle.tick at n1", "afterticks = 1"])
        self.assertEqual(self.browser.texts(f"{claim} .model .fault td"), ["oracle.tick at n1"])

    def test_a_counterexample_to_induction_and_its_suggestions_are_those_of_the_terminal(self):
        output = self.tlcv("verify", "overflow.yaml", "--jobs", "1", "--html", "overflow.html")
        self.browser.open(self.work / "overflow.html")
        sentence, rows = re.search(r"(?s)(Induction needs .*?here:)\n(.*?)\n  This need not", output).groups()
        self.assertEqual(self.browser.texts(".induction-step > p")[0], sentence.replace("`", ""))
        self.assertEqual(list(zip(self.browser.texts(".model th"), self.browser.texts(".model td"))),
                         [tuple(row.split(maxsplit=1)) for row in rows.splitlines()])
        self.assertRegex(self.browser.texts(".chart .row.current.violation .label")[0], r"^link\.deliver\(")
        self.assertEqual(self.browser.texts(".panel .violation"), ["Induction fails here."])
        [suggested] = self.browser.texts("pre.suggested")
        self.assertIn("always not p.full", suggested)
        self.assertIn(textwrap.indent(suggested, "    "), output)
        (self.work / "pasted.yaml").write_text(OVERFLOW + "  lemmas:\n" + textwrap.indent(suggested, "    "))
        subprocess.run([os.environ["TLCV"], "check", "pasted.yaml"], cwd=self.work, capture_output=True, check=True)

    def test_the_table_of_handlers_and_lemmas_leads_to_each_counterexample(self):
        claim = self.claim("total", "unproved")
        self.assertCountEqual(self.browser.texts(f"{claim} .follows a"), ["x_small", "y_small"])
        names = self.browser.texts(f"{claim} .induction th[scope=col] a")
        self.assertCountEqual(names, ["total", "x_small", "y_small"])
        self.assertEqual(self.browser.texts(f"{claim} .induction th code"), ["left", "right"])
        for name, handler, cells in [("x_small", "left", ["holds", "fails", "not affected"]),
                                     ("y_small", "right", ["holds", "not affected", "fails"])]:
            column = f"{claim} .induction td:nth-child({names.index(name) + 2})"
            self.assertEqual(self.browser.texts(column), cells)
            self.browser.act(f"{column} a", "click()")
            self.browser.settle()
            self.assertTrue(self.is_seen(":target .fault"))
            self.assertEqual(self.browser.texts(":target .fault td"), [f"{handler} at n1"])

    def test_the_users_text_stays_text(self):
        self.assertEqual(self.browser.texts("img"), [])
        self.assertEqual(self.browser.evaluate("document.title"), "tlcv: failed")
        self.assertIn(MARKUP, self.browser.texts(self.claim("delivery", "refuted") + " .source code")[0])
        self.assertTrue(any(self.odd_file.name in heading for heading in self.browser.texts("h2")))

    def test_it_is_legible_in_light_and_dark_and_fits_a_narrow_window(self):
        backgrounds = set()
        for width, scheme in [(1280, "light"), (1280, "dark"), (360, "light")]:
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
