#pragma once

#include <algorithm>
#include <string>

#include "frontend/load.h"
#include "logic/print.h"

namespace tlcv::testing {

/// Equal but for spans.
inline bool same_tree(const ExprRef& left, const ExprRef& right) {
  const auto same_binder = [](const Binder& a, const Binder& b) { return a.name == b.name && a.type == b.type; };
  return left->op == right->op && left->type == right->type && left->name == right->name &&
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
