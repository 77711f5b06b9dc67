#pragma once

#include <tsl/robin_set.h>

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

namespace tlcv {

// Many-sorted first-order terms. Every well-sorted term denotes a value of its sort, so any may instantiate a fact.

enum class SortKind {
  Bool,
  Nat,
  Position,  ///< the positions of a trace: a start, a successor and an order
  Opaque,    ///< a non-empty total order and nothing more
};

struct Sort {
  SortKind kind = SortKind::Bool;
  std::string name;
  std::size_t id = 0;
};
using SortRef = const Sort*;

enum class SymbolRole {
  Plain,
  Tag,        ///< a constant that differs from every other tag
  Start,      ///< position 0
  Successor,  ///< the next position
  Defined,    ///< stands for a quantified formula
  Witness,    ///< a value that a rule says exists
};

struct Symbol {
  std::string name;
  std::vector<SortRef> domain;
  SortRef range = nullptr;
  SymbolRole role = SymbolRole::Plain;
  std::size_t id = 0;
};
using SymbolRef = const Symbol*;

enum class TermOp {
  Literal,  ///< `number`; for Bool, 0 or 1
  Variable,
  Apply,
  Not,  ///< never of `Not`, `And` or `Or`
  And,
  Or,
  Equal,
  Less,
  Ite,
  Add,
  Monus,
  Times,    ///< by the literal `number`
  Divided,  ///< by the positive literal `number`
  Forall,   ///< the variables, then the body
};

struct TermNode;
using Term = const TermNode*;
using TermList = std::vector<Term>;

struct TermNode {
  TermOp op = TermOp::Literal;
  SortRef sort = nullptr;
  TermList args = {};
  SymbolRef symbol = nullptr;
  std::uint64_t number = 0;
  std::size_t id = 0;      ///< dense, in order of creation
  std::uint64_t hash = 0;  ///< of the structure, so the same in every run
  TermList free = {};      ///< the free variables, by id
  bool quantified = false;
};

using Substitution = std::unordered_map<Term, Term>;

inline bool is_true(Term term) { return term->op == TermOp::Literal && term->number == 1; }
inline bool is_false(Term term) { return term->op == TermOp::Literal && term->number == 0; }
inline bool has_role(Term term, SymbolRole role) { return term->op == TermOp::Apply && term->symbol->role == role; }
bool mentions(Term term, Term variable);
bool mentions_any(Term term, const TermList& variables);
TermList joined(TermList first, const TermList& second);
Substitution pair_up(const TermList& from, const TermList& to);
/// The operands of a disjunction; of anything else, itself.
TermList disjuncts(Term term);
std::uint64_t hash_text(const std::string& text);
/// An S-expression.
std::string to_string(Term term);

/// Owns sorts, symbols and hash-consed terms. Its makers simplify, keep formulas in negation normal form, and throw
/// `std::invalid_argument` on operands of the wrong sort.
class Terms {
 public:
  Terms();
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;

  SortRef bool_sort() const { return &sorts_[0]; }
  SortRef nat_sort() const { return &sorts_[1]; }
  SortRef position_sort() const { return &sorts_[2]; }
  /// One sort for each name.
  SortRef opaque_sort(const std::string& name);
  /// One symbol for each name.
  SymbolRef symbol(const std::string& name, std::vector<SortRef> domain, SortRef range,
                   SymbolRole role = SymbolRole::Plain);
  SymbolRef find_symbol(const std::string& name) const;
  std::size_t size() const { return nodes_.size(); }

  Term truth(bool value);
  Term number(std::uint64_t value);
  Term fresh_variable(SortRef sort);
  /// The variables of facts and definitions, numbered from 0.
  Term numbered_variable(std::size_t index, SortRef sort);
  Term apply(SymbolRef symbol, TermList args);
  /// Applies the symbol of this name, which takes its domain from `args`.
  Term call(const std::string& name, TermList args, SortRef range, SymbolRole role = SymbolRole::Plain);
  Term start();
  Term successor(Term position);

  Term negate(Term formula);
  Term all(const TermList& formulas);
  Term any(const TermList& formulas);
  Term implies(Term premise, Term conclusion) { return any({negate(premise), conclusion}); }
  Term equal(Term left, Term right);
  Term equal(const TermList& left, const TermList& right);
  Term less(Term left, Term right);
  Term at_most(Term left, Term right) { return negate(less(right, left)); }
  Term ite(Term condition, Term then, Term otherwise);
  TermList ite(Term condition, const TermList& then, const TermList& otherwise);
  Term add(Term left, Term right);
  Term monus(Term left, Term right);
  Term times(Term term, std::uint64_t factor);
  Term divided(Term term, std::uint64_t divisor);
  /// Merges nested quantifiers, and drops each variable that an equation fixes.
  Term forall(TermList variables, Term body);
  Term exists(TermList variables, Term body) { return negate(forall(std::move(variables), negate(body))); }

  /// The maker for `op`, which is no leaf, application or quantifier.
  Term compose(TermOp op, const TermList& args, std::uint64_t literal);
  /// `term` with other operands.
  Term rebuild(Term term, TermList args);
  /// Replaces subterms, all at once.
  Term substitute(Term term, Substitution substitution);
  TermList substitute(const TermList& terms, Substitution substitution);

 private:
  struct StoredHash {
    std::size_t operator()(Term term) const { return term->hash; }
  };
  /// For nodes whose arguments are interned.
  struct SameShape {
    bool operator()(Term left, Term right) const {
      return left->op == right->op && left->sort == right->sort && left->symbol == right->symbol &&
             left->number == right->number && left->args == right->args;
    }
  };

  Term intern(TermNode node);
  Term junction(TermOp op, const TermList& formulas);
  Term replace(Term term, Substitution& memo);
  Term open(Term quantifier, TermList& variables);
  Term quantify(TermList variables, Term body, int splits);
  Term quantify_parts(const TermList& variables, const TermList& literals);

  std::deque<Sort> sorts_;
  std::deque<Symbol> symbols_;
  std::deque<TermNode> nodes_;
  std::map<std::string, SortRef> sort_names_;
  std::unordered_map<std::string, SymbolRef> symbol_names_;
  tsl::robin_set<Term, StoredHash, SameShape, std::allocator<Term>, /*StoreHash=*/true> table_;
  Substitution negations_;
  std::uint64_t next_variable_ = std::uint64_t{1} << 32U;
};

}  // namespace tlcv
