#include "logic/syntax.h"
#include "tests/frontend/round_trip.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

std::string with_lemma(const std::string& claim) { return with_entry("  lemmas", "x: |\n  " + claim); }

std::string written_out(const std::string& claim) {
  const auto module = accepted(load(with_lemma(claim)));
  const ExprRef& formula = module->component->lemmas[0].formula;
  CHECK(round_trip_fault(*module->component, formula).empty());
  return to_string(formula);
}

/// The body of `start`, in the workbench with one more procedure.
std::string calling(const std::string& procedure, const std::string& body) {
  const std::string handler = replaced("\n" + body, "\n", "\n      ");
  const auto module = accepted(load(
      replaced(with_entry("  procedures", procedure), "  handlers:\n", "  handlers:\n    start: |" + handler + "\n")));
  return to_string(*module->component, module->component->handlers[0].body);
}

TEST_CASE("a function is written out, with the types of each call") {
  CHECK(reprinted("count := twice(limit) * 2\npeers := twice({me})") == "count := (3 + 3) * 2\npeers := {me} + {me}\n");
  CHECK(reprinted("flag := busy") == "flag := count > 3 and me not in peers\n");
  CHECK(to_string(workbench().fields[9].initial) == "Entry(0, 3)");
}

TEST_CASE("an assertion calls a component's function at a node, before or after the event") {
  CHECK(written_out("q.beyond(k)") == "q.count > k and q not in q.peers");
  CHECK(written_out("q.busy'") == "q.count' > 3 and q not in q.peers'");
  CHECK(written_out("(max(Nodes) ?? q).beyond'(q.count)") ==
        "(max(Nodes) ?? q).count' > q.count and max(Nodes) ?? q not in (max(Nodes) ?? q).peers'");
  CHECK(written_out("link.beyond(limit) and start@link") == "link.count > 3 and link not in link.peers and start@link");
}

TEST_CASE("a function's variables capture nothing") {
  CHECK(written_out("all_above(p.peers, rank(p))") == "forall p_2 in p.peers. rank(p_2) > rank(p)");
  CHECK(written_out("all_above({q in Nodes | all_above({q}, 1)}, 2)") ==
        "forall p in {q in Nodes | forall p in {q}. rank(p) > 1}. rank(p) > 2");
  CHECK(reprinted("flag := all_above(peers, if all_above(Nodes, 0) then 1 else 2)") ==
        "flag := forall p in peers. rank(p) > (if forall p_2 in Nodes. rank(p_2) > 0 then 1 else 2)\n");
}

TEST_CASE("a procedure's arguments are evaluated at the call") {
  CHECK(calling("swap(k): |\n  count := 0\n  entry.count := k", "swap(count)") ==
        "let k = count\ncount := 0\nentry := Entry(k, entry.value)\n");
  CHECK(calling("clear(k): |\n  reset\n  flag := k > 0", "clear(count + 1)") ==
        "let k = count + 1\ncount := 0\nflag := k > 0\n");
  CHECK(calling("square(k): count := k * k", "square(1 + 2)\nsquare(4)") ==
        "let k = 1 + 2\ncount := k * k\ncount := 4 * 4\n");
}

TEST_CASE("a procedure's variables neither hide nor outlive the caller's") {
  CHECK(calling("bump(j): |\n  let k = 1\n  count += k + j", "let k = 5\nbump(k)\nbump(k)\ncount := k") ==
        "let k = 5\nlet k_2 = 1\ncount := count + (k_2 + k)\nlet k_3 = 1\ncount := count + (k_3 + k)\ncount := k\n");
  CHECK(reprinted("for p in peers:\n  tell({p}, Empty)") ==
        "for p in peers:\n  if not flag:\n    for p_2 in {p}:\n      emit got(rank(p_2), Empty)\n");
}

