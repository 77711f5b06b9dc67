#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

namespace tlcv {

/// Mixes a word into a hash. The result is the same on every platform, so that a seed repeats.
constexpr std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t word) {
  hash = ((hash + 1) * 0x9e3779b97f4a7c15ULL + word) * 0xbf58476d1ce4e5b9ULL;
  return hash ^ (hash >> 29U);
}

struct Rope;

/// An immutable value of any type: a number and a list of parts, ordered by the first and then by the second.
///
///     Bool, Nat              the number; a Nat past 64 bits has the largest number, and its digits as parts
///     Node, type parameter   the number counts from 0, in the type's order
///     tuple                  the parts
///     Option                 `none` is 0; `some(x)` is 1 with the part x
///     enum                   the index of the constructor, with its arguments as parts
///     Set                    the elements as parts, ascending
///     Seq                    the elements as parts, in their order
///     Map                    the value of most keys, then (key, value) for each other key, ascending
///
/// A few parts lie in a row, and more in a `Rope`, so that a changed copy shares most of them.
/// Copies share their parts and count references without locks: keep a value and its copies on one thread.
class Value {
 public:
  static constexpr std::size_t kLongestRow = 64;

  Value() = default;
  explicit Value(std::uint64_t number) : number_(number) {}
  Value(std::uint64_t number, std::span<const Value> parts);
  Value(const Value& other) : number_(other.number_), cell_(other.cell_) {
    if (cell_ != nullptr) ++cell_->references;
  }
  Value(Value&& other) noexcept : number_(other.number_), cell_(std::exchange(other.cell_, nullptr)) {}
  Value& operator=(Value other) noexcept {
    number_ = other.number_;
    std::swap(cell_, other.cell_);
    return *this;
  }
  ~Value() {
    if (cell_ != nullptr && --cell_->references == 0) release(cell_);
  }

  /// Makes a value whose part `i` is `part(i)`, asking for the parts in order.
  template <typename Part>
  static Value build(std::uint64_t number, std::size_t size, Part part) {
    Value result(number);
    if (size == 0) return result;
    Cell* cell = result.cell_ = allocate(size * sizeof(Value));
    for (std::size_t i = 0; i < size; ++i) {
      const Value* added = new (cell->parts() + i) Value(part(i));
      cell->hash = mix_hash(cell->hash, added->hash());
      ++cell->size;
    }
    if (size > kLongestRow) result.become_rope();
    return result;
  }

  std::uint64_t number() const { return number_; }
  std::size_t size() const { return cell_ == nullptr ? 0 : cell_->size & ~kRopeBit; }
  /// For going through them all: a rope has to lay them out first.
  std::span<const Value> parts() const {
    if (cell_ == nullptr) return {};
    return cell_->is_rope() ? parts_of_rope() : std::span<const Value>(cell_->parts(), cell_->size);
  }
  const Value& operator[](std::size_t index) const {
    return cell_->is_rope() ? part_of_rope(index) : cell_->parts()[index];
  }
  std::uint64_t hash() const { return cell_ == nullptr ? number_ : cell_->hash + number_; }

  /// A copy with one part replaced.
  Value with(std::size_t index, const Value& part) const;
  Value with_number(std::uint64_t number) const;

  friend bool operator==(const Value& left, const Value& right) {
    return left.number_ == right.number_ && (left.cell_ == right.cell_ || same_parts(left, right));
  }
  friend std::strong_ordering operator<=>(const Value& left, const Value& right) {
    if (left.number_ != right.number_ || left.cell_ == right.cell_) return left.number_ <=> right.number_;
    return compare_parts(left, right);
  }

 private:
  friend struct Rope;
  static constexpr std::uint32_t kRopeBit = std::uint32_t{1} << 31U;

  /// The parts follow it in memory, or with `kRopeBit` in its size, a `Rope` does.
  struct Cell {
    std::uint32_t references = 1;
    std::uint32_t size = 0;
    std::uint64_t hash = 1;
    bool is_rope() const { return (size & kRopeBit) != 0; }
    Value* parts() { return reinterpret_cast<Value*>(this + 1); }
  };

  static Cell* allocate(std::size_t bytes);
  static void release(Cell* cell);
  static bool same_parts(const Value& left, const Value& right);
  static std::strong_ordering compare_parts(const Value& left, const Value& right);
  void become_rope();
  std::span<const Value> parts_of_rope() const;
  const Value& part_of_rope(std::size_t index) const;

  std::uint64_t number_ = 0;
  Cell* cell_ = nullptr;
};

}  // namespace tlcv

template <>
struct std::hash<tlcv::Value> {
  std::size_t operator()(const tlcv::Value& value) const noexcept { return value.hash(); }
};
