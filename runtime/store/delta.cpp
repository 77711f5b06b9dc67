#include "runtime/store/delta.h"

#include <tsl/robin_map.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>

#include "simulator/values/collections.h"
#include "simulator/values/rope.h"

namespace tlcv::runtime {
namespace {

enum class Piece : std::uint8_t { End, Copy, Edit, New };

/// A subtree of a value's rope, or its one row.
struct Subtree {
  const Value* node;
  std::size_t first;                      ///< the index of its first part in the value
  std::optional<std::size_t> other = {};  ///< that in the other value, if both have it
};
using Frontier = std::vector<Subtree>;

/// The subtrees of a value that are still to be compared with the other's, and those that have been.
class Descent {
 public:
  Descent(const Value& value, int height) : levels_(height + 1) { add({&value, 0}); }

  std::vector<Subtree>& level(int height) { return levels_[height]; }

  void open_unshared(int height) {
    for (const Subtree& each : levels_[height]) {
      const Rope* rope = Rope::of(*each.node);
      if (each.other || rope == nullptr) {
        done_.push_back(each);
      } else {
        add({&rope->left, each.first});
        add({&rope->right, each.first + rope->left.size()});
      }
    }
  }

  Frontier finish() {
    std::ranges::sort(done_, {}, &Subtree::first);
    return std::move(done_);
  }

 private:
  void add(const Subtree& subtree) { levels_[Rope::height_of(*subtree.node)].push_back(subtree); }

  std::vector<std::vector<Subtree>> levels_;  ///< by height
  Frontier done_;
};

struct AddressHash {
  std::size_t operator()(const void* address) const { return mix_hash(0, reinterpret_cast<std::uintptr_t>(address)); }
};

/// Cuts two values into the largest subtrees that they share, and the rows that they do not.
std::pair<Frontier, Frontier> share_out(const Value& from, const Value& to) {
  const int top = std::max(Rope::height_of(from), Rope::height_of(to));
  Descent before(from, top);
  Descent after(to, top);
  tsl::robin_map<const void*, Subtree*, AddressHash> level;
  for (int height = top; height >= 0; --height) {
    level.clear();
    for (Subtree& each : before.level(height)) level.emplace(Rope::identity(*each.node), &each);
    for (Subtree& each : after.level(height)) {
      const auto twin = level.find(Rope::identity(*each.node));
      if (twin == level.end()) continue;
      each.other = twin->second->first;
      twin->second->other = each.first;
    }
    before.open_unshared(height);
    after.open_unshared(height);
  }
  return {before.finish(), after.finish()};
}

struct Part {
  const Value* value;
  std::size_t index;
};

/// Those that lie in no shared subtree.
std::vector<Part> unshared_parts(const Frontier& frontier) {
  std::vector<Part> parts;
  for (const Subtree& each : frontier) {
    for (std::size_t i = 0; !each.other && i < each.node->size(); ++i)
      parts.push_back({&(*each.node)[i], each.first + i});
  }
  return parts;
}

void put_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7U) bytes += static_cast<char>(number | 0x80U);
  bytes += static_cast<char>(number);
}

void put_literal(std::string& bytes, const Value& value);

void put_parts(std::string& bytes, const Value& value) {
  if (const Rope* rope = Rope::of(value)) {
    put_parts(bytes, rope->left);
    put_parts(bytes, rope->right);
  } else {
    for (const Value& part : value.parts()) put_literal(bytes, part);
  }
}

void put_literal(std::string& bytes, const Value& value) {
  put_number(bytes, value.number());
  put_number(bytes, value.size());
  put_parts(bytes, value);
}

/// Takes the length of the parts' literals from `room`, but stops once that is below 0.
void weigh_parts(const Value& value, std::int64_t& room) {
  const auto length = [](std::uint64_t number) {
    return static_cast<std::int64_t>(std::bit_width(number | 1U) + 6) / 7;
  };
  if (room < 0) return;
  if (const Rope* rope = Rope::of(value)) {
    weigh_parts(rope->left, room);
    return weigh_parts(rope->right, room);
  }
  for (const Value& part : value.parts()) {
    room -= length(part.number()) + length(part.size());
    if (part.size() > 0) weigh_parts(part, room);
  }
}

/// Writes the pieces of one delta, and joins neighbours of the same kind.
class PieceWriter {
 public:
  explicit PieceWriter(std::string& bytes) : bytes_(bytes) {}

  void copy(std::size_t first, std::size_t count) {
    if (copied_ == 0 || first != first_ + copied_) {
      flush();
      first_ = first;
    }
    copied_ += count;
  }

  void add(const Value& part) {
    if (added_.empty()) flush();
    added_.push_back(&part);
  }

  void edit(std::size_t index, const Value& from, const Value& to) {
    flush();
    put(Piece::Edit, index);
    append_delta(bytes_, from, to);
  }

  void end() {
    flush();
    bytes_ += static_cast<char>(Piece::End);
  }

 private:
  void put(Piece piece, std::size_t number) {
    bytes_ += static_cast<char>(piece);
    put_number(bytes_, number);
  }

  void flush() {
    if (copied_ > 0) {
      put(Piece::Copy, first_);
      put_number(bytes_, std::exchange(copied_, 0));
    }
    if (!added_.empty()) put(Piece::New, added_.size());
    for (const Value* part : std::exchange(added_, {})) put_literal(bytes_, *part);
  }

  std::string& bytes_;
  std::size_t first_ = 0;
  std::size_t copied_ = 0;
  std::vector<const Value*> added_;
};

