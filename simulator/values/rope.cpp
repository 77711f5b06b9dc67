#include "simulator/values/rope.h"

#include <new>

namespace tlcv {
namespace {

constexpr std::uint64_t kHashBase = 0xd1342543de82ef95ULL;

/// The parts' hashes as the digits of a number, so that the hash of a rope follows from those of its halves.
struct Polynomial {
  explicit Polynomial(const Value& value) {
    if (const Rope* rope = Rope::of(value)) {
      hash = value.hash() - value.number();
      weight = rope->weight;
      return;
    }
    for (const Value& part : value.parts()) {
      hash = hash * kHashBase + mix_hash(0, part.hash());
      weight *= kHashBase;
    }
  }

  std::uint64_t hash = 0;
  std::uint64_t weight = 1;
};

Value spliced_rows(std::span<const Value> whole, std::size_t from, std::size_t to, std::span<const Value> middle) {
  const std::size_t end = from + middle.size();
  return Value::build(0, end + whole.size() - to, [&](std::size_t i) {
    return i < from ? whole[i] : i < end ? middle[i - from] : whole[i - end + to];
  });
}

/// As `Rope::node`, with the rotation that mends a difference of two in height.
Value rotated(const Value& left, const Value& right) {
  const int lean = Rope::height_of(right) - Rope::height_of(left);
  if (lean > 1) {
    const Rope& high = *Rope::of(right);
    if (Rope::height_of(high.left) <= Rope::height_of(high.right))
      return Rope::node(Rope::node(left, high.left), high.right);
    const Rope& inner = *Rope::of(high.left);
    return Rope::node(Rope::node(left, inner.left), Rope::node(inner.right, high.right));
  }
  if (lean < -1) {
    const Rope& high = *Rope::of(left);
    if (Rope::height_of(high.right) <= Rope::height_of(high.left))
      return Rope::node(high.left, Rope::node(high.right, right));
    const Rope& inner = *Rope::of(high.right);
    return Rope::node(Rope::node(high.left, inner.left), Rope::node(inner.right, right));
  }
  return Rope::node(left, right);
}

Value balanced(const Value& left, const Value& right) {
  if (left.size() == 0) return right.with_number(0);
  if (right.size() == 0) return left.with_number(0);
  const int lean = Rope::height_of(right) - Rope::height_of(left);
  if (lean > 1) return rotated(balanced(left, Rope::of(right)->left), Rope::of(right)->right);
  if (lean < -1) return rotated(Rope::of(left)->left, balanced(Rope::of(left)->right, right));
  return Rope::node(left, right);
}

/// The parts in [from, to).
Value subtree(const Value& whole, std::size_t from, std::size_t to) {
  if (to - from == whole.size()) return whole.with_number(0);
  const Rope* rope = Rope::of(whole);
  if (rope == nullptr) return {0, whole.parts().subspan(from, to - from)};
  const std::size_t cut = rope->left.size();
  if (to <= cut) return subtree(rope->left, from, to);
  if (from >= cut) return subtree(rope->right, from - cut, to - cut);
  return balanced(subtree(rope->left, from, cut), subtree(rope->right, 0, to - cut));
}

Value tree_of(std::span<const Value> parts, std::size_t longest_leaf) {
  if (parts.size() <= longest_leaf) return {0, parts};
  const std::size_t half = parts.size() / 2;
  return Rope::node(tree_of(parts.first(half), longest_leaf), tree_of(parts.subspan(half), longest_leaf));
}

Value spliced_tree(const Value& whole, std::size_t from, std::size_t to, std::span<const Value> middle) {
  const Rope* rope = Rope::of(whole);
  if (rope == nullptr) {
    Value leaf = spliced_rows(whole.parts(), from, to, middle);
    return leaf.size() <= Rope::kShortLeaf ? std::move(leaf) : tree_of(leaf.parts(), Rope::kShortLeaf);
  }
  const std::size_t cut = rope->left.size();
  if (to <= cut) return balanced(spliced_tree(rope->left, from, to, middle), rope->right);
  if (from >= cut) return balanced(rope->left, spliced_tree(rope->right, from - cut, to - cut, middle));
  return balanced(spliced_tree(rope->left, from, cut, middle), subtree(rope->right, to - cut, rope->right.size()));
}

/// Equal values have equal hashes only if a short one is always a row.
Value normalised(Value tree) {
  return Rope::of(tree) != nullptr && tree.size() <= Value::kLongestRow ? Value(0, tree.parts()) : std::move(tree);
}

void lay_out(const Value& value, std::vector<Value>& parts) {
  if (const Rope* rope = Rope::of(value)) {
    lay_out(rope->left, parts);
    lay_out(rope->right, parts);
  } else {
    parts.insert(parts.end(), value.parts().begin(), value.parts().end());
  }
}

/// The parts of a value from some point on.
class Remainder {
 public:
  explicit Remainder(const Value& value) : node_(value.size() == 0 ? nullptr : &value) {}

