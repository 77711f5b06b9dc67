// The prover and the simulator each have their own account of expressions. On closed ones they must agree.
#include <map>
#include <random>

#include "tests/rules/support.h"

namespace tlcv::theorems {
namespace {

constexpr const char* kCalculator = R"(
types:
  Shape: [Dot, Line(Nat), Box(Nat, Bool)]
interface:
  name: Calculator
  requests: [draw(Shape)]
component:
  name: Idle
  implements: Calculator
)";

/// `$` and a letter stand for a Bool, a Nat, a Set, an Option, an Enum, a Pair or a Map, `?` for a small number, and
/// `#` for a new variable. The first two forms of each end the recursion.
const std::map<char, std::vector<std::string>>& forms() {
  static const std::map<char, std::vector<std::string>> kForms{
      {'B',
       {"true",
        "false",
        "$N < $N",
        "$N == $N",
        "$N in $S",
        "$S == $S",
        "subset($S, $S)",
        "$O < $O",
        "$O == $O",
        "$E <= $E",
        "$E != $E",
        "$P > $P",
        "$B and not $B",
        "$B or $B",
        "$B -> $B",
        "$B < $B",
        "$O is some(#) and # >= $N",
        "$E is Box(_, true)",
        "forall # in $S. # < $N",
        "exists # in $S. # + 1 in $S"}},
      {'N',
       {"?", "?", "$N + $N", "$N - $N", "$N * ?", "$N / ?", "$N % ?", "max($N, $N)", "min($N, $N)", "size($S)", "$P.0",
        "$M[$N + 0]", "if $E is Line(#) then # else $N"}},
      {'S',
       {"{?}", "{?, ?}", "{$N, $N}", "$S + $S", "$S - $S", "$S & $S", "{# in $S | # > $N}", "if $B then $S else {}"}},
      {'O', {"some(?)", "some(?)", "max($S)", "min($S)", "max($O, $O)", "if $B then none else $O"}},
      {'E', {"Dot", "Line(?)", "Box($N, $B)", "min($E, $E)", "if $B then $E else $E"}},
      {'P', {"(?, Dot)", "(?, Line(?))", "($N, $E)", "max($P, $P)"}},
      {'M', {"const(?)", "const(?)", "const($N)", "if $B then $M else $M"}},
  };
  return kForms;
}

class ExpressionMaker {
 public:
  std::string make(char type, int depth) {
    const std::vector<std::string>& choices = forms().at(type);
    const std::string& form = choices[depth == 0 ? random_() % 2 : 2 + random_() % (choices.size() - 2)];
    const std::string variable = "x" + std::to_string(++variables_);
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
      switch (form[i]) {
        case '$': text += make(form[++i], depth - 1); break;
        case '#': text += variable; break;
        case '?': text += std::to_string(random_() % 4); break;
        default: text += form[i];
      }
    }
    return "(" + text + ")";
  }

 private:
  std::mt19937_64 random_{1};
  int variables_ = 0;
};

TEST_CASE("the prover agrees with the simulator on closed expressions") {
  constexpr int kExpressions = 100;
  const ComponentRef calculator = load_component("calculator.yaml", kCalculator);
  const Trace trace = full_traces(calculator, 1).at(0);
  Prover prover(calculator, {});
  ExpressionMaker maker;
  int proved = 0;
  for (int i = 0; i < kExpressions; ++i) {
    const std::string text = maker.make('B', 2 + i % 2);
    INFO(text);
    const Ruling ruling = judge(trace, lemma_of(*calculator, text).formula).ruling;
    REQUIRE(ruling != Ruling::NotJudged);
    const auto proves = [&](bool negated) {
      return prover.prove(lemma_of(*calculator, (negated ? "not " : "") + text), Effort::Quick, Prover::Deadline::max())
          .proved;
    };
    CHECK_FALSE(proves(ruling == Ruling::Held));
    proved += proves(ruling == Ruling::Violated) ? 1 : 0;
  }
  // The search for instances is not complete.
  CHECK(proved >= kExpressions * 4 / 5);
}

}  // namespace
}  // namespace tlcv::theorems
