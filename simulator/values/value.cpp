#include "simulator/values/value.h"

#include <algorithm>
#include <memory>
#include <new>

#include "simulator/values/rope.h"

namespace tlcv {

Value::Value(std::uint64_t number, std::span<const Value> parts)
    : Value(build(number, parts.size(), [&](std::size_t i) { return parts[i]; })) {}

Value Value::with(std::size_t index, const Value& part) const {
  if (cell_->is_rope()) return spliced(*this, index, index + 1, Value(0, std::span(&part, 1))).with_number(number_);
  const Value* row = cell_->parts();
  return build(number_, size(), [&](std::size_t i) { return i == index ? part : row[i]; });
}

Value Value::with_number(std::uint64_t number) const {
  Value result = *this;
  result.number_ = number;
  return result;
}

Value::Cell* Value::allocate(std::size_t bytes) { return new (::operator new(sizeof(Cell) + bytes)) Cell; }

void Value::release(Cell* cell) {
  if (cell->is_rope()) {
    std::destroy_at(reinterpret_cast<Rope*>(cell + 1));
  } else {
    std::destroy_n(cell->parts(), cell->size);
  }
  ::operator delete(cell);
}

bool Value::same_parts(const Value& left, const Value& right) {
  if (left.hash() != right.hash() || left.size() != right.size()) return false;
  return left.cell_->is_rope() ? common_prefix(left, right) == left.size()
                               : std::ranges::equal(left.parts(), right.parts());
}

std::strong_ordering Value::compare_parts(const Value& left, const Value& right) {
  if (Rope::of(left) != nullptr || Rope::of(right) != nullptr) {
    const std::size_t at = common_prefix(left, right);
    return at < left.size() && at < right.size() ? left[at] <=> right[at] : left.size() <=> right.size();
  }
  const auto a = left.parts();
  const auto b = right.parts();
  return std::lexicographical_compare_three_way(a.begin(), a.end(), b.begin(), b.end());
}

void Value::become_rope() { *this = Rope::from_row(parts()).with_number(number_); }

std::span<const Value> Value::parts_of_rope() const { return Rope::of(*this)->parts(); }

const Value& Value::part_of_rope(std::size_t index) const {
  const Value* node = this;
  while (const Rope* rope = Rope::of(*node)) {
    const bool is_left = index < rope->left.size();
    if (!is_left) index -= rope->left.size();
    node = is_left ? &rope->left : &rope->right;
  }
  return node->cell_->parts()[index];
}

}  // namespace tlcv
