"""What `verify`, `explain` and `simulate` say, and what they warn of."""
import json
import unittest

from support import EXAMPLES, ROOT, Case, claims, verdicts

ECHO = """
interface:
  name: Echo
  requests: [ping]
  indications: [pong]
  properties:
    answers: pong@p <~ ping@p
component:
  name: Echoing
  implements: Echo
  handlers:
    ping: emit pong
"""
ABOVE_ECHO = """
import: [echo]
interface:
  name: Game
  requests: [serve]
  indications: [point]
  properties:
    earned: point@p <~ serve@p
component:
  name: Playing
  implements: Game
  uses:
    echo: Echo
  handlers:
    serve: emit echo.ping
    echo.pong: emit point
"""


class Verify(Case):
    def test_a_proof(self):
        report = self.report("verify", self.example("perfect_link.yaml"))
        self.assertEqual((report["format"], report["given"]), (1, ["StubbornLink"]))
        component = report["components"][0]
        self.assertEqual((component["file"], component["name"]), ("perfect_link.yaml", "EliminateDuplicates"))
        claim = claims(report)["no_forge"]
        self.assertEqual((claim["kind"], claim["verdict"], claim["vacuous"]), ("property", "proved", False))
        self.assertIn("sl.no_forge", claim["uses"])
        self.assertIn("Taken as given: StubbornLink", self.tlcv("verify", "perfect_link.yaml")[0])

    def test_deep_takes_nothing_as_given(self):
        report = self.report("verify", "--deep", "--only", "EliminateDuplicates", self.example("perfect_link.yaml"))
        self.assertEqual([each["name"] for each in report["components"]], ["RetransmitForever", "EliminateDuplicates"])
        self.assertEqual(report["given"], [])

    def test_ten_times_as_many_unrelated_handlers_and_fields_cost_no_proof(self):
        name = self.example("perfect_link.yaml")
        for index in range(20):
            self.edit(name, "  requests:\n", f"  requests:\n    - note{index}(Nat)\n")
            self.edit(name, "  state:\n", f"  state:\n    notes{index}: Set<Nat> = {{}}\n")
            self.append(name, f"    note{index}(x): |\n      notes{index} := notes{index} + {{x}}\n")
        self.assertIn("3 of 3 properties proved", self.tlcv("verify", name)[0])

    def test_a_refutation_shows_values_and_the_violating_event(self):
        output = self.tlcv("verify", "counter.yaml", status=1)[0]
        self.assertIn("counter.yaml:13:5: refuted: property `small`", output)
        self.assertIn("n = 2", output)
        self.assertRegex(output, r"total\(2\)\n +\^ the violating event")
        self.assertIn("1 of 2 properties proved, 1 refuted", output)

    def test_a_liveness_refutation_shows_what_repeats(self):
        self.edit(self.example("stubborn_link.yaml"), "sent := sent + {(to, m)}", "sent := sent")
        self.assertIn("for ever", self.tlcv("verify", "stubborn_link.yaml", status=1)[0])

    def test_the_faults_of_the_printed_components_are_found_unaided(self):
        for name, claim in [("leader_elector", "eventual_leadership"), ("epoch_change", "eventual_leadership"),
                            ("epoch_consensus", "orderly_agreement")]:
            file = ROOT / "faulty" / f"printed_{name}.yaml"
            report = self.report("verify", file, "--only", claim, "--timeout", "120", status=1)
            self.assertEqual(verdicts(report), {claim: "refuted"}, name)

    def test_an_unproved_claim_has_its_obligation_and_model(self):
        report = self.report("verify", "relay.yaml", "--timeout", "2", status=1)
        self.assertEqual(verdicts(report), {"honest": "unproved", "confirms": "proved"})
        events = [event["event"] for event in claims(report)["honest"]["obligation"]["model"]["events"]]
        self.assertTrue(any(event.startswith("wire.get(") for event in events), events)
        self.assertIn("its interface must say so", claims(report)["honest"]["obligation"]["hint"])

    def test_an_interface_without_code(self):
        self.write("wire.yaml", self.read("wire.yaml").split("component:")[0])
        self.assertIn("Could not simulate", self.tlcv("verify", "relay.yaml", "--timeout", "2", status=1)[0])
        self.refuses("relay.yaml:19:5: error: --deep", "verify", "relay.yaml", "--deep")
        self.refuses("could not simulate", "simulate", "relay.yaml")

    def test_no_hints_leaves_out_the_lemmas(self):
        self.write("echo.yaml", ECHO + "  lemmas:\n    silent: always not pong@p\n")
        self.assertEqual(claims(self.report("verify", "echo.yaml", status=1))["silent"]["kind"], "lemma")
        self.assertEqual(verdicts(self.report("verify", "echo.yaml", "--no-hints")), {"answers": "proved"})