  /// The first of the subtrees that they lie in. Null at the end.
  const Value* node() const { return node_; }
  bool is_at_start_of_node() const { return passed_ == 0; }
  /// The node must be a row.
  std::span<const Value> row() const { return node_->parts().subspan(passed_); }

  /// The node must be a rope.
  void descend() {
    later_.push_back(&Rope::of(*node_)->right);
    node_ = &Rope::of(*node_)->left;
  }

  /// No further than to the end of the node.
  void pass(std::size_t count) {
    passed_ += count;
    if (passed_ < node_->size()) return;
    passed_ = 0;
    node_ = later_.empty() ? nullptr : later_.back();
    if (node_ != nullptr) later_.pop_back();
  }

 private:
  const Value* node_;
  std::size_t passed_ = 0;
  std::vector<const Value*> later_;
};

}  // namespace

Value Rope::from_row(std::span<const Value> parts) { return tree_of(parts, Value::kLongestRow); }

Value Rope::node(const Value& left, const Value& right) {
  const std::size_t size = left.size() + right.size();
  if (size <= kShortLeaf) return spliced_rows(left.parts(), left.size(), left.size(), right.parts());
  const Polynomial high(left);
  const Polynomial low(right);
  Value result;
  Value::Cell* cell = result.cell_ = Value::allocate(sizeof(Rope));
  new (cell + 1) Rope{left, right, of(left) == nullptr ? left[0] : of(left)->first, high.weight * low.weight,
                      1 + std::max(height_of(left), height_of(right))};
  cell->size = static_cast<std::uint32_t>(size) | Value::kRopeBit;
  cell->hash = high.hash * low.weight + low.hash;
  return result;
}

std::span<const Value> Rope::parts() const {
  if (!laid_out) {
    laid_out = std::make_unique<std::vector<Value>>();
    laid_out->reserve(left.size() + right.size());
    lay_out(left, *laid_out);
    lay_out(right, *laid_out);
  }
  return *laid_out;
}

Value spliced(const Value& whole, std::size_t from, std::size_t to, const Value& middle) {
  if (from == to && middle.size() == 0) return whole.with_number(0);
  if (Rope::of(middle) != nullptr)
    return balanced(balanced(subtree(whole, 0, from), middle), subtree(whole, to, whole.size()));
  if (Rope::of(whole) == nullptr) return spliced_rows(whole.parts(), from, to, middle.parts());
  return normalised(spliced_tree(whole, from, to, middle.parts()));
}

Value stretch(const Value& whole, std::size_t from, std::size_t to) { return normalised(subtree(whole, from, to)); }

std::size_t common_prefix(const Value& left, const Value& right) {
  Remainder a(left);
  Remainder b(right);
  std::size_t count = 0;
  while (a.node() != nullptr && b.node() != nullptr) {
    std::size_t equal = a.node()->size();
    if (Rope::identity(*a.node()) != Rope::identity(*b.node()) || !a.is_at_start_of_node() ||
        !b.is_at_start_of_node()) {
      // A rope is higher than any row.
      if (Remainder& higher = Rope::height_of(*a.node()) >= Rope::height_of(*b.node()) ? a : b;
          Rope::of(*higher.node()) != nullptr) {
        higher.descend();
        continue;
      }
      const std::span<const Value> x = a.row();
      const std::span<const Value> y = b.row();
      equal = std::mismatch(x.begin(), x.end(), y.begin(), y.end()).first - x.begin();
      if (equal < std::min(x.size(), y.size())) return count + equal;
    }
    a.pass(equal);
    b.pass(equal);
    count += equal;
  }
  return count;
}

}  // namespace tlcv
