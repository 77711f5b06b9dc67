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
};

/// Names quantified formulas and set filters, so that only quantifier-free terms are left. Formulas that differ only
/// in the names of their variables and in the terms around them get one symbol, and no others do.
class Definitions {
 public:
  explicit Definitions(Terms& terms) : terms_(terms) {}

  /// Replaces each quantifier by its symbol.
  Term lift(Term term);
  /// The elements of `set` that satisfy `condition`, a formula over the variables `element`.
  Term filter(Term set, const TermList& element, Term condition);

  /// `symbol(parameters)` means `forall bound. body`.
  const std::deque<Abstraction>& quantifiers() const { return quantifiers_; }
  /// `symbol(S, parameters)` means `{bound in S | body}`.
  const std::deque<Abstraction>& filters() const { return filters_; }
  const Abstraction* find(SymbolRef symbol) const;

 private:
  Term define(const TermList& bound, Term body, Term set);

  Terms& terms_;
  std::deque<Abstraction> quantifiers_;
  std::deque<Abstraction> filters_;
  std::map<SymbolRef, const Abstraction*> by_symbol_;
  Substitution lifted_;
};

}  // namespace tlcv
