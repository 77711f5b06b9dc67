#pragma once

#include <set>
#include <string>
#include <vector>

#include "logic/term.h"
#include "logic/type.h"

namespace tlcv {

/// The constructors of an enum or an option, in their order.
std::vector<Constructor> alternatives(const Type& type);

/// Values as lists of scalar terms.
///
/// A tuple is its parts in a row. An enum of n constructors is n - 1 flags, of which the first k are set for the k-th
/// constructor, and then the arguments of every constructor. A collection is one term of a sort of its own. In a
/// well-formed value the arguments of the other constructors are blank, so equal values are equal scalar by scalar.
class Values {
 public:
  explicit Values(Terms& terms) : terms_(terms) {}

  SortRef node_sort() { return terms_.opaque_sort("Node"); }
  std::vector<SortRef> layout(const Type& type);
  /// The types of sets, maps and sequences that have been laid out so far.
  const std::vector<Type>& collections() const { return collections_; }

  TermList variables(const Type& type);
  /// A function with results of this type: one symbol for each scalar.
  TermList call(const std::string& name, const TermList& args, const Type& type, SymbolRole role = SymbolRole::Plain);
  /// The symbol for the first scalar of the function that `symbol` gives a scalar of. Any other symbol is its own.
  SymbolRef head(SymbolRef symbol) const {
    return symbol->id < heads_.size() && heads_[symbol->id] != nullptr ? heads_[symbol->id] : symbol;
  }
  /// What stands for the arguments of a constructor that a value was not made with.
  TermList blank(const Type& type);
  Term well_formed(const Type& type, const TermList& value);

  /// Cuts a row of values of these types apart.
  std::vector<TermList> split(const std::vector<Type>& types, const TermList& row);
  TermList construct(const Type& type, std::size_t constructor, const TermList& arguments);
  Term is(const Type& type, const TermList& value, std::size_t constructor);
  /// The arguments of a constructor, in a row.
  TermList arguments(const Type& type, const TermList& value, std::size_t constructor);
  Term less(const Type& type, const TermList& left, const TermList& right);
  /// The order of two sequences.
  Term precedes(Term left, Term right) {
    return terms_.call("precedes " + left->sort->name, {left, right}, terms_.bool_sort());
  }
  Term rank(Term node) { return terms_.call("rank", {node}, terms_.nat_sort()); }

 private:
  Terms& terms_;
  std::vector<Type> collections_;
  std::vector<SymbolRef> heads_;
  std::set<SortRef> sequence_sorts_;
};

}  // namespace tlcv
