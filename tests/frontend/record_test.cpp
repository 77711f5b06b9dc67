#include "tests/frontend/round_trip.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

std::string closed_over(const std::string& text) {
  const ExprRef formula = assertion(text);
  CHECK(round_trip_fault(workbench(), formula).empty());
  std::string binders;
  for (const Binder& binder : formula->binders) binders += binder.name + ": " + to_string(binder.type) + "; ";
  return binders;
}

TEST_CASE("a record or a constructor is declared in either style of YAML") {
  const auto flow = accepted(load("types:\n  R<A>: {m: Map<A, (Nat, Node)>, n: Nat}\n  E: [X, Y: {r: R<Nat>}]\n"));
  const auto block = accepted(
      load("types:\n  R<A>:\n    m: Map<A, (Nat, Node)>\n    n: Nat\n  E:\n    - X\n    - Y:\n        r: R<Nat>\n"));
  CHECK(flow->types[1].type == block->types[1].type);
  const Type& record = flow->types[1].type.constructors()[1].arguments[0];
  CHECK(record.constructors()[0].labels == std::vector<std::string>{"m", "n"});
  CHECK(to_string(Type::tuple(record.parts())) == "(Map<Nat, (Nat, Node)>, Nat)");
  CHECK_FALSE(flow->types[1].type.is_record());
}

TEST_CASE("arguments by name are put in their order") {
  CHECK(reprinted("entry := Entry(value = 1, count = 2)") == "entry := Entry(2, 1)\n");
  CHECK(reprinted("if note is Append(sealed = b, entry = Entry(value = k)):\n  flag := b and k > 0") ==
        "if note is Append(entry = Entry(value = k), sealed = b):\n  flag := b and k > 0\n");
  CHECK(reprinted("let Entry(count = k) = entry\ncount := k") == "let Entry(count = k) = entry\ncount := k\n");
}

TEST_CASE("an event of an assertion may leave parts out") {
  const auto module =
      accepted(load("types:\n  R: {a: Nat, b: Node}\ninterface:\n  name: I\n  requests: [e(R)]\n"
                    "  properties:\n    x: not e(R(b = p))@p\n    y: not e(R(_, p))@p\n"));
  CHECK(same_tree(module->interface->properties[0].formula, module->interface->properties[1].formula));
}

TEST_CASE("assigning a part keeps the others") {
  CHECK(reprinted("entry.value += count") == "entry := Entry(entry.count, entry.value + count)\n");
  CHECK(reprinted("pages[me].top.count := 7") == "pages[me] := Page(Entry(7, pages[me].top.value), pages[me].marks)\n");
}

TEST_CASE("where a name is both a field and a part, an owner with no other type is a node") {
  CHECK(closed_over("x.count > 0") == "x: Node; ");
  CHECK(closed_over("x.count > 0 and x == p.entry") == "x: Entry<Nat>; p: Node; ");
  CHECK(closed_over("x.count > 0 and x == p.pages[p].top") == "x: Entry<Node>; p: Node; ");
  CHECK(closed_over("x.value.count > 0 and x == p.pages[p].top") == "x: Entry<Node>; p: Node; ");
  CHECK(assertion("p.entry.count > 0")->args[0]->args[0]->op == Op::Select);
}

TEST_CASE("an owner is not taken for a node while another field may tell its type") {
  const auto module =
      accepted(load(with_entry("types", "Shelf: {entry: Nat}") + "    x: x.count > 0 and x == p.entry\n"));
  CHECK(to_string(module->component->lemmas.back().formula->binders[0].type) == "Entry<Nat>");
}

TEST_CASE("a faulty record is refused at its place") {
  check_refusals(as_file, {{"types:\n  R: ${}", "needs a map"},
                           {"types:\n  R: {$Term: Nat}", "small letter"},
                           {"types:\n  R: {a: Nat, $a: Nat}", "repeated"},
                           {"types:\n  R: {a: Nat, $b}", "is empty"},
                           {"types:\n  R: {a: $Nta}", "did you mean `Nat`?"},
                           {"types:\n  $R: {a: Option<R>}", "recursive"},
                           {"types:\n  E:\n    - A: $Nat", "needs a map"},
                           {"types:\n  E:\n    - $A(x: Nat)", "is written as"},
                           {"types:\n  E:\n    - $A:\n      x: Nat", "is written as"},
                           {"types:\n  E:\n    - A\n    - $A: {x: Nat}", "twice"}});
}

TEST_CASE("a faulty use of a record is refused at its place") {
  check_statement_refusals({{"entry := Entry(count = 1, $valeu = 2)", "did you mean `value`?"},
                            {"entry := Entry(count = 1, $count = 2)", "given twice"},
                            {"entry := $Entry(count = 1)", "needs its part `value`"},
                            {"entry := Entry(1, $value = 2)", "all in order or all by name"},
                            {"entry := Entry(count = 1, $2)", "all in order or all by name"},
                            {"entry := $Entry(1)", "takes 2 arguments"},
                            {"entry := Entry(value = 1, count = $me)", "expected type `Nat`"},
                            {"entry := $(1, 2)", "expected type `Entry<Nat>`"},
                            {"box := Full($x = 1)", "have no names"},
                            {"count := $entry.cuont", "did you mean `count`?"},
                            {"count := $entry.0", "go by name"},
                            {"count := $note.previous", "with a pattern"},
                            {"count := $last.count", "`??`"},
                            {"count := $(1, 2).count", "`.0`"},
                            {"entry.count := $me", "expected type `Nat`"},
                            {"count := $me.count", "own node's"},
                            {"let e = entry\n$e.count := 1", "is a variable"}});
  check_refusals(as_assertion, {{"$x.value == 1", "forall x: Entry<Nat>"},
                                {"$p.entry.valeu == 1", "did you mean `value`?"},
                                {"$p.entry.value' == 1", "a prime goes"},
                                {"$p.entry.value(1) == 1", "not a function"},
                                {"p.entry == $Entry(count = 1)", "needs its part"}});
}

}  // namespace
}  // namespace tlcv::testing
