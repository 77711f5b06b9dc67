#pragma once

#include <z3++.h>

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "encoder/model.h"
#include "logic/term.h"

namespace tlcv {

/// Ground terms as Z3 expressions. Private to `encoder/`.
///
/// Positions and opaque values are uninterpreted, and ordered through a map to the integers. That keeps arithmetic
/// out of the arguments of functions, where Z3 would have to guess equalities between the two theories.
class Encoding {
 public:
  explicit Encoding(unsigned seed) : seed_(seed) {}

  z3::context& context() { return context_; }
  unsigned seed() const { return seed_; }
  z3::expr encode(Term term);
  /// Appends what the sorts say of each subterm not yet `seen`, such as that a Nat is not negative.
  void sort_axioms(Term term, std::unordered_set<Term>& seen, std::vector<z3::expr>& axioms);
  Model read(const z3::model& model);

 private:
  z3::sort sort(SortRef sort);
  z3::func_decl declaration(SymbolRef symbol);
  z3::expr place(Term term);
  z3::expr build(Term term);
  z3::func_decl helper(const std::string& name, const z3::sort& domain, const z3::sort& range);

  z3::context context_;
  unsigned seed_;
  std::vector<std::optional<z3::expr>> encoded_;
  std::map<std::size_t, z3::func_decl> declarations_;
  std::map<std::size_t, z3::func_decl> place_functions_;
  std::unordered_map<unsigned, SymbolRef> symbols_;  ///< by Z3's id of the declaration; null for a place function
};

/// Only letters, digits and `_`, so that no name of the user's can change the meaning of a query.
std::string plain_name(const std::string& name);

}  // namespace tlcv
