#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "tactics/search/matcher.h"

namespace tlcv::learning {

/// A scalar in a scene: a term and a number to add to it. With no term it is that number.
struct Quantity {
  Term base = nullptr;
  std::int64_t offset = 0;
};

/// What the comparisons that a scene rests on entail. The rest of how its values compare is an accident of the model.
class Bounds {
 public:
  Bounds(Vocabulary& words, Scene& scene, Matcher& matcher);

  /// Empty if the scene says nothing of the term.
  std::optional<Quantity> locate(Term term);
  Element value(const Quantity& quantity);
  /// Where it stands in the order of its sort, in the model.
  std::int64_t place(const Quantity& quantity);
  /// Whether `left <= right + margin` is entailed. Nodes go by their ranks.
  bool is_at_most(const Quantity& left, const Quantity& right, std::int64_t margin);
  bool is_apart(const Quantity& left, const Quantity& right);

 private:
  /// Values go by their terms, since the model makes many equal that need not be.
  using Vertex = std::size_t;

  static Vertex vertex(Term base) { return base == nullptr ? 0 : base->id + 1; }
  std::optional<std::int64_t> gap(Vertex low, Vertex high) const;
  bool is_same(Vertex left, Vertex right) const;
  void add(Term comparison);

  Vocabulary& words_;
  Scene& scene_;
  Matcher& matcher_;
  std::map<Vertex, std::map<Vertex, std::int64_t>> gaps_;  ///< the most that one can exceed the other by
  std::set<std::pair<Vertex, Vertex>> apart_;
};

}  // namespace tlcv::learning