TEST_CASE("`return` ends only the handler or procedure that it is in") {
  CHECK(reprinted("tell(peers, Empty)\nreset") ==
        "if not flag:\n  for p in peers:\n    emit got(rank(p), Empty)\ncount := 0\n");
  CHECK(reprinted("if flag:\n  reset\n  return\nelif last is some(x):\n  return\nlet x = 1\ncount := x") ==
        "if flag:\n  count := 0\nelif not last is some(x):\n  let x = 1\n  count := x\n");
  CHECK(reprinted("if flag:\n  let x = 1\n  count := x\nelse:\n  return\nlet x = 2\ncount := x") ==
        "if flag:\n  let x = 1\n  count := x\n  let x_2 = 2\n  count := x_2\n");
  CHECK(reprinted("return").empty());
}

TEST_CASE("an empty procedure leaves no empty block") {
  CHECK(calling("skip:", "for p in peers: skip\nif flag: skip\nif flag: skip\nelse: reset") ==
        "if not flag:\n  count := 0\n");
}

TEST_CASE("what follows a `return` is never copied") {
  std::string body;
  for (int i = 0; i < 40; ++i) body += "if last is some((k, _)):\n  count += k\n  if count > k:\n    return\n";
  const auto module = accepted(load(with_handler("start", reprinted(body + "emit got(0, Empty)"))));
  const auto is_emit = [](const Statement* statement) { return std::holds_alternative<Emit>(statement->action); };
  const std::vector<const Statement*> all = statements(module->component->handlers[0].body);
  CHECK(std::ranges::count_if(all, is_emit) == 1);
  CHECK(all.size() < 300);
}

TEST_CASE("what is written out keeps the user's lines") {
  const auto module = accepted(load(with_handler("start", "reset\nflag := busy")));
  const Block& body = module->component->handlers[0].body;
  CHECK(excerpt(body[0].span).find("reset: count := 0") != std::string::npos);
  const ExprRef& call = std::get<Assign>(body[1].action).value;
  CHECK(excerpt(call->span).find("flag := busy") != std::string::npos);
  CHECK(excerpt(call->args[1]->span).find("me not in peers") != std::string::npos);
}

TEST_CASE("the new words are still names") {
  const auto module =
      accepted(load("interface: {name: I, requests: [return(Nat)]}\ncomponent:\n  name: C\n  implements: I\n  state:\n"
                    "    return: Nat = 0\n    functions: Nat = 0\n  handlers:\n    return(procedures): |\n"
                    "      return := procedures\n      return += functions\n      return\n"));
  CHECK(module->component->handlers[0].body.size() == 2);
}

TEST_CASE("an imported function means what it does in its own file") {
  const Folder folder;
  folder.write("base.yaml",
               "types:\n  A: [X, Y]\nfunctions:\n  step: 1\n  up(n): n + step\n  first: X\n"
               "  label_of(r): r.label\n");
  const std::string head =
      "import: [base]\ntypes:\n  B: [Y, X]\n  R: {label: Nat}\nfunctions:\n  step: 2\n"
      "interface:\n  name: I\n  properties:\n    x: ";
  const auto module =
      accepted(Loader().load(folder.write("main.yaml", head + "up(step) == label_of(R(3)) and first == x")));
  const ExprRef& formula = module->interface->properties[0].formula;
  CHECK(to_string(formula->args[0]) == "2 + 1 == R(3).label and X == x");
  CHECK(to_string(formula->binders[0].type) == "A");

  const LoadResult faulty = Loader().load(folder.write("main.yaml", head + "label_of(1) == 1"));
  REQUIRE(faulty.diagnostics.size() == 1);
  CHECK(faulty.diagnostics[0].span.file->path == folder.path("main.yaml"));
  CHECK(faulty.diagnostics[0].message.find("base.yaml:7:16") != std::string::npos);
}

TEST_CASE("a component's own properties are not its interface's") {
  CHECK(workbench().interface.properties.back().name == "modest");
  CHECK(workbench().interface.properties.back().kind == ClaimKind::Property);
  CHECK(workbench_module().interface->properties.size() == 1);
  accepted(load(with_entry("  lemmas", "x: {claim: 'true', using: [modest]}")));
  check_refusals(as_file, {{with_entry("  properties", "$answers: 'true'"), "has a property `answers` too"},
                           {with_entry("  lemmas", "$modest: 'true'"), "a property is called"},
                           {with_entry("  properties", "x: ${claim: 'true'}"), "only a lemma"}});
}

