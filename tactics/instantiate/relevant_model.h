#pragma once

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "encoder/model.h"
#include "obligations/values.h"
#include "tactics/instantiate/by_term.h"
#include "tactics/smt/calculate.h"

namespace tlcv {

/// The facts that led from the goal to a term, by index. Two facts may share a bit.
using Lineage = std::bitset<512>;

/// How far each term lies from the goal: the least cost of an instance that brought it in.
class Depths {
 public:
  int operator[](Term term) const { return std::max(origins_.get(term).depth, 0); }
  const Lineage& lineage(Term term) const { return lineages_[origins_.get(term).lineage]; }
  /// Gives `depth` and `lineage` to the subterms that lay deeper or nowhere.
  void assign(Term term, int depth, const Lineage& lineage = {});

 private:
  struct Origin {
    int depth = -1;  ///< negative until it is assigned
    std::uint32_t lineage = 0;
  };

  void lower(Term term, Origin origin);

  ByTerm<Origin> origins_;
  std::vector<Lineage> lineages_{1};
};

/// The part of a model that matters: the terms on which the truth of some formulas rests, with their values.
class RelevantModel {
 public:
  /// A symbol at some arguments.
  struct Point {
    Term term;
    Element value;
    std::uint32_t first_argument;
  };
  struct Member {
    Term term;
    Element value;
  };

  /// With `values`, it also keeps the `reads`.
  explicit RelevantModel(const Depths& depths, const Values* values = nullptr) : depths_(depths), values_(values) {}

  /// Starts again, with nothing relevant.
  void reset(Model model);
  const Model& model() const { return model_; }
  /// In the whole model.
  Element value(Term term);
  /// Makes the term relevant, with as few of its subterms as account for its value.
  void justify(Term term);
  bool is_relevant(Term term) const { return slots_.get(term).relevant == stamp_; }

  std::span<const Point> points(SymbolRef symbol) const {
    return symbol->id < points_.size() ? std::span(points_[symbol->id]) : std::span<const Point>();
  }
  const Element* arguments(const Point& point) const { return arguments_.data() + point.first_argument; }
  const Point* find(SymbolRef symbol, std::span<const Element> arguments) const {
    const std::span<const Point> list = points(symbol);
    const auto found = point_index_.find(application_key(symbol->id, arguments));
    return found == point_index_.end() || found->second >= list.size() ? nullptr : &list[found->second];
  }
  /// One point for each list of arguments at which some scalar of the function with this `Values::head` is relevant.
  std::span<const Point> reads(SymbolRef head) const {
    return head->id < reads_.size() ? std::span(reads_[head->id]) : std::span<const Point>();
  }
  bool is_read(SymbolRef head, std::span<const Element> arguments) const {
    return read_index_.contains(application_key(head->id, arguments));
  }
  /// The relevant terms that constrain values without being points: comparisons of any sort, and arithmetic.
  const TermList& constraints() const { return constraints_; }
  /// The relevant formulas that are no connectives.
  const TermList& atoms() const { return atoms_; }
  /// The relevant values of a sort, each with its shallowest term.
  std::span<const Member> members(SortRef sort) const {
    return sort->id < members_.size() ? std::span(members_[sort->id]) : std::span<const Member>();
  }
  /// Every relevant application whose value is a position or a number.
  const TermList& quantities() const { return quantities_; }
  /// The relevant witnesses that have no arguments, and differences of such.
  const TermList& constants() const { return constants_; }
  /// The relevant equations between sets or maps.
  const TermList& equations() const { return equations_; }
  /// The relevant equations and inequations between values.
  const TermList& comparisons() const { return comparisons_; }
  const Depths& depths() const { return depths_; }

 private:
  struct Slot {
    std::uint32_t evaluated = 0;
    std::uint32_t relevant = 0;
    Element value = 0;
  };

  Element compute(Term term);
  void record(Term term);

  const Depths& depths_;
  const Values* values_;
  Model model_;
  std::uint32_t stamp_ = 1;
  ByTerm<Slot> slots_;
  std::vector<std::vector<Point>> points_;
  std::vector<Element> arguments_;
  std::vector<Element> operands_;  ///< a stack, for `compute`
  Applications<std::uint32_t> point_index_;
  std::vector<std::vector<Member>> members_;
  std::vector<std::vector<Point>> reads_;
  Applications<bool> read_index_;
  TermList constraints_;
  TermList atoms_;
  TermList quantities_;
  TermList constants_;
  TermList equations_;
  TermList comparisons_;
};

}  // namespace tlcv
