#include "obligations/definitions.h"

#include <algorithm>
#include <stdexcept>
#include <unordered_set>

namespace tlcv {
namespace {

/// The largest subterms that do not depend on `bound`, other than formulas and the constants of the theory.
void collect_parameters(Term term, const TermList& bound, std::unordered_set<Term>& seen, TermList& parameters) {
  if (!seen.insert(term).second) return;
  if (term->args.empty()) {
    const bool is_bound = std::find(bound.begin(), bound.end(), term) != bound.end();
    if ((term->op == TermOp::Variable && !is_bound) || has_role(term, SymbolRole::Witness)) parameters.push_back(term);
  } else if (term->sort->kind != SortKind::Bool && !mentions_any(term, bound)) {
    parameters.push_back(term);
  } else {
    for (const Term arg : term->args) collect_parameters(arg, bound, seen, parameters);
  }
}

}  // namespace

const Abstraction* Definitions::find(SymbolRef symbol) const {
  const auto found = by_symbol_.find(symbol);
  if (found == by_symbol_.end()) return nullptr;
  return symbol->role == SymbolRole::Defined || symbol->name.starts_with("filter ") ? found->second : nullptr;
}

Term Definitions::lift(Term term) {
  if (!term->quantified) return term;
  if (const auto found = lifted_.find(term); found != lifted_.end()) return found->second;
  TermList args;
  for (const Term arg : term->args) args.push_back(lift(arg));
  if (term->op != TermOp::Forall) return lifted_[term] = terms_.rebuild(term, args);
  return lifted_[term] = define("all", quantifiers_, TermList(args.begin(), args.end() - 1), args.back(), nullptr,
                                terms_.bool_sort());
}

Term Definitions::filter(Term set, const TermList& element, Term condition) {
  return define("filter", filters_, element, lift(condition), set, set->sort);
}

/// One term that holds several. Its symbol has no meaning, and is in no fact.
Term Definitions::bundle(const TermList& scalars) {
  std::string name = "yields";
  for (const Term scalar : scalars) name += " " + scalar->sort->name;
  return lift(terms_.call(name, scalars, terms_.bool_sort()));
}

Term Definitions::image(Term set, const TermList& element, const TermList& yield, SortRef range) {
  return define("image " + range->name, images_, element, bundle(yield), set, range);
}

Term Definitions::sum(Term set, const TermList& element, Term addend) {
  return define("sum", sums_, element, bundle({addend}), set, terms_.nat_sort());
}

Term Definitions::define(const std::string& name, std::deque<Abstraction>& list, const TermList& bound, Term body,
                         Term set, SortRef range) {
  std::unordered_set<Term> seen;
  TermList arguments;
  collect_parameters(body, bound, seen, arguments);

  Abstraction made;
  std::string signature = set == nullptr ? "" : set->sort->name;
  for (const Term term : joined(arguments, bound)) {
    const std::size_t index = made.parameters.size() + made.bound.size();
    (index < arguments.size() ? made.parameters : made.bound).push_back(terms_.numbered_variable(index, term->sort));
    signature += (index < arguments.size() ? " " : "|") + term->sort->name;
  }
  made.body = terms_.substitute(body, pair_up(joined(arguments, bound), joined(made.parameters, made.bound)));

  const std::string digest = std::to_string(hash_text(signature + std::to_string(made.body->hash)));
  const Term result = set == nullptr ? terms_.call(name + " " + digest, arguments, range, SymbolRole::Defined)
                                     : terms_.call(name + " " + digest, joined({set}, arguments), range);
  made.symbol = result->symbol;
  if (const auto found = by_symbol_.find(made.symbol); found != by_symbol_.end()) {
    const Abstraction* known = found->second;
    if (known->body != made.body || known->bound != made.bound) throw std::logic_error("two formulas have one digest");
  } else {
    by_symbol_[result->symbol] = &list.emplace_back(std::move(made));
  }
  return result;
}

}  // namespace tlcv
