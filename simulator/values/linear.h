#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "logic/expr.h"
#include "simulator/values/value.h"

// A symbolic value stands for one value in each turn of a loop. It is a `Value` in which some numbers are linear in
//
//     turn   the turn, counted from 0
//     old    any earlier turn, 0 <= old < turn
//
// and some sets and maps hold such numbers. One without any is *plain*, and stands for itself. Every operation gives a
// result that is right for all turns at once, or throws `Unclear`.

namespace tlcv::sim {

/// The outcome may differ from one turn to another.
struct Unclear {};

/// The numbers that mark the nodes of a symbolic value. Such a node has parts and is not `kHuge`, so it is no Nat, and
/// no constructor has so high an index.
enum class Mark : std::uint64_t {
  Number = ~std::uint64_t{4},  ///< parts: those of `Linear`
  Set,                         ///< parts: elements and series, which share no element in any turn
  Series,                      ///< parts: `element` and `extra`; the element for each `old` below `turn + extra`
  Map,                         ///< as a plain map, with plain keys
};

inline bool has_mark(const Value& value, Mark mark) {
  return value.size() > 0 && value.number() == static_cast<std::uint64_t>(mark);
}
inline bool is_symbolic_collection(const Value& value) {
  return has_mark(value, Mark::Set) || has_mark(value, Mark::Map);
}
bool is_plain(const Value& value);
/// Outside a series, which has an `old` of its own.
bool mentions_old(const Value& value);

struct Linear {
  std::int64_t base = 0;
  std::int64_t turn = 0;
  std::int64_t old = 0;

  friend Linear operator+(Linear a, Linear b) { return {a.base + b.base, a.turn + b.turn, a.old + b.old}; }
  friend Linear operator-(Linear a, Linear b) { return {a.base - b.base, a.turn - b.turn, a.old - b.old}; }
  friend Linear operator*(Linear a, std::int64_t by) { return {a.base * by, a.turn * by, a.old * by}; }
  friend Linear operator/(Linear a, std::int64_t by) { return {a.base / by, a.turn / by, a.old / by}; }

  bool is_constant() const { return turn == 0 && old == 0; }
  bool steps_by(std::int64_t divisor) const { return turn % divisor == 0 && old % divisor == 0; }
  bool never_negative() const;
  bool always_negative() const { return (Linear{-1} - *this).never_negative(); }
};

/// Both throw `Unclear` for a coefficient that is negative, or so large that a product could overflow.
Linear linear_of(const Value& number);
Value value_of(Linear number);

/// Empty if that depends on the turn, or may.
std::optional<bool> equality_in_all_turns(const Value& left, const Value& right);
bool equal_in_all_turns(const Value& left, const Value& right);
std::strong_ordering order_in_all_turns(const Value& left, const Value& right);

/// `op` is from `Add` to `Modulo`.
Value arithmetic_in_all_turns(Op op, const Value& left, const Value& right);

}  // namespace tlcv::sim