/// Which part of `from` a new part of `to` is likely to be made from: as an entry of a map, one with its key, or as a
/// field, the one in its place. A wrong guess only makes the delta longer.
class Origins {
 public:
  Origins(const Value& from, const Value& to, const Frontier& before, const Frontier& after)
      : from_(from), same_size_(from.size() == to.size()) {
    const std::vector<Part> old_parts = unshared_parts(before);
    const std::vector<Part> new_parts = unshared_parts(after);
    // Most are copies that stay in their order. They need no table, and no look at their memory.
    auto next = old_parts.begin();
    for (const Part& part : new_parts) {
      const auto reach = next + std::min<std::ptrdiff_t>(kLookAhead, old_parts.end() - next);
      const auto equal = std::find_if(next, reach, [&](const Part& old) {
        return Rope::identity(*old.value) == Rope::identity(*part.value) && old.value->number() == part.value->number();
      });
      in_order_.push_back(equal == reach ? std::nullopt : std::optional(equal->index));
      if (equal != reach) set_aside(std::exchange(next, equal + 1), equal);
    }
    set_aside(next, old_parts.end());
  }

  /// Call it for each part in no shared subtree, in order.
  std::optional<std::size_t> of_equal(const Value& part) {
    const std::optional<std::size_t> index = in_order_[asked_++];
    return index ? index : find(aside_, part);
  }

  std::optional<std::size_t> of_changed(const Value& part, std::size_t index) const {
    if (part.size() == 0) return std::nullopt;
    if (const auto entry = part.size() == 2 ? find(aside_by_key_, part[0]) : std::nullopt) return entry;
    // Comparing with a far longer part would cost more than writing this one out.
    if (index >= from_.size() || from_[index].size() == 0 || from_[index].size() > 2 * part.size() + Value::kLongestRow)
      return std::nullopt;
    return same_size_ ? std::optional(index) : find(aside_, from_[index]);
  }

 private:
  static constexpr std::ptrdiff_t kLookAhead = 8;

  static std::optional<std::size_t> find(const std::unordered_map<Value, std::size_t>& table, const Value& key) {
    const auto found = table.find(key);
    return found == table.end() ? std::nullopt : std::optional(found->second);
  }

  void set_aside(std::vector<Part>::const_iterator part, std::vector<Part>::const_iterator end) {
    for (; part != end; ++part) {
      aside_.emplace(*part->value, part->index);
      if (part->value->size() == 2) aside_by_key_.emplace((*part->value)[0], part->index);
    }
  }

  const Value& from_;
  bool same_size_;
  std::vector<std::optional<std::size_t>> in_order_;
  std::size_t asked_ = 0;
  std::unordered_map<Value, std::size_t> aside_;  ///< the parts of `from` that have gone or moved
  std::unordered_map<Value, std::size_t> aside_by_key_;
};

std::uint64_t take_number(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
  throw BadDelta("a number does not end");
}

std::size_t take_below(std::string_view& bytes, std::size_t bound) {
  const std::uint64_t number = take_number(bytes);
  if (number >= bound) throw BadDelta("a number is too large");
  return number;
}

Value take_literals(std::string_view& bytes, std::uint64_t number) {
  return Value::build(number, take_below(bytes, bytes.size()),
                      [&](std::size_t /*index*/) { return take_literals(bytes, take_number(bytes)); });
}

Value take_piece(std::string_view& bytes, Piece piece, const Value& from) {
  if (piece == Piece::New) return take_literals(bytes, 0);
  const std::size_t first = take_below(bytes, from.size());
  if (piece == Piece::Edit) return sim::wrap(0, apply_delta(bytes, from[first]));
  return stretch(from, first, first + take_below(bytes, from.size() - first + 1));
}

}  // namespace

void append_delta(std::string& bytes, const Value& from, const Value& to) {
  const auto [before, after] = share_out(from, to);
  Origins origins(from, to, before, after);
  put_number(bytes, to.number());
  PieceWriter pieces(bytes);
  for (const Subtree& each : after) {
    if (each.other) {
      pieces.copy(*each.other, each.node->size());
      continue;
    }
    for (std::size_t i = 0; i < each.node->size(); ++i) {
      const Value& part = (*each.node)[i];
      if (const std::optional<std::size_t> equal = origins.of_equal(part)) {
        pieces.copy(*equal, 1);
      } else if (const std::optional<std::size_t> like = origins.of_changed(part, each.first + i)) {
        pieces.edit(*like, from[*like], part);
      } else {
        pieces.add(part);
      }
    }
  }
  pieces.end();
}

bool parts_fit_in(const Value& value, std::size_t bytes) {
  auto room = static_cast<std::int64_t>(bytes);
  weigh_parts(value, room);
  return room >= 0;
}

Value apply_delta(std::string_view& bytes, const Value& from) {
  const std::uint64_t number = take_number(bytes);
  Value parts;
  while (true) {
    const auto piece = static_cast<Piece>(take_below(bytes, static_cast<std::size_t>(Piece::New) + 1));
    if (piece == Piece::End) return parts.with_number(number);
    parts = sim::concatenated(parts, take_piece(bytes, piece, from));
  }
}

std::vector<Value> changed_parts(const Value& from, const Value& to) {
  const auto [before, after] = share_out(from, to);
  std::vector<Value> parts;
  for (const Frontier* frontier : {&before, &after}) {
    for (const Part& part : unshared_parts(*frontier)) parts.push_back(*part.value);
  }
  return parts;
}

}  // namespace tlcv::runtime
