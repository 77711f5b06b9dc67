#include "simulator/values/linear.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "simulator/values/natural.h"

namespace tlcv::sim {
namespace {

constexpr std::uint64_t kMaxCoefficient = std::uint64_t{1} << 30U;

bool either_is_number(const Value& left, const Value& right) {
  return has_mark(left, Mark::Number) || has_mark(right, Mark::Number);
}

bool is_never_zero(Linear number) {
  if (number.always_negative() || (Linear{} - number).always_negative()) return true;
  return !number.is_constant() && number.base % std::gcd(number.turn, number.old) != 0;
}

}  // namespace

bool is_plain(const Value& value) {
  return value.size() == 0 || is_huge(value) ||
         (value.number() < static_cast<std::uint64_t>(Mark::Number) && std::ranges::all_of(value.parts(), is_plain));
}

bool mentions_old(const Value& value) {
  if (has_mark(value, Mark::Number)) return linear_of(value).old != 0;
  return !has_mark(value, Mark::Series) && std::ranges::any_of(value.parts(), mentions_old);
}

/// The pairs (turn, old) are (1, 0) plus any number of (1, 0) and of (1, 1). Without `old`, turn 0 counts too.
bool Linear::never_negative() const { return base + (old == 0 ? 0 : turn) >= 0 && turn >= 0 && turn + old >= 0; }

Linear linear_of(const Value& number) {
  const auto coefficient = [](const Value& part) {
    if (part.number() > kMaxCoefficient) throw Unclear();
    return static_cast<std::int64_t>(part.number());
  };
  if (!has_mark(number, Mark::Number)) return {coefficient(number)};
  return {coefficient(number[0]), coefficient(number[1]), coefficient(number[2])};
}

Value value_of(Linear number) {
  const auto coefficient = [](std::int64_t part) {
    if (part < 0 || std::cmp_greater(part, kMaxCoefficient)) throw Unclear();
    return Value(part);
  };
  if (number.is_constant()) return coefficient(number.base);
  return {static_cast<std::uint64_t>(Mark::Number),
          std::array{coefficient(number.base), coefficient(number.turn), coefficient(number.old)}};
}

std::optional<bool> equality_in_all_turns(const Value& left, const Value& right) {
  if (left == right) return true;
  if (is_plain(left) && is_plain(right)) return false;
  if (is_symbolic_collection(left) || is_symbolic_collection(right)) return std::nullopt;
  if (either_is_number(left, right)) {
    return is_never_zero(linear_of(left) - linear_of(right)) ? std::optional(false) : std::nullopt;
  }
  if (left.number() != right.number() || left.size() != right.size()) return false;
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (!equality_in_all_turns(left[i], right[i]).value_or(true)) return false;
  }
  return std::nullopt;
}

bool equal_in_all_turns(const Value& left, const Value& right) {
  if (const std::optional<bool> equal = equality_in_all_turns(left, right)) return *equal;
  throw Unclear();
}

std::strong_ordering order_in_all_turns(const Value& left, const Value& right) {
  if (left == right || (is_plain(left) && is_plain(right))) return left <=> right;
  if (is_symbolic_collection(left) || is_symbolic_collection(right)) throw Unclear();
  if (either_is_number(left, right)) {
    if ((linear_of(left) - linear_of(right)).always_negative()) return std::strong_ordering::less;
    if ((linear_of(right) - linear_of(left)).always_negative()) return std::strong_ordering::greater;
    throw Unclear();
  }
  if (left.number() != right.number()) return left.number() <=> right.number();
  const auto a = left.parts();
  const auto b = right.parts();
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end(), order_in_all_turns);
}

Value arithmetic_in_all_turns(Op op, const Value& left, const Value& right) {
  const Linear a = linear_of(left);
  const Linear b = linear_of(right);
  if (op == Op::Add) return value_of(a + b);
  if (op == Op::Subtract) return (b - a).never_negative() ? Value() : value_of(a - b);
  if (op == Op::Multiply && a.is_constant()) return value_of(b * a.base);
  if (op == Op::Multiply && b.is_constant()) return value_of(a * b.base);
  if (!b.is_constant() || b.base == 0 || !a.steps_by(b.base)) throw Unclear();
  return op == Op::Divide ? value_of(a / b.base) : value_of({a.base % b.base});
}

}  // namespace tlcv::sim
