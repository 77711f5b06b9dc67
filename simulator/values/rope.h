#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "simulator/values/value.h"

namespace tlcv {

/// The parts of a value that has more than `Value::kLongestRow`: those of `left`, then those of `right`. It is a
/// persistent AVL tree with rows for leaves. Its shape depends on how it was made, and its hash does not.
struct Rope {
  /// A change copies one leaf, and touches the memory of each part in it, which in a long value no cache holds. So a
  /// leaf that is changed is cut down to this. Hence a subtree may be a rope where a value would be a row.
  static constexpr std::size_t kShortLeaf = 16;

  /// Null for a row.
  static const Rope* of(const Value& value) {
    return value.cell_ != nullptr && value.cell_->is_rope() ? reinterpret_cast<const Rope*>(value.cell_ + 1) : nullptr;
  }
  static int height_of(const Value& value) { return of(value) == nullptr ? 0 : of(value)->height; }
  /// Values that have the same one share all their parts.
  static const void* identity(const Value& value) { return value.cell_; }

  static Value from_row(std::span<const Value> parts);
  /// Puts the two side by side, whatever their heights.
  static Value node(const Value& left, const Value& right);

  std::span<const Value> parts() const;

  Value left;
  Value right;
  Value first;               ///< part
  std::uint64_t weight = 1;  ///< the base of the polynomial hash, to the power of the size
  int height = 0;
  mutable std::unique_ptr<std::vector<Value>> laid_out = {};  ///< once `parts` has been called
};

// These take logarithmic time. They go by the parts alone, and the numbers of their results are 0.

/// With the parts of `middle` in place of those in [from, to).
Value spliced(const Value& whole, std::size_t from, std::size_t to, const Value& middle);
/// The parts in [from, to), which must exist.
Value stretch(const Value& whole, std::size_t from, std::size_t to);

/// How many parts are equal from the start. What the two share is passed over.
std::size_t common_prefix(const Value& left, const Value& right);

/// The index of the first part that is not `below`, where those that are come first. It leaves out the first `skipped`,
/// which is 0 or 1.
template <typename Below>
std::size_t partition_point(const Value& whole, std::size_t skipped, const Below& below) {
  const Value* node = &whole;
  std::size_t passed = 0;
  while (const Rope* rope = Rope::of(*node)) {
    const Rope* right = Rope::of(rope->right);
    const bool is_right = below(right == nullptr ? rope->right[0] : right->first);
    if (is_right) passed += rope->left.size();
    node = is_right ? &rope->right : &rope->left;
  }
  const std::span<const Value> row = node->parts();
  return passed + (std::partition_point(row.begin() + (passed == 0 ? skipped : 0), row.end(), below) - row.begin());
}

}  // namespace tlcv
