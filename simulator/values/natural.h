#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "logic/expr.h"
#include "simulator/values/value.h"

namespace tlcv::sim {

// A Nat past 64 bits is `kHuge` with parts: how many words of 64 bits it has, then those, the highest first. So the
// order of values is that of numbers, and a small number costs nothing for it.

inline constexpr std::uint64_t kHuge = ~std::uint64_t{0};
/// Repeated squaring must not exhaust the memory.
inline constexpr std::size_t kMaxWords = 256;

inline bool is_huge(const Value& value) { return value.number() == kHuge && value.size() > 0; }

/// `op` is from `Add` to `Modulo`. Empty if the result has more than `kMaxWords`.
std::optional<Value> huge_arithmetic(Op op, const Value& left, const Value& right);

std::string decimal(const Value& number);
/// Empty unless the text is digits, and few enough.
std::optional<Value> from_decimal(std::string_view digits);

}  // namespace tlcv::sim
