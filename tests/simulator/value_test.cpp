#include <algorithm>
#include <set>

#include "simulator/values/collections.h"
#include "simulator/values/natural.h"
#include "simulator/values/value_text.h"
#include "tests/simulator/support.h"

namespace tlcv::simulated {

TEST_CASE("each value of a type is listed once, in order, and reads back from its text") {
  const Universe universe{3, {{"M", 2}, {"N", 2}}};
  const Type m = Type::parameter("M");
  const Type kind = Type::enumeration("Kind", {}, {{"A", {}}, {"AB", {Type::nat(), m}}});
  for (const Type& type : {Type::boolean(), Type::parameter("N"), kind, Type::tuple({Type::node(), Type::option(kind)}),
                           Type::set(Type::set(m)), Type::map(Type::node(), Type::option(Type::boolean())),
                           Type::map(Type::boolean(), Type::map(m, Type::nat()))}) {
    CAPTURE(to_string(type));
    const std::vector<Value> values = all_values(type, universe, 2);
    CHECK(values.size() == count_values(type, universe, 2));
    CHECK((std::adjacent_find(values.begin(), values.end(), std::greater_equal<>()) == values.end()));
    for (const Value& value : values) CHECK((parse_value(to_string(value, type), type, universe) == value));
  }
}

TEST_CASE("values print in the user's names") {
  const Type type = Type::tuple({Type::nat(), Type::parameter("M"), Type::set(Type::node()), Type::parameter("N")});
  const std::vector<Value> parts{Value(7), Value(1), sim::set_of({Value(2), Value(0)}), Value(0)};
  CHECK(to_string(Value(0, parts), type) == "(7, m2, {n1, n3}, n_1)");
}

TEST_CASE("text that is not a value of the type is refused") {
  const Type type = Type::tuple({Type::node(), Type::map(Type::nat(), Type::boolean())});
  CHECK(parse_value("(n2, {1: true, _: false})", type, {2}).has_value());
  for (const char* text : {"", "(n3, const(true))", "(n0, const(true))", "(n1, const(true)) ", "(n1, const(1))",
                           "(n1, {", "(n1, {1: true, 1: false, _: false})", "(n1, {-1: true, _: false})"}) {
    CHECK_MESSAGE(!parse_value(text, type, {2}), text);
  }
}

TEST_CASE("numbers past 64 bits are exact, ordered, and the same value however they are reached") {
  const auto number = [](const char* digits) { return sim::from_decimal(digits).value_or(Value()); };
  const auto result = [](Op op, const Value& a, const Value& b) {
    return sim::huge_arithmetic(op, a, b).value_or(Value(99));
  };
  const Value most = number("18446744073709551615");
  const Value next = result(Op::Add, most, Value(1));
  const Value cube = result(Op::Multiply, next, result(Op::Multiply, next, next));
  CHECK(sim::decimal(cube) == "6277101735386680763835789423207666416102355444464034512896");
  CHECK(std::ranges::is_sorted(
      std::vector{Value(5), most, next, result(Op::Add, next, most), result(Op::Multiply, most, most), cube}));
  CHECK((result(Op::Subtract, next, Value(1)) == Value(~std::uint64_t{0})));
  CHECK((result(Op::Subtract, next, cube) == Value()));
  CHECK((result(Op::Divide, result(Op::Divide, cube, next), next) == number("18446744073709551616")));
  CHECK((result(Op::Modulo, cube, Value(7)) == Value(1)));
  CHECK((result(Op::Divide, cube, Value()) == Value()));
  CHECK((result(Op::Modulo, cube, Value()) == cube));
}

TEST_CASE("small numbers mix to different hashes") {
  constexpr std::uint64_t kSide = 64;
  std::set<std::uint64_t> hashes;
  for (std::uint64_t i = 0; i < kSide * kSide; ++i) hashes.insert(mix_hash(i / kSide, i % kSide));
  CHECK(hashes.size() == kSide * kSide);
}

TEST_CASE("maps are equal by content, whatever they started as") {
  const Universe universe{2};
  Value map = sim::constant_map(Value(0));
  for (const int node : {0, 1}) map = sim::assign(map, Value(node), Value(5), Type::node(), universe);
  CHECK((map == sim::constant_map(Value(5))));
  const auto with = [&](int usual, int key, int value) {
    return sim::assign(sim::constant_map(Value(usual)), Value(key), Value(value), Type::node(), universe);
  };
  CHECK((with(3, 0, 4) == with(4, 1, 3)));
}

}  // namespace tlcv::simulated
