// Sequences, ranges, images, sums, choices, loops that assign, constants and families.
#include "tests/frontend/round_trip.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

/// A file whose interface has a constant, with more of the interface and of the component.
std::string with_constant(const std::string& interface, const std::string& component = "") {
  return "interface:\n  name: I\n  constants: {depth: Nat}\n  requests: [go(Nat)]\n" + interface +
         "component:\n  name: C\n  implements: I\n" + component;
}

std::vector<Diagnostic> over_window(const std::string& text) {
  const std::string window = "interface: {name: Window, constants: {size: Nat}, requests: [open(Nat)]}\n";
  return Loader({.overlays = {{"/nowhere/window.yaml", window}}}).load_text("/nowhere/user.yaml", text).diagnostics;
}

std::string window_user(const std::string& use, const std::string& handler = "n := 1") {
  return "import: [window]\n" + with_constant("", "  state: {n: Nat = 0}\n  uses:\n    " + use +
                                                      "\n  handlers:\n    go(k): " + handler + "\n");
}

TEST_CASE("the forms for collections print as they are written") {
  for (const char* text : {
           "count := len(([1, 2] + [count])[1:count + 1])\n",
           "count := [count][0] ?? 3\n",
           "flag := prefix([1], [1, count]) and [count] < [2]\n",
           "flag := count in 1 .. count + 2\n",
           "count := sum(rank(p) for p in peers if p != me)\n",
           "peers := {p for (p, k) in seen if k > 0}\n",
           "choose (p, k) in seen:\n  count := k\n",
           "for p in peers:\n  grid[p][0] := grid[p][1]\n",
       }) {
    CHECK(reprinted(text) == text);
  }
  CHECK(reprinted("for k in [3, count]: emit got(k, Empty)") ==
        "for i in 0 .. len([3, count]):\n  if [3, count][i] is some(k):\n    emit got(k, Empty)\n");
  CHECK(reprinted("pages[me].marks[1] := true") == "pages[me] := Page(pages[me].top, pages[me].marks[1 := true])\n");
}

TEST_CASE("`until` and `since` bind between `or` and the arrows, to the right") {
  const auto same = [](const std::string& text, const std::string& bracketed) {
    CHECK(same_tree(assertion(text), assertion(bracketed)));
    CHECK(round_trip_fault(workbench(), assertion(text)).empty());
  };
  same("start@p -> p.flag or self@p until start@p", "start@p -> ((p.flag or self@p) until start@p)");
  same("p.flag since self@p until start@p", "p.flag since (self@p until start@p)");
  same("not p.flag until always start@p", "(not p.flag) until (always start@p)");
}

TEST_CASE("the new words are still names") {
  accepted(load(R"(
types:
  Seq: (Nat, Nat)
functions:
  len(s): s.0
  sum(a, b): a + b
interface:
  name: I
  requests: [choose(Seq), until]
  properties:
    x: choose((since, prefix))@p and since > prefix => later until@p
component:
  name: C
  implements: I
  state: {choose: Nat = 0, since: Nat = 0}
  handlers:
    choose(s): |
      choose := sum(len(s), since)
      since := choose
)"));
}

TEST_CASE("a faulty use of a collection is refused at its place") {
  check_statement_refusals({
      {"choose $(p, 1) in seen:\n  count := 1", "must always match"},
      {"count := $sum(peers)", "a sum has the form"},
      {"peers := {p for p in peers $for q in peers}", "has one `for`"},
      {"for p in peers:\n  $count := 1", "loop"},
      {"for p in peers:\n  $grid[me] := const({})", "loop"},
      {"for p in [me, me]:\n  $grid[p] := const({})", "loop"},
      {"for p in peers:\n  grid[p] := $grid[me]", "loop"},
  });
  check_refusal({with_constant("", "  state: {s: 'Seq<Nat> = []'}\n  handlers:\n    go(k): $s[k] := 1\n"),
                 "an element of a sequence cannot be assigned"},
                as_file);
}

TEST_CASE("a faulty use of a constant is refused at its place") {
  check_refusals(as_file, {{with_constant("  requires: {x: $eventually depth > 0}\n"), "of events or of time"},
                           {with_constant("", "  handlers:\n    go($depth): ''\n"), "which is a constant"},
                           {with_constant("", "  handlers:\n    go(k): $depth := k\n"), "only a field"},
                           {with_constant("", "  state: {$depth: Nat = 0}\n"), "the name of a constant"}});
  CHECK(over_window(window_user("w: Window(size = 2 * depth + size(Nodes))")).empty());
  check_refusals(over_window, {{window_user("w: $Window"), "needs a value for its constant `size`"},
                               {window_user("w: Window(size = rank($me))"), "cannot depend on `me`"},
                               {window_user("w: Window(size = $n)"), "cannot depend on a field"}});
}

TEST_CASE("a faulty use of a family is refused at its place") {
  CHECK(over_window(window_user("w[(Node, Nat)]: Window(size = 1)", "emit w[(me, k)].open(k)")).empty());
  check_refusals(over_window, {{window_user("$w[Nat]: Link<Nat>"), "`Link` cannot form a family"},
                               {window_user("w[$Set<Nat>]: Window(size = 1)"), "the index of a family"},
                               {window_user("w[Nat]: Window(size = 1)", "emit $w.open(k)"), "name the member"},
                               {window_user("w: Window(size = 1)", "emit $w[1].open(k)"), "is no family"}});
}

}  // namespace
}  // namespace tlcv::testing
