#pragma once

#include <deque>
#include <map>
#include <string>

#include "logic/term.h"

namespace tlcv {

/// A formula with names for what it does not bind. Its variables are numbered: the parameters, then the bound ones.
struct Abstraction {
  SymbolRef symbol = nullptr;
  TermList parameters;
  TermList bound;
  Term body = nullptr;  ///< quantifier-free

  /// Of an image or a sum: what the element `bound` gives, for these values of the parameters and then of `bound`.
  TermList yield(Terms& terms, const TermList& values) const {
    return terms.substitute(body->args, pair_up(joined(parameters, bound), values));
  }
};

/// Names quantified formulas, filters, images and sums, so that only quantifier-free terms are left. Those that differ
/// only in the names of their variables and in the terms around them get one symbol, and no others do.
class Definitions {
 public:
  explicit Definitions(Terms& terms) : terms_(terms) {}

  /// Replaces each quantifier by its symbol.
  Term lift(Term term);
  /// The elements of `set` that satisfy `condition`, a formula over the variables `element`.
  Term filter(Term set, const TermList& element, Term condition);

  /// The set, of sort `range`, of the values that the elements of `set` give. `yield` is whether an element gives one,
  /// and then the value.
  Term image(Term set, const TermList& element, const TermList& yield, SortRef range);
  Term sum(Term set, const TermList& element, Term addend);

  /// `symbol(parameters)` means `forall bound. body`.
  const std::deque<Abstraction>& quantifiers() const { return quantifiers_; }
  /// `symbol(S, parameters)` means `{bound in S | body}`.
  const std::deque<Abstraction>& filters() const { return filters_; }
  /// Both have the symbol `symbol(S, parameters)`.
  const std::deque<Abstraction>& images() const { return images_; }
  const std::deque<Abstraction>& sums() const { return sums_; }
  /// Of a quantifier or a filter.
  const Abstraction* find(SymbolRef symbol) const;

 private:
  /// `set` is null for a quantifier.
  Term define(const std::string& name, std::deque<Abstraction>& list, const TermList& bound, Term body, Term set,
              SortRef range);
  Term bundle(const TermList& scalars);

  Terms& terms_;
  std::deque<Abstraction> quantifiers_;
  std::deque<Abstraction> filters_;
  std::deque<Abstraction> images_;
  std::deque<Abstraction> sums_;
  std::map<SymbolRef, const Abstraction*> by_symbol_;
  Substitution lifted_;
};

}  // namespace tlcv
