#include "logic/term.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace tlcv {
namespace {

constexpr std::uint64_t kFoldLimit = std::uint64_t{1} << 31U;

std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
  return hash ^ (hash >> 29U);
}

bool created_before(Term left, Term right) { return left->id < right->id; }
bool is_small_literal(Term term) { return term->op == TermOp::Literal && term->number < kFoldLimit; }

void require_sort(Term term, SortRef sort) {
  if (term->sort != sort) throw std::invalid_argument("expected a " + sort->name + ": " + to_string(term));
}

TermList free_variables(const TermNode& node) {
  TermList result;
  for (const Term arg : node.args) result.insert(result.end(), arg->free.begin(), arg->free.end());
  std::sort(result.begin(), result.end(), created_before);
  result.erase(std::unique(result.begin(), result.end()), result.end());
  if (node.op == TermOp::Forall) {
    const auto bound_end = node.args.end() - 1;
    std::erase_if(result,
                  [&](Term variable) { return std::find(node.args.begin(), bound_end, variable) != bound_end; });
  }
  return result;
}

}  // namespace

bool mentions(Term term, Term variable) {
  return std::binary_search(term->free.begin(), term->free.end(), variable, created_before);
}

bool mentions_any(Term term, const TermList& variables) {
  return std::any_of(variables.begin(), variables.end(), [&](Term variable) { return mentions(term, variable); });
}

