#pragma once

#include <optional>
#include <set>
#include <unordered_map>
#include <vector>

#include "tactics/instantiate/saturation.h"

namespace tlcv::infer {

/// What is known of a term.
struct Scalar {
  Element value = kOpen;   ///< in `Bounds::model`
  Element actual = value;  ///< in the model of the obligation
  /// The class of terms that it lies `offset` above.
  int group = -1;
  Element offset = 0;
  Term unread = nullptr;  ///< the constant that it is, if that has no value in the model
};

/// What the literals of an implicant entail of how its values compare. The rest is chance, and a lemma that leaned
/// on it would exclude this model and not the next.
class Bounds {
 public:
  explicit Bounds(Saturation& saturation);

  /// A model of just those literals, in which nothing is equal by chance.
  RelevantModel& model() { return model_; }
  /// Of a term whose variables have these values.
  Scalar read(Term term, const std::vector<Scalar>& variables);
  Scalar of(Term relevant);
  /// A function's value at these arguments.
  Scalar apply(SymbolRef symbol, std::span<const Element> arguments);
  static Scalar number(Element value) { return {value, value, 0, value}; }
  /// The largest `d` for which `low + d <= high` is entailed.
  std::optional<Element> gap(const Scalar& low, const Scalar& high) const;
  bool differ(const Scalar& left, const Scalar& right) const;

 private:
  int group_of(Term term);
  Scalar work_out(Term term, const std::vector<Scalar>& variables);
  void close(const std::vector<std::tuple<int, int, Element>>& edges);

  Saturation& saturation_;
  smt::GroundSolver solver_;
  RelevantModel model_;
  std::unordered_map<int, int> groups_;  ///< by the solver's class; 0 is that of the number 0
  std::unordered_map<Term, Scalar> ground_;
  std::size_t closed_ = 0;  ///< how many groups `gaps_` covers
  std::vector<Element> gaps_;
  std::set<std::pair<int, int>> distinct_;
};

}  // namespace tlcv::infer
