#pragma once

#include <algorithm>
#include <string>

#include "frontend/check_text.h"
#include "frontend/load.h"
#include "frontend/parser.h"
#include "logic/print.h"

namespace tlcv::testing {

/// As `parse_assertion`, but with all that the file's own lemmas see, such as its functions.
inline ParsedAssertion parse_in(const Module& module, const std::string& text) {
  using namespace frontend;
  Problems problems;
  ExprRef formula;
  problems.attempt([&] {
    Syntax syntax = parse_all(whole_text(decode("<assertion>", text)), parse_expression);
    formula = check_assertion(syntax, {}, Scope(module, problems), *module.component, Context::Lemma).body;
  });
  return {formula, problems.diagnostics()};
}

/// A type that nothing tells is read as `Nat`. That happens to a copy of `{}` whose type only another copy told.
inline bool same_type(const Type& written, const Type& read) {
  if (written == read || read.is(TypeKind::Nat)) return true;
  return written.kind() == read.kind() && written.name() == read.name() && !read.arguments().empty() &&
         std::ranges::equal(written.arguments(), read.arguments(), same_type);
}

/// Equal but for spans, and for the variable of a `??`, which is not printed.
inline bool same_tree(const ExprRef& left, const ExprRef& right) {
  if (left->op == Op::If && left->implicit && right->op == Op::If && right->implicit)
    return same_tree(left->args[0]->args[0], right->args[0]->args[0]) && same_tree(left->args[2], right->args[2]);
  const auto same_binder = [](const Binder& a, const Binder& b) { return a.name == b.name && a.type == b.type; };
  return left->op == right->op && same_type(left->type, right->type) && left->name == right->name &&
         left->number == right->number && left->event == right->event && left->implicit == right->implicit &&
         std::ranges::equal(left->binders, right->binders, same_binder) &&
         std::ranges::equal(left->args, right->args, same_tree);
}

/// The printer may write out a part of the outermost `forall`, to give it types.
inline ExprRef without_outer_foralls(ExprRef formula) {
  while (formula->op == Op::Forall) formula = formula->args[0];
  return formula;
}

/// Empty if the assertion, printed and read again, is the same.
inline std::string round_trip_fault(const Component& component, const ExprRef& formula) {
  const std::string text = to_string(formula);
  const ParsedAssertion again = parse_assertion(component, text);
  if (!again.formula) return "cannot read " + text + "\n" + render(again.diagnostics);
  if (same_tree(without_outer_foralls(formula), without_outer_foralls(again.formula))) return "";
  return text + " is read as another tree, " + to_string(again.formula);
}

}  // namespace tlcv::testing