TEST_CASE("a faulty routine is refused at its place, once") {
  check_refusals(as_file, {{with_entry("functions", "$f(x): f(x)"), "recursive"},
                           {with_entry("functions", "$f: g\ng: 1 + f"), "through `g`"},
                           {with_entry("functions", "f: $count"), "may read fields"},
                           {with_entry("functions", "f: rank($me)"), "may use `me`"},
                           {with_entry("functions", "f: $busy"), "unknown variable"},
                           {with_entry("functions", "f(p): $correct(p)"), "only in a property"},
                           {with_entry("functions", "f(p): $once start@p"), "only in a property"},
                           {with_entry("functions", "f(x): x * $true"), "expected type"},
                           {with_entry("functions", "f($limit): 1"), "is a function"},
                           {with_entry("functions", "f(x, $x): 1"), "twice"},
                           {with_entry("functions", "'f(m: $M)': m"), "unknown type"},
                           {with_entry("functions", "$size(x): 1"), "built-in"},
                           {with_entry("functions", "$f:"), "is empty"},
                           {with_entry("  functions", "$limit(x): 1"), "the function on line"},
                           {with_entry("  functions", "$flag: 'true'"), "a field"},
                           {with_entry("  functions", "$quiet: 'true'"), "a definition"},
                           {with_entry("  functions", "f($count): 1"), "is a field"},
                           {with_entry("  functions", "f: $to"), "unknown field or variable"},
                           {with_entry("  definitions", "$twice(k): k > 1"), "a function"},
                           {with_entry("  state", "$twice: Nat = 0"), "a function"},
                           {with_entry("  state", "x: Bool = $busy"), "no field"},
                           {with_entry("  procedures", "$loop: loop"), "recursive"},
                           {with_entry("  procedures", "$return: reset"), "a statement"},
                           {with_entry("  procedures", "$busy: reset"), "the function on line"},
                           {with_entry("  procedures", "f(k): $k := 1"), "only a field"}});
}

TEST_CASE("a faulty call is refused at its place") {
  check_statement_refusals({{"count := $twice(1, 2)", "takes 1 argument, not 2"},
                            {"count := $twice", "takes 1 argument, not 0"},
                            {"count := $twise(1)", "did you mean `twice`?"},
                            {"flag := beyond($me)", "expected type `Nat`, found `Node`"},
                            {"flag := $limit", "expected type `Bool`, found `Nat`"},
                            {"flag := $twice(true)", "in this call of `twice`"},
                            {"count := $count_of(1)", "in this call of `count_of`"},
                            {"flag := $me.beyond(1)", "bare names"},
                            {"count := $reset", "is a procedure"},
                            {"$busy", "is a function"},
                            {"$limit := 4", "is a function"},
                            {"$rest", "did you mean `reset`?"},
                            {"$reset(1)", "takes 0 arguments"},
                            {"$tell(me, Empty)", "expected type `Set<Node>`"},
                            {"let $limit = 1", "is a function"},
                            {"for p in peers:\n  if flag:\n    $return", "cannot `return`"},
                            {"$return 1", "no value"},
                            {"return\n$reset", "never run"}});
  check_refusal({replaced(with_handler("start", "for p in peers:\n  reset"), "reset: count", "reset: $count"),
                 "the loop is on line 64"},
                as_file);
  check_refusals(as_file, {{with_lemma("$busy"), "name the node"},
                           {with_lemma("$p.limit > 0"), "no node before it"},
                           {with_lemma("$p.beyond"), "takes 1 argument"},
                           {with_lemma("$p.beyund(1)"), "did you mean `beyond`?"},
                           {with_lemma("$p.count(1) > 0"), "not a function"},
                           {with_lemma("forall $limit. limit > 0"), "is a function"},
                           {with_lemma("got(twice($_), _)@p"), "used again"},
                           {with_lemma("twice($start@p)"), "where a value is expected"}});
}

}  // namespace
}  // namespace tlcv::testing
