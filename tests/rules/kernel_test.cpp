// The kernel, given derivations that no tactic would make. Beside each refusal stands a like one that it accepts.
#include "rules/kernel.h"

#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

constexpr const char* kFalse = "always p.level <= 1";
/// The solver sees this alone, so only the right to use a fact can stand in the way of its proof.
constexpr const char* kEvident = "forall n: Nat, k: Nat, p. always p.level + n + k + 1 > n";

struct Bench {
  ComponentRef probe = load_component("tests/rules/probe.yaml");
  Theory theory{*probe};
  Terms& terms = theory.terms();
  Encoder encoder{0};
  Kernel kernel{theory, encoder};
  Deadline deadline = Deadline::max();

  /// A new conjunct at each call.
  const Conjunct* state(const std::string& text) { return theory.conjuncts_of(lemma_of(*probe, text).formula).at(0); }

  /// The conjunct at `now` and at the node of its goal.
  Instance hypothesis(const Conjunct* conjunct, Basis basis, int order = 0) {
    Instance instance{theory.assume(*conjunct, basis, order).at(0), {}};
    const Term node = theory.goal(*conjunct).variables.back().value.at(0);
    for (const Term variable : theory.facts()[instance.fact].variables) {
      const SortKind kind = variable->sort->kind;
      instance.arguments.push_back(kind == SortKind::Position ? theory.now()
                                   : kind == SortKind::Nat    ? terms.number(0)
                                                              : node);
    }
    return instance;
  }

  bool accepts(const std::vector<Argument>& group) { return kernel.check_together(group, deadline); }

  bool is_unsatisfiable(const Argument& argument) {
    Solver solver(encoder);
    for (const LabelledFormula& part : kernel.query(theory.goal(*argument.conjunct), argument.derivation)) {
      solver.add(part.formula);
    }
    return solver.check(deadline) == Answer::Unsatisfiable;
  }
};

TEST_CASE_FIXTURE(Bench, "the kernel refuses a satisfiable query") {
  const Conjunct* wrong = state(kFalse);
  const Conjunct* right = state(kEvident);
  CHECK_FALSE(accepts({{wrong, {}}}));
  CHECK_FALSE(accepts({{right, {}}, {wrong, {}}}));
  CHECK_FALSE(kernel.theorem(wrong->formula).has_value());
  CHECK_FALSE(kernel.theorem(right->formula).has_value());
  CHECK_FALSE(kernel.check_together({{right, {}}}, Deadline::min()));
  CHECK(accepts({{right, {}}}));
  CHECK(kernel.theorem(right->formula).has_value());
}

TEST_CASE("the properties of a subcomponent are no facts until its conditions are theorems") {
  const ComponentRef ledger = load_component("tests/rules/ledger.yaml");
  Theory theory(*ledger);
  Encoder encoder(0);
  Kernel kernel(theory, encoder);
  const auto knows = [&](const std::string& rule) {
    return std::ranges::any_of(theory.facts(), [&](const Fact& fact) { return fact.rule == rule; });
  };
  CHECK_FALSE(kernel.admit(0));
  CHECK_FALSE(knows("front.positive"));
  const Conjunct* condition = theory.conjuncts_of(ledger->uses[0].interface.conditions[0].formula).at(0);
  CHECK_FALSE(kernel.check_together({{condition, {}}}, Deadline::max()));
  const auto given = std::ranges::find(theory.facts(), "Requires", &Fact::rule) - theory.facts().begin();
  CHECK(kernel.check_together({{condition, {{static_cast<std::size_t>(given), {}}}}}, Deadline::max()));
  CHECK(kernel.admit(0));
  CHECK(knows("front.positive"));
  CHECK_FALSE(kernel.admit(1));
  CHECK_FALSE(knows("lanes.positive"));
}

TEST_CASE_FIXTURE(Bench, "a conjunction is a theorem only when all its conjuncts are") {
  const ExprRef both = lemma_of(*probe, "always (p.level + 1 > p.level and p.level <= 1)").formula;
  CHECK(accepts({{theory.conjuncts_of(both).at(0), {}}}));
  CHECK_FALSE(kernel.theorem(both).has_value());
}

TEST_CASE_FIXTURE(Bench, "the kernel refuses a lemma that is not proved") {
  const Conjunct* wrong = state(kFalse);
  for (const Conjunct* cited : {wrong, state(kFalse)}) {
    const Argument argument{wrong, {hypothesis(cited, Basis::Theorem)}};
    CHECK(is_unsatisfiable(argument));
    CHECK_FALSE(accepts({argument}));
  }
  const Conjunct* lemma = state(kEvident);
  const Argument user{state(kEvident), {hypothesis(lemma, Basis::Theorem)}};
  CHECK_FALSE(accepts({{lemma, {}}, user}));
  CHECK(accepts({{lemma, {}}}));
  CHECK(accepts({user}));
  CHECK_THROWS_AS(theory.assume(*wrong, Basis::Rule), std::invalid_argument);
}

TEST_CASE_FIXTURE(Bench, "the kernel refuses hypotheses that go round in a circle") {
  const Conjunct* a = state(kFalse);
  const Conjunct* b = state(kFalse);
  const Argument a_by_b{a, {hypothesis(b, Basis::SoFar)}};
  const Argument b_by_a{b, {hypothesis(a, Basis::SoFar)}};
  const Argument a_by_a{a, {hypothesis(a, Basis::SoFar)}};
  for (const Argument& argument : {a_by_b, b_by_a, a_by_a}) CHECK(is_unsatisfiable(argument));
  CHECK_FALSE(accepts({a_by_b, b_by_a}));
  CHECK_FALSE(accepts({a_by_a}));
  CHECK_FALSE(accepts({a_by_a, a_by_a}));

  const Argument first{state(kEvident), {}};
  const Argument second{state(kEvident), {hypothesis(first.conjunct, Basis::SoFar)}};
  CHECK_FALSE(accepts({second, first}));
  CHECK(accepts({first, second}));
}

