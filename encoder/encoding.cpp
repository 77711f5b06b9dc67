#include "encoder/encoding.h"

#include <limits>
#include <stdexcept>

namespace tlcv {
namespace {

Element read_element(Z3_context context, Z3_ast value) {
  if (value == nullptr) return 0;
  if (Z3_get_ast_kind(context, value) == Z3_NUMERAL_AST) {
    std::int64_t number = 0;
    return Z3_get_numeral_int64(context, value, &number) ? number : std::numeric_limits<Element>::max() / 4;
  }
  switch (Z3_get_bool_value(context, value)) {
    case Z3_L_TRUE: return 1;
    case Z3_L_FALSE: return 0;
    default: return Element{Z3_get_ast_id(context, value)} + 2;
  }
}

}  // namespace

std::string plain_name(const std::string& name) {
  std::string result;
  for (const char c : name) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (plain || (!result.empty() && result.back() != '_')) result += plain ? c : '_';
  }
  return result.empty() || result[0] <= '9' ? "x" + result : result;
}

z3::sort Encoding::sort(SortRef sort) {
  if (sort->kind == SortKind::Bool) return context_.bool_sort();
  if (sort->kind == SortKind::Nat) return context_.int_sort();
  return context_.uninterpreted_sort((plain_name(sort->name) + "$" + std::to_string(sort->id)).c_str());
}

z3::func_decl Encoding::declaration(SymbolRef symbol) {
  if (const auto found = declarations_.find(symbol->id); found != declarations_.end()) return found->second;
  z3::sort_vector domain(context_);
  for (const SortRef argument : symbol->domain) domain.push_back(sort(argument));
  const std::string name = plain_name(symbol->name) + "$" + std::to_string(symbol->id);
  z3::func_decl result = context_.function(name.c_str(), domain, sort(symbol->range));
  symbols_.emplace(result.id(), symbol);
  declarations_.emplace(symbol->id, result);
  return result;
}

z3::func_decl Encoding::helper(const std::string& name, const z3::sort& domain, const z3::sort& range) {
  return context_.function((name + "$$" + domain.name().str()).c_str(), domain, range);
}

z3::expr Encoding::place(Term term) {
  if (term->sort->kind == SortKind::Nat) return encode(term);
  auto found = place_functions_.find(term->sort->id);
  if (found == place_functions_.end()) {
    found = place_functions_.emplace(term->sort->id, helper("place", sort(term->sort), context_.int_sort())).first;
    symbols_.emplace(found->second.id(), nullptr);
  }
  return found->second(encode(term));
}

z3::expr Encoding::encode(Term term) {
  if (encoded_.size() <= term->id) encoded_.resize(2 * term->id + 1);
  if (!encoded_[term->id]) {
    const z3::expr built = build(term);
    encoded_[term->id] = built;
  }
  return *encoded_[term->id];
}

z3::expr Encoding::build(Term term) {
  z3::expr_vector args(context_);
  for (const Term arg : term->args) args.push_back(encode(arg));
  switch (term->op) {
    case TermOp::Literal:
      return term->sort->kind == SortKind::Bool ? context_.bool_val(is_true(term)) : context_.int_val(term->number);
    case TermOp::Apply: return declaration(term->symbol)(args);
    case TermOp::Not: return !args[0];
    case TermOp::And: return z3::mk_and(args);
    case TermOp::Or: return z3::mk_or(args);
    case TermOp::Equal: return args[0] == args[1];
    case TermOp::Less: return place(term->args[0]) < place(term->args[1]);
    case TermOp::Ite: return z3::ite(args[0], args[1], args[2]);
    case TermOp::Add: return args[0] + args[1];
    case TermOp::Monus: return z3::ite(args[0] < args[1], context_.int_val(0), args[0] - args[1]);
    case TermOp::Times: return context_.int_val(term->number) * args[0];
    case TermOp::Divided: return args[0] / context_.int_val(term->number);
    default: throw std::invalid_argument("only ground terms can be encoded: " + to_string(term));
  }
}

void Encoding::sort_axioms(Term term, std::unordered_set<Term>& seen, std::vector<z3::expr>& axioms) {
  if (!seen.insert(term).second) return;
  for (const Term arg : term->args) sort_axioms(arg, seen, axioms);
  if (term->op == TermOp::Less && term->args[0]->sort->kind != SortKind::Nat) {
    const Term left = term->args[0];
    const Term right = term->args[1];
    axioms.push_back(encode(term) || place(right) < place(left) || encode(left) == encode(right));
  }
  if (term->op != TermOp::Apply) return;
  if (term->symbol->role == SymbolRole::Tag) {
    axioms.push_back(place(term) == context_.int_val(std::uint64_t{term->symbol->id}));
  } else if (term->symbol->role == SymbolRole::Start) {
    axioms.push_back(place(term) == 0);
  } else if (term->symbol->role == SymbolRole::Successor) {
    const z3::sort position = sort(term->sort);
    axioms.push_back(place(term) == place(term->args[0]) + 1);
    axioms.push_back(helper("previous", position, position)(encode(term)) == encode(term->args[0]));
  } else if (term->sort->kind == SortKind::Nat || term->sort->kind == SortKind::Position) {
    axioms.push_back(place(term) >= 0);
  }
}

Model Encoding::read(const z3::model& model) {
  Model result;
  for (unsigned i = 0; i < model.num_consts(); ++i) {
    const z3::func_decl constant = model.get_const_decl(i);
    const auto found = symbols_.find(constant.id());
    if (found == symbols_.end()) continue;
    result.elsewhere[found->second->id] = read_element(context_, Z3_model_get_const_interp(context_, model, constant));
  }
  std::vector<Element> args;
  for (unsigned i = 0; i < model.num_funcs(); ++i) {
    const z3::func_decl function = model.get_func_decl(i);
    const auto found = symbols_.find(function.id());
    if (found == symbols_.end()) continue;
    const SymbolRef symbol = found->second;
    const z3::func_interp table = model.get_func_interp(function);
    args.resize(function.arity());
    for (unsigned row = 0, rows = table.num_entries(); row < rows; ++row) {
      const z3::func_entry entry = table.entry(row);
      for (unsigned k = 0; k < args.size(); ++k)
        args[k] = read_element(context_, Z3_func_entry_get_arg(context_, entry, k));
      const Element value = read_element(context_, Z3_func_entry_get_value(context_, entry));
      if (symbol == nullptr) {
        result.places[args[0]] = value;
      } else {
        result.points[application_key(symbol->id, args)] = value;
      }
    }
    const Element other = read_element(context_, Z3_func_interp_get_else(context_, table));
    if (symbol != nullptr) {
      result.elsewhere[symbol->id] = other;
    } else if (const Z3_ast_vector universe = Z3_model_get_sort_universe(context_, model, function.domain(0))) {
      const z3::expr_vector elements(context_, universe);
      for (const z3::expr& element : elements) result.places.emplace(read_element(context_, element), other);
    }
  }
  return result;
}

}  // namespace tlcv
