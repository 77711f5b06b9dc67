// The kernel's rule Minimal, given cases that no tactic would make. Beside each refusal stands one that it accepts.
#include "rules/kernel.h"
#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

constexpr const char* kUntrue = "always p.level <= 1";
/// The solver sees this alone, so only the form of the argument can stand in the way of its proof.
constexpr const char* kPlain = "always p.level + 1 > p.level";

struct CaseBench {
  ComponentRef probe = load_component("tests/rules/probe.yaml");
  Theory theory{*probe};
  Terms& terms = theory.terms();
  Encoder encoder{0};
  Kernel kernel{theory, encoder};

  /// A new conjunct at each call.
  const Conjunct* state(const std::string& text) { return theory.conjuncts_of(lemma_of(*probe, text).formula).at(0); }
  const Clause& clause(const Conjunct* conjunct) { return *theory.clauses(*conjunct).at(0); }

  // The claims here have one node and then positions, so their counterexamples have the same names.
  Term node() { return theory.counterexample(clause(state(kPlain))).at(0); }
  Term least() { return theory.counterexample(clause(state(kPlain))).at(1); }

  Instance outright(const Conjunct* cited, const TermList& positions) {
    return {clause(cited).fact, joined({node()}, positions)};
  }

  /// Each position is set against the first of the goal.
  Instance hypothesis(const Conjunct* cited, const TermList& positions, bool may_tie) {
    Instance instance = outright(cited, positions);
    instance.arguments.insert(instance.arguments.end(), positions.size(), terms.number(0));
    instance.arguments.push_back(terms.truth(may_tie));
    return instance;
  }

  static CaseArgument by(const Conjunct* goal, const Derivation& derivation) {
    return {goal, {{0, nullptr, derivation}}};
  }

  bool accepts(const std::vector<CaseArgument>& group) { return kernel.check_cases(group, Deadline::max()); }

  bool is_unsatisfiable(const CaseArgument& argument) {
    return std::ranges::all_of(argument.cases, [&](const Case& each) {
      Solver solver(encoder);
      for (const LabelledFormula& part : kernel.query(argument, each)) solver.add(part.formula);
      return solver.check(Deadline::max()) == Answer::Unsatisfiable;
    });
  }
};

TEST_CASE_FIXTURE(CaseBench, "each clause needs the case that all others leave") {
  const Conjunct* wrong = state(kUntrue);
  const Term holds = terms.negate(theory.goal(clause(wrong)).negation);
  const CaseArgument partial{wrong, {{0, holds, {}}}};
  CHECK(is_unsatisfiable(partial));
  CHECK_FALSE(accepts({partial}));
  CHECK_FALSE(accepts({{wrong, {}}}));
  CHECK_FALSE(accepts({{wrong, {{0, holds, {}}, {0, nullptr, {}}}}}));
  CHECK_FALSE(accepts({{wrong, {{0, terms.truth(true), {}}, {0, nullptr, {}}}}}));
  CHECK_FALSE(kernel.theorem(wrong->formula).has_value());

  const Conjunct* right = state("arm@p or swap@p => p.level + 1 > p.level");
  REQUIRE(theory.clauses(*right).size() == 2);
  CHECK_FALSE(accepts({{right, {{0, nullptr, {}}, {0, nullptr, {}}}}}));
  CHECK_THROWS_AS(accepts({{right, {{0, nullptr, {}}, {2, nullptr, {}}}}}), std::out_of_range);
  CHECK(accepts({{right, {{0, nullptr, {}}, {1, holds, {}}, {1, nullptr, {}}}}}));
  CHECK(kernel.theorem(right->formula).has_value());
}

TEST_CASE_FIXTURE(CaseBench, "a case of one clause settles nothing of another") {
  const Conjunct* half = state("(arm@p and p.level > 1) or swap@p => p.level > 0");
  REQUIRE(theory.clauses(*half).size() == 2);
  const CaseArgument first{half, {{0, terms.truth(true), {}}, {0, nullptr, {}}}};
  CHECK(is_unsatisfiable(first));
  CHECK_FALSE(accepts({{half, {first.cases[0], first.cases[1], {1, nullptr, {}}}}}));
}

