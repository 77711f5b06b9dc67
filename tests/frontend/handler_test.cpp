#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

TEST_CASE("statements nest by indentation") {
  CHECK(reprinted("if flag:  # why\n    if count > 1: count := 0\n\nelif (flag or\n  flag):\n count := "
                  "1\nelse:\n\tcount := 2\nflag := true") ==
        "if flag:\n  if count > 1:\n    count := 0\nelif flag or flag:\n  count := 1\nelse:\n  count := 2\nflag := "
        "true\n");
  CHECK(reprinted("if flag:\n  if flag:\n    count := 0\nelse:\n  count := 1") ==
        "if flag:\n  if flag:\n    count := 0\nelse:\n  count := 1\n");
  CHECK(reprinted("# nothing").empty());
}

TEST_CASE("a nested assignment lists its keys from the outside in") {
  const auto module = accepted(load(with_handler("start", "grid[me][7] := {}")));
  const auto& assign = std::get<Assign>(module->component->handlers[0].body[0].action);
  CHECK(module->component->fields[assign.field].name == "grid");
  REQUIRE(assign.keys.size() == 2);
  CHECK(assign.keys[0]->op == Op::Me);
  CHECK(assign.keys[1]->number == 7);
  CHECK(to_string(assign.value->type) == "Set<Nat>");
}

TEST_CASE("`+=` and `-=` take all that follows as one operand") {
  CHECK(reprinted("count -= count - 1\ngrid[me][count] += {1}") ==
        "count := count - (count - 1)\ngrid[me][count] := grid[me][count] + {1}\n");
}

TEST_CASE("a later statement may tell a variable's type") {
  const auto module = accepted(load(with_handler("start", "let nothing = none\nlast := nothing")));
  CHECK(to_string(std::get<Let>(module->component->handlers[0].body[0].action).pattern->type) == "Option<(Nat, M)>");
}

TEST_CASE("a span inside a block scalar counts code points of the file") {
  const auto module = accepted(load(with_handler("start", "let é = 1\n\ncount := é + (count\n  * 2)")));
  const Handler& handler = module->component->handlers[0];
  const Span span = std::get<Assign>(handler.body[1].action).value->args[1]->span;
  CHECK(span.line == handler.span.line + 3);
  CHECK(span.column == 21);
  CHECK(span.end_line == span.line + 1);
  CHECK(span.end_column == 12);
}

TEST_CASE("a faulty statement is refused at its place") {
  check_statement_refusals({
      {"$cuont := 1", "did you mean `count`?"},
      {"count := $true", "expected type `Nat`, found `Bool`"},
      {"count $= 1", "`:=` assigns"},
      {"let x = 1\n$x := 2", "only a field"},
      {"let $count = 1", "is a field"},
      {"let x = 1\nlet $x = 2", "in scope already"},
      {"let (x, $x) = (1, 2)", "in scope already"},
      {"let $some(x) = last", "must always match"},
      {"for $(p, 0) in seen:\n  emit got(0, Empty)", "must always match"},
      {"let $x = {}", "cannot infer"},
      {"for p in peers:\n  if flag:\n    $count := 1", "may assign only"},
      {"if last is some(x) or flag:\n  last := some($x)", "not in scope"},
      {"if not last is some(x):\n  last := some($x)", "not in scope"},
      {"if last is some(x):\n  flag := true\nelse:\n  last := some($x)", "not in scope"},
      {"if flag:\n  let x = 1\ncount := $x", "not in scope"},
      {"if last is some($count + 1):\n  flag := true", "expected a pattern"},
      {"if flag:$\nflag := false", "indented block"},
      {"if flag:\n    flag := false\n  $flag := true", "indentation"},
      {"flag := false\n  $flag := true", "indentation"},
      {"$else:\n  flag := true", "no `if`"},
      {"count := 1 +$\n  2", "bracket is open"},
      {"emit $start", "is a request"},
      {"emit $link.deliver(me, x)", "is an indication"},
      {"$got(0, Empty)", "write `emit`"},
      {"flag := $correct(me)", "only in a property or a lemma"},
      {"flag := $forall p. p == me", "only in a property or a lemma"},
      {"count := $Round", "only in a property or a lemma"},
      {"count := $me.count", "own node's fields"},
      {"$flag += true", "on numbers, sets and sequences"},
      {"peers -= $me", "expected type `Set<Node>`"},
      {"let x = 1\n$x += 1", "only a field"},
      {"for p in peers:\n  $count += 1", "may assign only"},
      {"count $*= 2", "x := x * ..."},
  });
}

TEST_CASE("a faulty head is refused at its place") {
  check_refusals(as_file, {{with_handler("$got(k, b)", ""), "is an indication"},
                           {with_handler("$put(to)", ""), "takes 2 arguments"},
                           {with_handler("put(to, $count)", ""), "is a field"},
                           {with_handler("put($me, m)", ""), "expected a pattern"},
                           {with_handler("$peridic", ""), "did you mean `periodic`?"},
                           {with_handler("$link.delivr(p, x)", ""), "did you mean `link.deliver`?"}});
}

}  // namespace
}  // namespace tlcv::testing
