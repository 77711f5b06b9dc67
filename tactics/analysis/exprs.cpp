#include "tactics/analysis/exprs.h"

#include <algorithm>
#include <set>

namespace tlcv {

ExprRef typed(Op op, const Type& type, std::vector<ExprRef> operands, std::uint64_t number) {
  return make_expr({.op = op, .type = type, .args = std::move(operands), .number = number});
}

ExprRef variable_expr(const std::string& name, const Type& type) {
  return make_expr({.op = Op::Var, .type = type, .name = name});
}

ExprRef conjoined(const std::vector<ExprRef>& operands) {
  ExprRef result;
  for (const ExprRef& operand : operands) {
    if (!operand) continue;
    for (const ExprRef& part : and_operands(operand)) result = result ? connect(Op::And, {result, part}) : part;
  }
  return result;
}

ExprRef negation_of(const ExprRef& formula) {
  switch (formula->op) {
    case Op::Not: return formula->args[0];
    case Op::BoolLiteral: return truth_expr(formula->number == 0);
    case Op::Equal: return connect(Op::NotEqual, formula->args);
    case Op::NotEqual: return connect(Op::Equal, formula->args);
    case Op::Less: return connect(Op::GreaterEqual, formula->args);
    case Op::LessEqual: return connect(Op::Greater, formula->args);
    case Op::Greater: return connect(Op::LessEqual, formula->args);
    case Op::GreaterEqual: return connect(Op::Less, formula->args);
    case Op::In: return connect(Op::NotIn, formula->args);
    case Op::NotIn: return connect(Op::In, formula->args);
    default: return connect(Op::Not, {formula});
  }
}

ExprRef rewritten(const ExprRef& expr, const std::function<ExprRef(const ExprRef&)>& replacement) {
  if (!expr) return expr;
  if (ExprRef other = replacement(expr)) return other;
  std::vector<ExprRef> operands;
  for (const ExprRef& operand : expr->args) operands.push_back(rewritten(operand, replacement));
  if (operands == expr->args) return expr;
  Expr copy = *expr;
  copy.args = std::move(operands);
  return make_expr(std::move(copy));
}

ExprRef with_variables(const ExprRef& expr, const std::map<std::string, ExprRef>& values) {
  return rewritten(expr, [&](const ExprRef& part) {
    const auto found = part->op == Op::Var ? values.find(part->name) : values.end();
    return found == values.end() ? nullptr : found->second;
  });
}

std::vector<ExprRef> free_variables(const ExprRef& expr) {
  std::set<std::string> seen;
  const auto bind = [&](const Expr& part) {
    if (part.op == Op::Var) seen.insert(part.name);
    return false;
  };
  contains(*expr, [&](const Expr& part) {
    for (const Binder& binder : part.binders) seen.insert(binder.name);
    if (part.op == Op::Is) contains(*part.args[1], bind);
    if (binds_elements(part.op)) contains(*part.args[0], bind);
    return false;
  });
  std::vector<ExprRef> result;
  rewritten(expr, [&](const ExprRef& part) -> ExprRef {
    if (part->op == Op::Var && seen.insert(part->name).second) result.push_back(part);
    return nullptr;
  });
  return result;
}

}  // namespace tlcv