TEST_CASE_FIXTURE(CaseBench, "only a clause that is ahead in the group holds at equal positions") {
  const Conjunct* a = state(kUntrue);
  const Conjunct* b = state(kUntrue);
  const auto tied = [&](const Conjunct* goal, const Conjunct* cited) {
    return by(goal, {hypothesis(cited, {least()}, true)});
  };
  for (const CaseArgument& argument : {tied(a, a), tied(a, b), tied(b, a)}) CHECK(is_unsatisfiable(argument));
  CHECK_FALSE(accepts({tied(a, a)}));
  CHECK_FALSE(accepts({tied(a, a), tied(a, a)}));
  CHECK_FALSE(accepts({tied(a, b), tied(b, a)}));
  CHECK_FALSE(accepts({by(a, {hypothesis(a, {least()}, false)})}));

  const Conjunct* first = state(kPlain);
  const Conjunct* second = state(kPlain);
  CHECK_FALSE(accepts({tied(second, first), by(first, {})}));
  CHECK(accepts({by(first, {}), tied(second, first)}));
}

TEST_CASE_FIXTURE(CaseBench, "a member of the group is no lemma until the group is proved") {
  const Conjunct* wrong = state(kUntrue);
  const CaseArgument circle = by(wrong, {outright(wrong, {least()})});
  CHECK(is_unsatisfiable(circle));
  CHECK_FALSE(accepts({circle}));

  const Conjunct* lemma = state(kPlain);
  const CaseArgument user = by(state(kPlain), {outright(lemma, {least()})});
  CHECK_FALSE(accepts({by(lemma, {}), user}));
  CHECK_FALSE(kernel.check_together({{user.conjunct, user.cases[0].derivation}}, Deadline::max()));
  CHECK(accepts({by(lemma, {})}));
  CHECK(accepts({user}));
}

TEST_CASE_FIXTURE(CaseBench, "a hypothesis says nothing at greater positions") {
  const Conjunct* before = state(kUntrue);
  const Conjunct* after = state("always p.level' <= 1");
  const Term previous = theory.previous(least());
  const CaseArgument back = by(before, {hypothesis(after, {previous}, false),
                                        {theory.find_fact("PostPre ")->index, {least()}},
                                        {theory.find_fact("Init level")->index, {node()}}});
  const Term next = terms.successor(least());
  CHECK(is_unsatisfiable(back));
  CHECK(is_unsatisfiable(by(after, {outright(before, {next})})));
  for (const bool may_tie : {false, true})
    CHECK_FALSE(accepts({back, by(after, {hypothesis(before, {next}, may_tie)})}));
}

TEST_CASE_FIXTURE(CaseBench, "a position gives way to several only if all of them are lower") {
  const Conjunct* pair = state("p.level > 1 => always p.armed");
  const Clause& goal = clause(state(kUntrue));
  const Term lower = terms.call("lower", {}, terms.position_sort());
  const auto says_nothing = [&](const TermList& positions) {
    return is_true(theory.hypothesis(hypothesis(pair, positions, true), goal));
  };
  CHECK(says_nothing({least(), least()}));
  CHECK(says_nothing({lower, least()}));
  CHECK_FALSE(says_nothing({lower, lower}));

  Instance astray = hypothesis(pair, {lower, lower}, false);
  astray.arguments.at(3) = terms.number(1);
  CHECK_THROWS_AS(theory.hypothesis(astray, goal), std::out_of_range);
}

TEST_CASE_FIXTURE(CaseBench, "a lemma outside the group is no hypothesis") {
  const Conjunct* other = state(kPlain);
  const CaseArgument user = by(state(kPlain), {hypothesis(other, {theory.previous(least())}, false)});
  CHECK_FALSE(accepts({user}));
  // Nor is what an induction over `now` may assume.
  Instance earlier{theory.assume(*other, Basis::Earlier).at(0), {}};
  for (const Term variable : theory.facts()[earlier.fact].variables)
    earlier.arguments.push_back(variable->sort == terms.position_sort() ? least() : node());
  CHECK_FALSE(accepts({by(other, {}), by(user.conjunct, {earlier})}));
  CHECK(accepts({user, by(other, {})}));
}

TEST_CASE_FIXTURE(CaseBench, "Counting compares sets of one type") {
  Vocabulary& words = theory.words();
  const Term seen = words.field(2, terms.start(), node()).at(0);
  const auto counting = [&](const TermList& arguments) { return theory.instantiate({Theory::kCounting, arguments}); };
  CHECK_THROWS_AS(counting({terms.number(1), words.nodes(), seen}), std::invalid_argument);
  CHECK_THROWS_AS(counting({terms.number(1), seen, words.nodes()}), std::invalid_argument);
  CHECK_THROWS_AS(counting({terms.number(1), node()}), std::invalid_argument);
  CHECK_THROWS_AS(counting({words.size(seen), seen}), std::invalid_argument);
  CHECK_FALSE(is_true(counting({terms.number(1), seen, words.empty(probe->fields[2].type)})));
}

}  // namespace
}  // namespace tlcv::theorems
