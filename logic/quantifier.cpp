// Puts universal quantifiers in the shape that instantiation needs. Every step is an equivalence.
#include <algorithm>
#include <optional>
#include <utility>

#include "logic/term.h"

namespace tlcv {
namespace {

/// How many times one quantifier is spread over a conjunction inside a disjunction; each copies the rest.
constexpr int kMaxSplits = 4;

/// A variable and its value, from a literal `variable != value`.
std::optional<std::pair<Term, Term>> fixed_variable(Terms& terms, const TermList& variables, const TermList& literals) {
  const auto bound = [&](Term term) { return std::find(variables.begin(), variables.end(), term) != variables.end(); };
  for (const Term literal : literals) {
    if (bound(literal)) return std::pair{literal, terms.truth(false)};
    if (literal->op != TermOp::Not) continue;
    const Term atom = literal->args[0];
    if (bound(atom)) return std::pair{atom, terms.truth(true)};
    if (atom->op != TermOp::Equal) continue;
    for (const int side : {1, 0}) {
      const Term variable = atom->args[side];
      const Term value = atom->args[1 - side];
      if (bound(variable) && !mentions(value, variable)) return std::pair{variable, value};
    }
  }
  return std::nullopt;
}

/// Whether a clause made with `part` would get a quantifier or an event to match on.
bool offers_guard(Term part, const TermList& variables) {
  const TermList literals = disjuncts(part);
  return std::any_of(literals.begin(), literals.end(), [&](Term literal) {
    if (!mentions_any(literal, variables)) return false;
    if (literal->op == TermOp::Forall) return true;
    if (literal->op != TermOp::Not || literal->args[0]->op != TermOp::Equal) return false;
    return has_role(literal->args[0]->args[1], SymbolRole::Tag);
  });
}

}  // namespace

Term Terms::open(Term quantifier, TermList& variables) {
  Substitution renaming;
  for (std::size_t i = 0; i + 1 < quantifier->args.size(); ++i) {
    variables.push_back(fresh_variable(quantifier->args[i]->sort));
    renaming.emplace(quantifier->args[i], variables.back());
  }
  return substitute(quantifier->args.back(), std::move(renaming));
}

Term Terms::forall(TermList variables, Term body) { return quantify(std::move(variables), body, kMaxSplits); }

Term Terms::quantify(TermList variables, Term body, int splits) {
  std::erase_if(variables, [&](Term variable) { return !mentions(body, variable); });
  if (variables.empty()) return body;
  TermList literals = disjuncts(body);
  if (const auto fixed = fixed_variable(*this, variables, literals)) {
    return quantify(std::move(variables), substitute(body, {*fixed}), splits);
  }
  for (Term& literal : literals) {
    if (literal->op != TermOp::Forall || !mentions_any(literal, variables)) continue;
    literal = open(literal, variables);
    return quantify(std::move(variables), any(literals), splits);
  }
  const bool alone = literals.size() == 1;
  for (Term& literal : literals) {
    if (literal->op != TermOp::And) continue;
    const TermList parts = literal->args;
    const auto guards = [&](Term part) { return offers_guard(part, variables); };
    if (!alone && (splits == 0 || std::none_of(parts.begin(), parts.end(), guards))) continue;
    TermList clauses;
    for (const Term part : parts) {
      literal = part;
      clauses.push_back(quantify(variables, any(literals), alone ? splits : splits / 2));
    }
    return all(clauses);
  }
  return quantify_parts(variables, literals);
}

/// Gives each group of literals that share variables a quantifier of its own.
Term Terms::quantify_parts(const TermList& variables, const TermList& literals) {
  TermList result;
  std::vector<bool> taken(literals.size());
  for (std::size_t first = 0; first < literals.size(); ++first) {
    if (taken[first]) continue;
    std::vector<bool> grouped(literals.size());
    grouped[first] = true;
    TermList used;
    Term body = nullptr;
    for (bool grew = true; grew;) {
      TermList group;
      for (std::size_t i = 0; i < literals.size(); ++i) {
        if (grouped[i]) group.push_back(literals[i]);
      }
      body = any(group);
      used = variables;
      std::erase_if(used, [&](Term variable) { return !mentions(body, variable); });
      grew = false;
      for (std::size_t i = 0; i < literals.size(); ++i) {
        if (grouped[i] || !mentions_any(literals[i], used)) continue;
        grew = true;
        grouped[i] = taken[i] = true;
      }
    }
    result.push_back(used.empty() ? body : intern({TermOp::Forall, bool_sort(), joined(used, {body})}));
  }
  return any(result);
}

}  // namespace tlcv