class EmptyGrounds(Case):
    def setUp(self):
        super().setUp()
        self.write("echo.yaml", ECHO)
        self.write("game.yaml", ABOVE_ECHO)

    def test_sound_files_get_no_warning(self):
        self.assertEqual(self.tlcv("verify", "echo.yaml", "game.yaml")[1], "")

    def test_a_vacuous_claim(self):
        self.edit("echo.yaml", "ping: emit pong", "ping: |\n      if false:\n        emit pong")
        output, errors = self.tlcv("verify", "echo.yaml", "--json")
        self.assertTrue(claims(json.loads(output))["answers"]["vacuous"])
        self.assertIn("echo.yaml:7:5: warning: `answers` is vacuous", errors)

    def test_claims_about_the_first_position_only(self):
        claims_with_marks = {
            "p.count < 3": True, "not total(_)@p": True, "tick@p -> eventually total(7)@p": True,
            "p.count > 0 -> always p.count > 9": True, "historically p.count == 0": True,
            "p.count == 0 -> always p.count >= 0": False, "size(Nodes) > 0": False, "always p.count >= 0": False,
            "p.count == 0 and always p.count <= p.count'": False}
        self.edit("counter.yaml", "    small: total(n)@p => n < 2\n", "")
        lemmas = "".join(f"    c{index}: {text}\n" for index, text in enumerate(claims_with_marks))
        self.append("counter.yaml", "  lemmas:\n" + lemmas)
        found = claims(self.report("verify", "counter.yaml"))
        errors = self.tlcv("check", "counter.yaml")[1]
        for index, (text, marked) in enumerate(claims_with_marks.items()):
            self.assertEqual((found[f"c{index}"]["verdict"], found[f"c{index}"]["vacuous"]), ("proved", marked), text)
            self.assertEqual(f"`c{index}` is vacuous" in errors, marked, text)

    def test_a_premise_about_liveness_that_only_an_invariant_rules_out(self):
        self.write("pair.yaml", """
interface: {name: Pair, requests: [step], indications: [overtaken, done]}
component:
  name: Racing
  implements: Pair
  state: {x: Nat = 0, y: Nat = 0}
  handlers:
    step: |
      if x > y: emit overtaken
      x := x + 1
      y := y + 2
  lemmas:
    empty: (always eventually overtaken@p) -> eventually done@p
    full: (always eventually step@p) -> eventually p.x > 0
""")
        found = claims(self.report("verify", "pair.yaml"))
        self.assertEqual((found["empty"]["vacuous"], found["full"]["vacuous"]), (True, False))

    def test_strict_fails_on_what_is_otherwise_a_warning(self):
        for command in [["verify"], ["check"], ["simulate", "--runs", "20"]]:
            self.tlcv(*command, "echo.yaml", "--strict")
        self.edit("echo.yaml", "pong@p <~ ping@p", "not pong@p")
        for command in [["verify"], ["check"], ["simulate", "--runs", "20"]]:
            self.tlcv(*command, "echo.yaml")
            self.tlcv(*command, "echo.yaml", "--strict", status=1)

    def test_a_handler_that_never_runs(self):
        self.edit("game.yaml", "    serve: emit echo.ping\n", "")
        self.assertIn("the handler `echo.pong` can never run", self.tlcv("verify", "game.yaml")[1])

    def test_a_lemma_that_no_proof_uses(self):
        self.edit("counter.yaml", "    small: total(n)@p => n < 2\n", "")
        self.append("counter.yaml", "  lemmas:\n    grows: always p.count <= p.count'\n")
        self.assertIn("uses the lemma `grows`", self.tlcv("verify", "counter.yaml")[1])

    def test_contradictory_interfaces_fail_the_run(self):
        self.edit("echo.yaml", "answers: pong@p <~ ping@p", "loud: eventually pong@p\n    mute: always not pong@p")
        output, errors = self.tlcv("verify", "game.yaml", "--json", status=1)
        self.assertNotEqual(verdicts(json.loads(output))["earned"], "proved")
        self.assertRegex(errors, r"error: the imported interfaces are contradictory.*echo\.mute")

    def test_a_property_that_contradicts_itself_fails_the_run(self):
        self.edit("echo.yaml", "answers: pong@p <~ ping@p", "torn: eventually pong@p and always not pong@p")
        self.assertIn("no components can keep `echo.torn`", self.tlcv("verify", "game.yaml", status=1)[1])

    def test_two_interfaces_that_contradict_each_other_fail_the_run(self):
        self.write("pair.yaml", "interface:\n  name: Pair\n  properties:\n    two: size(Nodes) == 2\n")
        self.edit("game.yaml", "[echo]", "[echo, pair]")
        self.edit("game.yaml", "  uses:\n", "  uses:\n    pair: Pair\n")
        self.tlcv("verify", "game.yaml")
        self.edit("echo.yaml", "  properties:\n", "  properties:\n    three: size(Nodes) == 3\n")
        errors = self.tlcv("verify", "game.yaml", status=1)[1]
        self.assertRegex(errors, r"contradictory(?=.*`pair\.two`)(?=.*`echo\.three`)")

    def test_an_endless_cascade_withholds_proofs(self):
        self.edit("game.yaml", "echo.pong: emit point", "echo.pong: emit echo.ping")
        output, errors = self.tlcv("verify", "game.yaml", status=1)
        self.assertIn("0 of 1 property proved", output)
        self.assertIn("without end", output)
        self.assertIn("never ends", errors)
        self.assertIn("never ends", self.tlcv("simulate", "game.yaml", status=1)[1])

    def test_a_subcomponent_that_breaks_its_interface_gets_the_blame(self):
        self.edit("echo.yaml", "ping: emit pong", "periodic: emit pong")
        self.assertIn("whose code breaks `echo.answers`", self.tlcv("verify", "game.yaml")[1])
        report = self.report("verify", "game.yaml", "--deep", status=1)
        self.assertEqual(verdicts(report), {"answers": "refuted", "earned": "proved"})

    def test_a_subcomponent_gets_the_blame_where_no_loop_shows_its_fault(self):
        self.edit("echo.yaml", "answers: pong@p <~ ping@p", "ends: pong@p ~> never@p\n    mute: always not never@p")
        self.edit("echo.yaml", "[pong]", "[pong, never]")
        self.edit("echo.yaml", "  handlers:\n", "  state:\n    t: Nat = 0\n  handlers:\n    periodic: t := t + 1\n")
        self.edit("game.yaml", "point@p <~ serve@p", "always not point@p")
        output, errors = self.tlcv("verify", "game.yaml", "--json")
        self.assertIn("the fault is in the subcomponent, whose code breaks `echo.ends`", errors)
        self.assertEqual(json.loads(output)["components"][0]["subcomponent_faults"][0]["claim"], "earned")


