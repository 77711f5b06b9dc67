#include "simulator/values/value.h"

#include <algorithm>
#include <memory>
#include <new>

namespace tlcv {

Value::Value(std::uint64_t number, std::span<const Value> parts)
    : Value(build(number, parts.size(), [&](std::size_t i) { return parts[i]; })) {}

Value Value::with(std::size_t index, const Value& part) const {
  return build(number_, size(), [&](std::size_t i) { return i == index ? part : (*this)[i]; });
}

Value::Cell* Value::allocate(std::size_t size) {
  return new (::operator new(sizeof(Cell) + size * sizeof(Value))) Cell;
}

void Value::release(Cell* cell) {
  std::destroy_n(cell->parts(), cell->size);
  ::operator delete(cell);
}

bool Value::same_parts(const Value& left, const Value& right) {
  return left.hash() == right.hash() && std::ranges::equal(left.parts(), right.parts());
}

std::strong_ordering Value::compare_parts(const Value& left, const Value& right) {
  const auto a = left.parts();
  const auto b = right.parts();
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace tlcv