TermList joined(TermList first, const TermList& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Substitution pair_up(const TermList& from, const TermList& to) {
  if (from.size() != to.size()) throw std::invalid_argument("wrong number of terms");
  Substitution result;
  for (std::size_t i = 0; i < from.size(); ++i) {
    require_sort(to[i], from[i]->sort);
    result.emplace(from[i], to[i]);
  }
  return result;
}

TermList disjuncts(Term term) { return term->op == TermOp::Or ? term->args : TermList{term}; }

std::uint64_t hash_text(const std::string& text) {
  std::uint64_t hash = text.size();
  for (const char letter : text) hash = mix_hash(hash, static_cast<unsigned char>(letter));
  return hash;
}

std::string to_string(Term term) {
  static constexpr std::array kNames{"", "", "", "not", "and", "or", "=", "<", "ite", "+", "-", "*", "/", "forall"};
  if (term->op == TermOp::Variable) return "?" + std::to_string(term->number);
  if (term->op == TermOp::Literal) {
    if (term->sort->kind == SortKind::Nat) return std::to_string(term->number);
    return is_true(term) ? "true" : "false";
  }
  std::string text = term->op == TermOp::Apply ? term->symbol->name : kNames.at(static_cast<std::size_t>(term->op));
  if (term->args.empty()) return text;
  for (const Term arg : term->args) text += " " + to_string(arg);
  if (term->number != 0) text += " " + std::to_string(term->number);
  return "(" + text + ")";
}

Terms::Terms() {
  sorts_.push_back({SortKind::Bool, "Bool", 0});
  sorts_.push_back({SortKind::Nat, "Nat", 1});
  sorts_.push_back({SortKind::Position, "Position", 2});
}

SortRef Terms::opaque_sort(const std::string& name) {
  SortRef& sort = sort_names_[name];
  if (sort == nullptr) sort = &sorts_.emplace_back(Sort{SortKind::Opaque, name, sorts_.size()});
  return sort;
}

SymbolRef Terms::symbol(const std::string& name, std::vector<SortRef> domain, SortRef range, SymbolRole role) {
  SymbolRef& found = symbol_names_[name];
  if (found == nullptr)
    return found = &symbols_.emplace_back(Symbol{name, std::move(domain), range, role, symbols_.size()});
  if (found->domain != domain || found->range != range || found->role != role) {
    throw std::invalid_argument("two symbols are called " + name);
  }
  return found;
}

SymbolRef Terms::find_symbol(const std::string& name) const {
  const auto found = symbol_names_.find(name);
  return found == symbol_names_.end() ? nullptr : found->second;
}

Term Terms::intern(TermNode node) {
  node.hash = mix_hash(static_cast<std::uint64_t>(node.op) + 1, node.number);
  node.hash = mix_hash(node.hash, hash_text(node.symbol != nullptr ? node.symbol->name : node.sort->name));
  for (const Term arg : node.args) node.hash = mix_hash(node.hash, arg->hash);
  if (const auto known = table_.find(&node); known != table_.end()) return *known;
  node.id = nodes_.size();
  node.free = free_variables(node);
  node.quantified = node.op == TermOp::Forall ||
                    std::any_of(node.args.begin(), node.args.end(), [](Term arg) { return arg->quantified; });
  TermNode& stored = nodes_.emplace_back(std::move(node));
  if (stored.op == TermOp::Variable) stored.free = {&stored};
  table_.insert(&stored);
  return &stored;
}

Term Terms::truth(bool value) { return intern({TermOp::Literal, bool_sort(), {}, nullptr, value ? 1U : 0U}); }
Term Terms::number(std::uint64_t value) { return intern({TermOp::Literal, nat_sort(), {}, nullptr, value}); }
Term Terms::fresh_variable(SortRef sort) { return intern({TermOp::Variable, sort, {}, nullptr, next_variable_++}); }
Term Terms::numbered_variable(std::size_t index, SortRef sort) {
  return intern({TermOp::Variable, sort, {}, nullptr, index});
}

Term Terms::apply(SymbolRef symbol, TermList args) {
  if (args.size() != symbol->domain.size()) throw std::invalid_argument("wrong number of arguments: " + symbol->name);
  for (std::size_t i = 0; i < args.size(); ++i) require_sort(args[i], symbol->domain[i]);
  return intern({TermOp::Apply, symbol->range, std::move(args), symbol});
}

Term Terms::call(const std::string& name, TermList args, SortRef range, SymbolRole role) {
  std::vector<SortRef> domain;
  for (const Term arg : args) domain.push_back(arg->sort);
  return apply(symbol(name, std::move(domain), range, role), std::move(args));
}

Term Terms::start() { return call("start", {}, position_sort(), SymbolRole::Start); }
Term Terms::successor(Term position) { return call("next", {position}, position_sort(), SymbolRole::Successor); }

Term Terms::negate(Term formula) {
  require_sort(formula, bool_sort());
  if (formula->op == TermOp::Literal) return truth(is_false(formula));
  if (formula->op == TermOp::Not) return formula->args[0];
  if (formula->op != TermOp::And && formula->op != TermOp::Or) return intern({TermOp::Not, bool_sort(), {formula}});
  if (const auto found = negations_.find(formula); found != negations_.end()) return found->second;
  TermList negated;
  for (const Term arg : formula->args) negated.push_back(negate(arg));
  return negations_[formula] = formula->op == TermOp::And ? any(negated) : all(negated);
}

Term Terms::junction(TermOp op, const TermList& formulas) {
  const bool neutral = op == TermOp::And;
  TermList kept;
  for (const Term formula : formulas) {
    require_sort(formula, bool_sort());
    if (formula->op == TermOp::Literal) {
      if (is_true(formula) != neutral) return formula;
      continue;
    }
    for (const Term part : formula->op == op ? formula->args : TermList{formula}) {
      if (std::find(kept.begin(), kept.end(), part) == kept.end()) kept.push_back(part);
    }
  }
  for (const Term part : kept) {
    if (part->op == TermOp::Not && std::find(kept.begin(), kept.end(), part->args[0]) != kept.end()) {
      return truth(!neutral);
    }
  }
  if (kept.empty()) return truth(neutral);
  return kept.size() == 1 ? kept[0] : intern({op, bool_sort(), std::move(kept)});
}

Term Terms::all(const TermList& formulas) { return junction(TermOp::And, formulas); }
Term Terms::any(const TermList& formulas) { return junction(TermOp::Or, formulas); }

Term Terms::equal(Term left, Term right) {
  require_sort(right, left->sort);
  if (left == right) return truth(true);
  if (left->op == TermOp::Literal || has_role(left, SymbolRole::Tag)) std::swap(left, right);
  if (left->op == TermOp::Literal || has_role(left, SymbolRole::Tag)) {
    if (right->op == TermOp::Literal || has_role(right, SymbolRole::Tag)) return truth(false);
  }
  if (left->sort == bool_sort() && right->op == TermOp::Literal) return is_true(right) ? left : negate(left);
  return intern({TermOp::Equal, bool_sort(), {left, right}});
}

Term Terms::equal(const TermList& left, const TermList& right) {
  if (left.size() != right.size()) throw std::invalid_argument("values of different shapes are compared");
  TermList parts;
  for (std::size_t i = 0; i < left.size(); ++i) parts.push_back(equal(left[i], right[i]));
  return all(parts);
}

Term Terms::less(Term left, Term right) {
  require_sort(right, left->sort);
  if (left->sort == bool_sort()) return all({negate(left), right});
  if (left == right || is_false(right) || has_role(right, SymbolRole::Start)) return truth(false);
  if (left->op == TermOp::Literal && right->op == TermOp::Literal) return truth(left->number < right->number);
  return intern({TermOp::Less, bool_sort(), {left, right}});
}

Term Terms::ite(Term condition, Term then, Term otherwise) {
  require_sort(condition, bool_sort());
  require_sort(otherwise, then->sort);
  if (then == otherwise || is_true(condition)) return then;
  if (is_false(condition)) return otherwise;
  if (then->sort == bool_sort()) {
    if (then->op == TermOp::Literal)
      return is_true(then) ? any({condition, otherwise}) : all({negate(condition), otherwise});
    if (otherwise->op == TermOp::Literal) return is_true(otherwise) ? implies(condition, then) : all({condition, then});
  }
  return intern({TermOp::Ite, then->sort, {condition, then, otherwise}});
}

TermList Terms::ite(Term condition, const TermList& then, const TermList& otherwise) {
  TermList result;
  for (std::size_t i = 0; i < then.size(); ++i) result.push_back(ite(condition, then[i], otherwise.at(i)));
  return result;
}

Term Terms::add(Term left, Term right) {
  require_sort(left, nat_sort());
  require_sort(right, nat_sort());
  if (is_false(left)) return right;
  if (is_false(right)) return left;
  if (is_small_literal(left) && is_small_literal(right)) return number(left->number + right->number);
  return intern({TermOp::Add, nat_sort(), {left, right}});
}

Term Terms::monus(Term left, Term right) {
  require_sort(left, nat_sort());
  require_sort(right, nat_sort());
  if (is_false(right)) return left;
  if (left->op == TermOp::Literal && right->op == TermOp::Literal) {
    return number(left->number - std::min(left->number, right->number));
  }
  return intern({TermOp::Monus, nat_sort(), {left, right}});
}

Term Terms::times(Term term, std::uint64_t factor) {
  require_sort(term, nat_sort());
  if (factor == 0) return number(0);
  if (factor == 1) return term;
  if (is_small_literal(term) && factor < kFoldLimit) return number(term->number * factor);
  return intern({TermOp::Times, nat_sort(), {term}, nullptr, factor});
}

Term Terms::divided(Term term, std::uint64_t divisor) {
  require_sort(term, nat_sort());
  if (divisor == 0) return number(0);
  if (divisor == 1) return term;
  if (term->op == TermOp::Literal) return number(term->number / divisor);
  return intern({TermOp::Divided, nat_sort(), {term}, nullptr, divisor});
}

Term Terms::rebuild(Term term, TermList args) {
  if (args == term->args) return term;
  return term->op == TermOp::Apply ? apply(term->symbol, std::move(args)) : compose(term->op, args, term->number);
}

Term Terms::compose(TermOp op, const TermList& args, std::uint64_t literal) {
  switch (op) {
    case TermOp::Not: return negate(args.at(0));
    case TermOp::And: return all(args);
    case TermOp::Or: return any(args);
    case TermOp::Equal: return equal(args.at(0), args.at(1));
    case TermOp::Less: return less(args.at(0), args.at(1));
    case TermOp::Ite: return ite(args.at(0), args.at(1), args.at(2));
    case TermOp::Add: return add(args.at(0), args.at(1));
    case TermOp::Monus: return monus(args.at(0), args.at(1));
    case TermOp::Times: return times(args.at(0), literal);
    case TermOp::Divided: return divided(args.at(0), literal);
    default: throw std::invalid_argument("not an operator");
  }
}

Term Terms::replace(Term term, Substitution& memo) {
  if (const auto found = memo.find(term); found != memo.end()) return found->second;
  if (term->args.empty()) return term;
  if (term->op == TermOp::Forall) {
    TermList variables;
    const Term body = open(term, variables);
    return memo[term] = forall(variables, replace(body, memo));
  }
  TermList args;
  args.reserve(term->args.size());
  for (const Term arg : term->args) args.push_back(replace(arg, memo));
  return memo[term] = rebuild(term, std::move(args));
}

Term Terms::substitute(Term term, Substitution substitution) { return replace(term, substitution); }

TermList Terms::substitute(const TermList& terms, Substitution substitution) {
  TermList result;
  for (const Term term : terms) result.push_back(replace(term, substitution));
  return result;
}

}  // namespace tlcv
