#include "simulator/values/symbolic.h"

#include <doctest/doctest.h>

#include <algorithm>

#include "simulator/semantics/evaluator.h"
#include "simulator/values/collections.h"
#include "simulator/values/random.h"

namespace tlcv::sim {
namespace {

constexpr int kCheckedTurns = 14;

Value rising(std::int64_t base, std::int64_t turn, std::int64_t old = 0) { return value_of({base, turn, old}); }

Value operate(Op op, const Value& left, const Value& right, bool symbolic) {
  Evaluator evaluator{.slots = {left, right}, .fuel = 1, .symbolic = {.on = symbolic}};
  return evaluator.evaluate({.op = op, .args = {variable(0), variable(1)}});
}

std::optional<Value> in_all_turns(Op op, const Value& left, const Value& right) try {
  return operate(op, left, right, true);
} catch (const Unclear&) {
  return std::nullopt;
}

/// Small coefficients, so that values often meet in some turn.
struct Draw {
  Value number(bool old) {
    return rising(random.below(9), random.pick({0, 0, 1, 2, 2}), old ? random.pick({0, 0, 1, 2}) : 0);
  }
  Value pair(bool old) { return pair_of(random.percent(70) ? Value(random.below(2)) : number(old), number(old)); }
  Value set() {
    Value made;
    for (int parts = random.below(4); parts > 0; --parts) {
      try {
        const Value along = pair_of(Value(random.below(2)), rising(random.below(6), 0, random.between(1, 2)));
        made = random.percent(40) ? with_series(made, along, random.below(3)) : with_element(made, pair(false));
      } catch (const Unclear&) {
        continue;
      }
    }
    return made;
  }
  std::pair<Value, Value> operands(Op op) {
    if (op == Op::In || op == Op::NotIn) return {pair(true), set()};
    if (op == Op::Union || op == Op::Difference || (op == Op::NotEqual && random.percent(50))) return {set(), set()};
    if (op >= Op::Add && op <= Op::Modulo) return {number(true), number(true)};
    return {pair(true), pair(true)};
  }

  Random random{0};
};

bool agrees_in_each_turn(Op op, const Value& left, const Value& right, const Value& result) {
  const bool has_old = mentions_old(left) || mentions_old(right);
  for (int turn = 0; turn < kCheckedTurns; ++turn) {
    for (int old = 0; old < (has_old ? turn : 1); ++old) {
      const Value plain = operate(op, in_turn(left, turn, old), in_turn(right, turn, old), false);
      if (plain != in_turn(result, turn, old)) return false;
    }
  }
  return true;
}

}  // namespace

TEST_CASE("what is computed for all turns is right in each") {
  Draw draw;
  for (const Op op :
       {Op::Equal, Op::NotEqual, Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual, Op::In, Op::NotIn, Op::Add,
        Op::Subtract, Op::Multiply, Op::Divide, Op::Modulo, Op::Max, Op::Min, Op::Union, Op::Difference}) {
    int answered = 0;
    for (int trial = 0; trial < 1500; ++trial) {
      const auto [left, right] = draw.operands(op);
      const std::optional<Value> result = in_all_turns(op, left, right);
      if (!result || (is_plain(left) && is_plain(right))) continue;
      ++answered;
      REQUIRE_MESSAGE(agrees_in_each_turn(op, left, right, *result), "operator ", op, ", trial ", trial);
    }
    CHECK_MESSAGE(answered > 20, "operator ", op);
  }
}

TEST_CASE("a symbolic set lists each element once, and moves on by a turn") {
  Draw draw;
  for (int trial = 0; trial < 500; ++trial) {
    const Value set = draw.set();
    for (int turn = 0; turn < 6; ++turn) {
      std::vector<Value> listed;
      for (const Value& element : elements_of(set)) {
        for (int old = 0; old < (mentions_old(element) ? turn : 1); ++old)
          listed.push_back(in_turn(element, turn, old));
      }
      std::sort(listed.begin(), listed.end());
      REQUIRE((Value(0, listed) == in_turn(set, turn)));
      REQUIRE((in_turn(in_next_turn(set), turn) == in_turn(set, turn + 1)));
    }
  }
}

TEST_CASE("what changes only in a far turn is unclear") {
  CHECK_FALSE(in_all_turns(Op::Less, rising(0, 1), Value(1'000'000)));
  CHECK_FALSE(in_all_turns(Op::Less, rising(0, 1), Value(std::uint64_t{1} << 63U)));
  CHECK_FALSE(in_all_turns(Op::Less, rising(0, 1001), rising(1'000'000, 1000)));
  CHECK_FALSE(in_all_turns(Op::Subtract, Value(1'000'000), rising(0, 1)));
  const Value evens = with_series({}, rising(0, 0, 2), 1);
  CHECK_FALSE(in_all_turns(Op::In, Value(1'000'000), evens));
  CHECK((in_all_turns(Op::In, Value(1'000'001), evens) == Value(0)));
  CHECK((in_all_turns(Op::In, rising(2, 0, 2), evens) == Value(1)));
  CHECK_FALSE(in_all_turns(Op::In, rising(4, 0, 2), evens));
}

}  // namespace tlcv::sim
