#include "tactics/smt/ground_solver.h"

#include <doctest/doctest.h>

#include "simulator/values/random.h"
#include "tactics/instantiate/relevant_model.h"

namespace tlcv::theorems {
namespace {

Term random_number(Terms& terms, sim::Random& random, int depth) {
  const auto operand = [&] { return random_number(terms, random, depth - 1); };
  switch (random.below(depth == 0 ? 3 : 7)) {
    case 0: return terms.number(random.below(6));
    case 1:
    case 2: return terms.call("x" + std::to_string(random.below(4)), {}, terms.nat_sort());
    case 3: return terms.times(operand(), random.below(4));
    case 4: return terms.divided(operand(), 1 + random.below(3));
    default: {
      const Term left = operand();
      return random.percent(70) ? terms.add(left, operand()) : terms.monus(left, operand());
    }
  }
}

TEST_CASE("on sums the guesser answers as Z3 does, and its models are true") {
  sim::Random random(1);
  std::map<Answer, int> answers;
  Terms terms;
  Encoder encoder(0);
  for (int round = 0; round < 400; ++round) {
    TermList parts;
    for (int count = 2 + random.below(4); count > 0; --count) {
      const Term left = random_number(terms, random, 2);
      const Term right = random_number(terms, random, 2);
      parts.push_back(random.percent(30) ? terms.equal(left, right) : terms.less(left, right));
    }
    const Term formula = terms.all(parts);
    INFO(to_string(formula));
    smt::GroundSolver guesser(terms, encoder);
    guesser.add(formula, 0);
    Solver solver(encoder);
    solver.add(formula);
    const Answer answer = guesser.check(Deadline::max());
    ++answers[answer];
    if (answer != Answer::Unknown) CHECK(answer == solver.check(Deadline::max()));
    if (answer != Answer::Satisfiable) continue;
    const Depths depths;
    RelevantModel scene(depths);
    scene.reset(guesser.model());
    CHECK(scene.value(formula) == 1);
  }
  CHECK(answers[Answer::Satisfiable] > 40);
  CHECK(answers[Answer::Unsatisfiable] > 40);
  CHECK(answers[Answer::Unknown] < 8);
}

}  // namespace
}  // namespace tlcv::theorems