TEST_CASE_FIXTURE(Bench, "the hypothesis of induction is for earlier positions, and for the group alone") {
  const Conjunct* wrong = state(kFalse);
  CHECK_FALSE(accepts({{wrong, {hypothesis(wrong, Basis::Earlier)}}}));

  const Argument other{state(kEvident), {}};
  const Argument user{state(kEvident), {hypothesis(other.conjunct, Basis::Earlier)}};
  const Argument timeless{state("p.level + 1 > p.level"), user.derivation};
  CHECK_FALSE(accepts({user}));
  CHECK_FALSE(accepts({timeless, other}));
  CHECK_THROWS_AS(theory.assume(*timeless.conjunct, Basis::Earlier), std::invalid_argument);
  CHECK(accepts({user, other}));
}

TEST_CASE_FIXTURE(Bench, "the kernel refuses two inductions at once") {
  const Conjunct* claim = state(kEvident);
  const Instance on_n = hypothesis(claim, Basis::Smaller, 0);
  const Instance on_k = hypothesis(claim, Basis::Smaller, 2);
  CHECK_FALSE(accepts({{claim, {on_n, on_k}}}));
  CHECK_FALSE(accepts({{claim, {hypothesis(claim, Basis::Smaller, 4), hypothesis(claim, Basis::Smaller, 5)}}}));
  CHECK_FALSE(accepts({{claim, {on_n, hypothesis(claim, Basis::Earlier)}}}));
  CHECK_FALSE(accepts({{claim, {on_n}}, {state(kEvident), {}}}));
  // The numbers have no top to count down from, and there is no fourth variable.
  for (const int order : {1, 6}) CHECK_THROWS_AS(theory.assume(*claim, Basis::Smaller, order), std::invalid_argument);
  CHECK(accepts({{claim, {on_n}}}));
}

TEST_CASE_FIXTURE(Bench, "Finite bounds no term that depends on its own bound") {
  const auto finite = [&](const TermList& arguments) { return theory.instantiate({Theory::kFinite, arguments}); };
  const Term beyond = terms.successor(theory.horizon(1));
  CHECK_THROWS_AS(accepts({{state(kFalse), {{Theory::kFinite, {beyond, theory.horizon(1)}}}}}), std::invalid_argument);
  CHECK_THROWS_AS(finite({theory.horizon(3), theory.horizon(2)}), std::invalid_argument);
  CHECK_THROWS_AS(finite({terms.add(theory.ceiling(1), terms.number(1)), theory.ceiling(1)}), std::invalid_argument);
  CHECK_THROWS_AS(finite({theory.words().round(beyond), theory.ceiling(1)}), std::invalid_argument);
  CHECK_THROWS_AS(finite({terms.start(), theory.now()}), std::invalid_argument);
  CHECK_THROWS_AS(finite({beyond, theory.horizon(1), theory.horizon(1)}), std::invalid_argument);
  CHECK(finite({beyond, theory.horizon(2)}) == terms.at_most(beyond, theory.horizon(2)));

  // Through a position that it supposes to lie within the horizon before, it may.
  const Term inner = terms.call("any", {theory.horizon(2)}, terms.position_sort());
  const Term outer = terms.successor(inner);
  CHECK_THROWS_AS(finite({outer, theory.horizon(2)}), std::invalid_argument);
  CHECK(finite({outer, theory.horizon(2), inner}) ==
        terms.implies(terms.at_most(inner, theory.horizon(1)), terms.at_most(outer, theory.horizon(2))));
}

TEST_CASE_FIXTURE(Bench, "the arguments of an instance are ground and fit its fact") {
  const Conjunct* claim = state(kEvident);
  const std::size_t order = std::ranges::find(theory.facts(), "Trans", &Fact::rule)->index;
  const auto check = [&](const TermList& arguments) { return accepts({{claim, {{order, arguments}}}}); };
  const Term variable = theory.words().position_variable();
  const Term quantified = terms.forall({variable}, theory.words().is_silent(variable));
  CHECK_THROWS_AS(check({theory.now(), terms.number(0)}), std::invalid_argument);
  CHECK_THROWS_AS(check({theory.now()}), std::invalid_argument);
  CHECK_THROWS_AS(check({theory.now(), variable}), std::invalid_argument);
  CHECK_THROWS_AS(check({theory.now(), terms.ite(quantified, theory.now(), terms.start())}), std::invalid_argument);
  CHECK_THROWS_AS(accepts({{claim, {{theory.facts().size() + 1000, {}}}}}), std::out_of_range);
  CHECK(check({theory.now(), terms.start()}));
}

TEST_CASE_FIXTURE(Bench, "a handler rule needs every obligation, and has no hypothesis") {
  const auto check = [&](const Conjunct* claim, int missing, const Derivation& each) {
    const std::size_t count = theory.obligations(reductions(*probe, claim->formula).at(0)).size();
    return kernel.check_handlers(claim->formula, 0, std::vector<Derivation>(count - missing, each), deadline);
  };
  const Conjunct* right = state("always p.level + 1 > p.level");
  CHECK_FALSE(check(state(kFalse), 0, {}));
  CHECK_FALSE(check(right, 1, {}));
  CHECK_FALSE(check(right, 0, {hypothesis(right, Basis::Earlier)}));
  CHECK(check(right, 0, {}));
}

}  // namespace
}  // namespace tlcv::theorems
