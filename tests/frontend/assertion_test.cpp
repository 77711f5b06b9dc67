#include "tests/frontend/round_trip.h"
#include "tests/frontend/support.h"

namespace tlcv::testing {
namespace {

bool read_alike(const std::string& left, const std::string& right) {
  return same_tree(assertion(left), assertion(right));
}

std::string binders_of(const ExprRef& quantifier) {
  std::string text;
  for (const Binder& binder : quantifier->binders) text += binder.name + ": " + to_string(binder.type) + "; ";
  return text;
}

TEST_CASE("operators bind as the format says") {
  CHECK(read_alike("start@p -> start@q => start@r", "start@p -> (start@q => start@r)"));
  CHECK_FALSE(read_alike("start@p -> start@q => start@r", "(start@p -> start@q) => start@r"));
  CHECK(read_alike("always not start@p or start@q and once start@r",
                   "(always (not start@p)) or (start@q and (once start@r))"));
  CHECK(read_alike("not 1 + 2 * 3 - 4 == k", "not (((1 + (2 * 3)) - 4) == k)"));
  CHECK(read_alike("ever p in Nodes - Correct & Nodes", "ever (p in (Nodes - (Correct & Nodes)))"));
  CHECK(read_alike("start@p and exists q. start@q or start@p", "start@p and (exists q. (start@q or start@p))"));
  CHECK(read_alike("k == if p.flag then 1 else 2 + 3", "k == (if p.flag then 1 else (2 + 3))"));
  CHECK(read_alike("forall x in p.seen. x.1 > 0", "forall x in (p.seen). ((x).1 > 0)"));
}

TEST_CASE("`??` binds between sums and comparisons, to the right") {
  CHECK(read_alike("k == max({1}) ?? min({2}) ?? 3 + 4", "k == (max({1}) ?? (min({2}) ?? (3 + 4)))"));
  CHECK(read_alike("forall q in max({Nodes}) ?? Correct. start@q", "forall q in (max({Nodes}) ?? Correct). start@q"));
  check_refusals(as_assertion, {{"$p.count ?? 1 > 0", "expected type `Option<Nat>`, found `Nat`"},
                                {"max(Nodes) ?? $1 == p", "expected type `Node`"},
                                {"max({true}) ?? $start@p", "where a value is expected"},
                                {"p.last is $x ?? y", "expected a pattern"}});
}

TEST_CASE("several patterns range over one set, which none of them captures") {
  CHECK(read_alike("forall p, q in Correct. start@p => start@q",
                   "forall p in Correct. forall q in Correct. start@p => start@q"));
  CHECK(to_string(assertion("exists p, q in p.peers. p < q")) == "exists p_2 in p.peers. exists q in p.peers. p_2 < q");
  CHECK(to_string(assertion("exists x, (_, k) in p.seen. x.1 < k")) ==
        "exists x in p.seen. exists (_, k) in p.seen. x.1 < k");
  check_refusals(as_assertion, {{"forall p, $p in Nodes. true", "twice"},
                                {"forall p, q: Node $in Nodes. true", "write none"},
                                {"got(if exists a, b in {$_}. a < b then 1 else 0, _)@p", "used again"}});
}

TEST_CASE("the paper's symbols stand for the words") {
  CHECK(read_alike("∀ p. ∃ q. □ ¬ start@p ∧ ◇ p ∈ Correct ∨ q ∉ Nodes ⇒ start@p ⇝ start@q ⇜ ○ Ⓢ self@p",
                   "forall p. exists q. always not start@p and eventually p in Correct or q not in Nodes"
                   " => start@p ~> start@q <~ next on_self self@p"));
  CHECK(read_alike("⊟ ◇\u0304 ◇\u0302 □\u0302 ◇\u0304\u0302 p.count′ ≥ 1",
                   "historically once later always_later earlier p.count' >= 1"));
}

TEST_CASE("free variables are closed over, in the order of their first use") {
  const ExprRef formula = assertion("put(q, m)@p ~> got(k + 1, b)@q");
  CHECK(formula->op == Op::Forall);
  CHECK(formula->implicit);
  CHECK(binders_of(formula) == "p: Node; q: Node; m: M; k: Nat; b: Box<M>; ");
  CHECK(assertion("true")->op == Op::BoolLiteral);
}

TEST_CASE("each `_` is local to its event") {
  const ExprRef formula = assertion("not link.send(_, (Mixed(_, p), _))@_");
  CHECK(binders_of(formula) == "p: Node; ");
  const ExprRef some = formula->args[0]->args[0];
  CHECK(some->op == Op::Exists);
  CHECK(some->implicit);
  CHECK(binders_of(some) == "_1: Node; _2: Node; _3: Nat; _4: M; ");
  CHECK(some->args[0]->event == EventRef{0, 0});
}

TEST_CASE("what `is` binds is not free") {
  for (const std::string joint : {"and", "->", "=>", "~>", "<~"}) {
    CHECK(binders_of(assertion("p.flag and p.last is some((n, _)) " + joint + " got(n, Empty)@p")) == "p: Node; ");
  }
  CHECK(binders_of(assertion("if p.box is Full(n) then n > 0 else true")) == "p: Node; ");
  check_refusals(as_assertion, {{"p.box is Full($n) or n > 0", "also a free variable"},
                                {"p.box is Full($n) <-> n > 0", "also a free variable"},
                                {"not p.box is Full($n) and n > 0", "also a free variable"},
                                {"once p.box is Full($n) and n > 0", "also a free variable"},
                                {"(p.box is Full($n) -> true) and n > 0", "also a free variable"},
                                {"if p.box is Full($n) then true else n > 0", "also a free variable"},
                                {"start@q => exists ($q, _) in p.seen. true", "also a free variable"},
                                {"forall n. p.box is Full($n)", "in scope already"}});
}

TEST_CASE("a used interface's definition speaks of that use's events, with its types") {
  const ExprRef call = assertion("ec.final_epoch(l, t)")->args[0];
  CHECK(call->op == Op::Call);
  CHECK(binders_of(call) == "l: Node; ts: Nat; ");
  const ExprRef event = call->args.back()->args[0]->args[1]->args[0]->args[0];
  CHECK(event->event == EventRef{1, 1});
  CHECK(to_string(event) == "ec.epoch(l, ts)@p");
  CHECK(assertion("quiet")->op == Op::Call);
}

TEST_CASE("types settle the meaning of operators and constructors") {
  CHECK(assertion("Nodes - Correct == {}")->args[0]->op == Op::Difference);
  CHECK(assertion("a + b == Nodes")->args[0]->args[0]->op == Op::Union);
  CHECK(assertion("max(Nodes) == none")->args[0]->op == Op::SetMax);
  CHECK(to_string(assertion("Red == p.light")->args[0]->args[0]->type) == "Light");
  CHECK(to_string(assertion("Red == p.colour")->args[0]->args[0]->type) == "Colour");
  CHECK(assertion("p.light == Amber")->args[0]->args[1]->number == 1);
  CHECK(binders_of(assertion("x.1 > 0 and x in p.seen")) == "x: (Node, Nat); p: Node; ");
  CHECK(assertion("18446744073709551615 > size({})")->args[0]->number == UINT64_MAX);
}

TEST_CASE("a faulty assertion is refused at its place") {
  check_refusals(as_assertion, {{"$x == y", "cannot infer the type of `x`"},
                                {"$x.0 == 1", "cannot infer"},
                                {"$x + y == y", "numbers or sets"},
                                {"$p + q in Nodes", "not on `Node`"},
                                {"$Red == Red", "ambiguous"},
                                {"x == $x.0 and x == (1, 2)", "expected type `(Nat, Nat)`, found `Nat`"},
                                {"x == {$x}", "contain itself"},
                                {"$(1, 2).2 == 1", "no part 2"},
                                {"$Nodes < Correct", "subset"},
                                {"$max(p.grid, q.grid) == p.grid", "unspecified"},
                                {"majority($p.seen)", "expected type `Set<Node>`"},
                                {"k > $18446744073709551616", "larger than the limit"},
                                {"1 < k $< 3", "do not chain"},
                                {"$start@p == start@q", "`<->`"},
                                {"size({p in Nodes | $once start@p}) > 0", "where a value is expected"},
                                {"(if $quiet then 1 else 2) == 1", "where a value is expected"},
                                {"correct($_)", "`_` may stand only"},
                                {"start@$me", "`me`"},
                                {"$put(q)@p", "takes 2 arguments, not 1"},
                                {"$put(q, m)", "needs the node"},
                                {"$start", "needs the node"},
                                {"$emits put(q, m)@p", "is a request"},
                                {"$strat@p", "did you mean `start`?"},
                                {"$send(q, m)@p", "did you mean `link.send`?"},
                                {"$lnik.send(q, m)@p", "did you mean `link`?"},
                                {"$p.cuont > 0", "did you mean `count`?"},
                                {"p.light == $Ambre", "did you mean `Amber`?"},
                                {"$corect(p)", "did you mean `correct`?"},
                                {"forall p$.correct(p)", "space after it"},
                                {"forall p, $p. correct(p)", "twice"},
                                {"correct(é) and $!correct(q)", "write `not`"},
                                {"correct(p) $&& correct(q)", "write `and`"},
                                {"correct$(p", "never closed"},
                                {"correct($next)", "reserved word"}});
}

TEST_CASE("a variable that looks like a field is warned of") {
  const ParsedAssertion parsed = parse_assertion(workbench(), "count >= 0");
  CHECK(parsed.formula);
  REQUIRE(parsed.diagnostics.size() == 1);
  CHECK(parsed.diagnostics[0].severity == Severity::Warning);
}

TEST_CASE("an interface may hold only what can be lowered") {
  for (const std::string text :
       {"next a@p", "on_self a@p", "self@p", "periodic@p", "emits b@p", "Round > 0", "GST > 0", "p.x", "under s"}) {
    const std::string head = "interface:\n  name: I\n  requests: [a]\n  indications: [b]\n";
    check_refusal({head + "  properties:\n    x: always $" + text, "cannot be lowered"}, as_file);
    check_refusal({head + "  definitions:\n    x: always $" + text, "cannot be lowered"}, as_file);
  }
}

}  // namespace
}  // namespace tlcv::testing