class Assumptions(Case):
    def test_a_proof_that_leans_on_rounds_says_so(self):
        self.write("echo.yaml", ECHO + "  lemmas:\n    late: periodic@p => Round > 0\n")
        found = claims(self.report("verify", "echo.yaml"))
        self.assertEqual((found["late"]["assumes"], found["answers"]["assumes"]), (["rounds"], []))
        self.assertRegex(self.tlcv("verify", "echo.yaml")[0], r"late .*assumes rounds")

    def test_a_link_that_is_fair_needs_no_rounds(self):
        found = claims(self.report("verify", self.example("stubborn_link.yaml")))["stubborn_delivery"]
        self.assertIn("FLoss", found["uses"])
        self.assertEqual(found["assumes"], [])

    def test_only_shows_a_false_lemma_and_does_not_fail_for_it(self):
        self.append("counter.yaml", "  lemmas:\n    wrong: always p.count == 0\n    right: always p.count >= 0\n")
        report = self.report("verify", "counter.yaml", "--only", "answers")
        self.assertEqual(verdicts(report), {"wrong": "refuted", "answers": "proved"})
        self.assertEqual(verdicts(self.report("verify", "counter.yaml", "--only", "small", status=1)),
                         {"small": "refuted"})


class Explain(Case):
    def test_a_derivation_is_short_and_names_its_rules(self):
        output = self.tlcv("explain", EXAMPLES / "perfect_link.yaml", "no_forge")[0]
        for rule in ["OI'", "sl.no_forge", "OR'"]:
            self.assertRegex(output, rf"(?m)^ +\d+\.  {rule} ")
        self.assertLess(len(output.splitlines()), 20)

    def test_consensus_agreement_fits_on_two_screens(self):
        output = self.tlcv("explain", EXAMPLES / "epoch_consensus.yaml", "uniform_agreement", "--timeout", "200")[0]
        columns, rows = 120, 40
        self.assertLessEqual(sum(len(line) // columns + 1 for line in output.splitlines()), 2 * rows)

    def test_inferred_lemmas_can_be_pasted(self):
        source = ROOT / "tests/theorems/idioms/proofreading.yaml"
        output = self.tlcv("explain", source, "in_order")[0]
        lemmas = output[output.index("  lemmas:\n"):]
        self.assertRegex(lemmas, r"(?m)^    inferred_\d+: [a-z]")
        self.assertRegex(lemmas, r"(?m)^    # and by .*Minimal")
        self.write("pasted.yaml", source.read_text() + lemmas)
        report = self.report("verify", "pasted.yaml", "--only", "inferred_1")
        self.assertEqual(verdicts(report)["inferred_1"], "proved")

    def test_a_failure_lists_every_obligation(self):
        self.append("counter.yaml", "  lemmas:\n    still:\n      by: InvSSe\n"
                    "      claim: on_self (p.count == c => always p.count == c)\n")
        output = self.tlcv("explain", "counter.yaml", "still", status=1)[0]
        self.assertRegex(output, r"fails +InvSSe +tick ")
        self.assertRegex(output, r"holds +InvSSe +periodic ")
        self.assertRegex(output, r"before +count = .*\n +event +tick at n\d+\n +after +count = ")


class Simulate(Case):
    def test_a_seed_repeats(self):
        def run():
            report = self.report("simulate", "counter.yaml", "--seed", "5", "--runs", "50", "--nodes", "2", status=1)
            self.assertEqual(verdicts(report), {"answers": "held", "small": "refuted"})
            return claims(report)["small"]["execution"], claims(report)["answers"]["runs_held"]
        self.assertEqual(run(), run())

    def test_both_dispatch_orders(self):
        for order in ["fifo", "depth-first"]:
            output = self.tlcv("simulate", "relay.yaml", "--runs", "20", "--dispatch", order)[0]
            self.assertIn("2 of 2 properties held in 20 runs", output)

    def test_an_execution_replays_until_the_fault_is_mended(self):
        execution = claims(self.report("verify", "counter.yaml", status=1))["small"]["execution"]
        self.write("run.json", json.dumps(execution, indent=1))
        replayed = self.report("simulate", "counter.yaml", "--replay", "run.json", status=1)
        self.assertEqual(claims(replayed)["small"]["execution"], execution)
        self.edit("counter.yaml", "count + 1", "1")
        self.tlcv("simulate", "counter.yaml", "--replay", "run.json")
        self.refuses("cannot replay run.json", "simulate", "relay.yaml", "--replay", "run.json")
        self.refuses("cannot replay wire.yaml", "simulate", "relay.yaml", "--replay", "wire.yaml")
        self.refuses("cannot read gone.json", "simulate", "relay.yaml", "--replay", "gone.json")

    def test_a_whole_report_replays(self):
        self.write("run.json", self.tlcv("verify", "counter.yaml", "--json", status=1)[0])
        self.assertEqual(verdicts(self.report("simulate", "counter.yaml", "--replay", "run.json", status=1))["small"],
                         "refuted")
        self.append("counter.yaml", "  lemmas:\n    still: always p.count == 0\n")
        self.write("run.json", self.tlcv("verify", "counter.yaml", "--json", status=1)[0])
        self.refuses("`still`, `small`; choose one with --claim", "simulate", "counter.yaml", "--replay", "run.json")
        replayed = self.report("simulate", "counter.yaml", "--replay", "run.json", "--claim", "still", status=1)
        self.assertEqual([name for name, verdict in verdicts(replayed).items() if verdict == "refuted"], ["still"])

    def test_a_loop_that_drifts_is_shown_and_checked_again(self):
        self.write("change.yaml", (EXAMPLES / "epoch_change.yaml").read_text().split("  lemmas:")[0])
        self.edit("change.yaml", "if trusted != some(l):", "if k > 0:")
        report = self.report("verify", "change.yaml", "--only", "eventual_leadership", status=1)
        execution = claims(report)["eventual_leadership"]["execution"]
        self.assertTrue(execution["drifts"])
        self.write("run.json", json.dumps(execution))
        output = self.tlcv("simulate", "change.yaml", "--replay", "run.json", "--itf", "itf", status=1)[0]
        self.assertIn("repeated for ever with ever higher numbers", output)
        self.assertIn("`pl.counter`", output)
        trace = json.loads(next((self.folder / "itf").iterdir()).read_text())
        self.assertNotIn("loop", trace)
        self.assertIn("drifting_loop", trace["#meta"])
        self.edit("change.yaml", "if k > 0:", "if k < 1000:")
        self.refuses("cannot be shown to go on for ever", "simulate", "change.yaml", "--replay", "run.json")


if __name__ == "__main__":
    unittest.main()
