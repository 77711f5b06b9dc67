#include <set>

#include "encoder/encoding.h"
#include "encoder/solver.h"

namespace tlcv {
namespace {

/// Gathers the declarations that some expressions need, in order of first use.
struct Declarations {
  std::set<unsigned> seen;
  std::string sorts;
  std::string functions;
  bool divides = false;

  void add(const z3::expr& expr) {
    if (!seen.insert(expr.id()).second) return;
    for (unsigned i = 0; i < expr.num_args(); ++i) add(expr.arg(i));
    const z3::func_decl function = expr.decl();
    divides = divides || function.decl_kind() == Z3_OP_IDIV;
    if (function.decl_kind() != Z3_OP_UNINTERPRETED || !seen.insert(function.id()).second) return;
    const z3::sort range = function.range();
    if (range.sort_kind() == Z3_UNINTERPRETED_SORT && seen.insert(Z3_get_ast_id(range.ctx(), range)).second) {
      sorts += "(declare-sort " + range.name().str() + " 0)\n";
    }
    functions += function.to_string() + "\n";
  }
};

/// A comment ends at a line break, so only printable ASCII is let into one.
std::string comment_line(std::string text) {
  for (char& letter : text) {
    if (letter < ' ' || letter > '~') letter = '?';
  }
  return "; " + text + "\n";
}

}  // namespace

std::string Encoder::smtlib(const std::string& title, const std::vector<LabelledFormula>& formulas) {
  Declarations declarations;
  std::string assertions;
  std::size_t count = 0;
  const auto write = [&](const std::string& label, const z3::expr& formula) {
    declarations.add(formula);
    const std::string name = plain_name(label) + "." + std::to_string(++count);
    assertions += comment_line(label) + "(assert (! " + formula.to_string() + " :named " + name + "))\n";
  };
  std::unordered_set<Term> seen;
  std::vector<z3::expr> axioms;
  for (const auto& [label, formula] : formulas) {
    write(label, encoding_->encode(formula));
    encoding_->sort_axioms(formula, seen, axioms);
  }
  z3::expr_vector together(encoding_->context());
  for (const z3::expr& axiom : axioms) together.push_back(axiom);
  if (!axioms.empty()) write("Trans", axioms.size() == 1 ? axioms[0] : z3::mk_and(together));
  return comment_line(title) + "(set-logic " + (declarations.divides ? "QF_UFNIA" : "QF_UFLIA") + ")\n" +
         declarations.sorts + declarations.functions + assertions + "(check-sat)\n";
}

}  // namespace tlcv
