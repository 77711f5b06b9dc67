#include "logic/syntax.h"

#include <algorithm>

namespace tlcv {

bool is_temporal(Op op) { return op >= Op::Always; }

bool reads_position(Op op) {
  return is_temporal(op) || (op >= Op::Event && op <= Op::After) || op == Op::Round || op == Op::Under;
}

bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test) {
  return test(expr) ||
         std::any_of(expr.args.begin(), expr.args.end(), [&](const ExprRef& arg) { return contains(*arg, test); });
}

bool contains(const Handler& handler, const std::function<bool(const Expr&)>& test) {
  std::vector<ExprRef> exprs;
  for (const Statement* statement : statements(handler.body)) {
    if (const auto* assign = std::get_if<Assign>(&statement->action)) {
      exprs.push_back(assign->value);
      exprs.insert(exprs.end(), assign->keys.begin(), assign->keys.end());
    }
    if (const auto* let = std::get_if<Let>(&statement->action)) exprs.push_back(let->value);
    if (const auto* branch = std::get_if<If>(&statement->action)) exprs.push_back(branch->condition);
    if (const auto* loop = std::get_if<For>(&statement->action)) exprs.push_back(loop->set);
    if (const auto* emit = std::get_if<Emit>(&statement->action))
      exprs.insert(exprs.end(), emit->arguments.begin(), emit->arguments.end());
  }
  return std::ranges::any_of(exprs, [&](const ExprRef& expr) { return contains(*expr, test); });
}

bool contains(const Component& component, const std::function<bool(const Expr&)>& test) {
  const auto in_claim = [&](const Claim& claim) { return contains(*claim.formula, test); };
  return std::ranges::any_of(component.fields, [&](const Field& field) { return contains(*field.initial, test); }) ||
         std::ranges::any_of(component.handlers, [&](const Handler& handler) { return contains(handler, test); }) ||
         std::ranges::any_of(component.uses,
                             [&](const Use& use) { return std::ranges::any_of(use.interface.properties, in_claim); });
}

std::vector<const Statement*> statements(const Block& block) {
  std::vector<const Statement*> result;
  const auto descend = [&](const Block& inner) { std::ranges::copy(statements(inner), std::back_inserter(result)); };
  for (const Statement& statement : block) {
    result.push_back(&statement);
    if (const auto* branch = std::get_if<If>(&statement.action)) {
      descend(branch->then);
      descend(branch->otherwise);
    }
    if (const auto* loop = std::get_if<For>(&statement.action)) descend(loop->body);
  }
  return result;
}

std::vector<const Statement*> assignments(const Handler& handler, int field) {
  std::vector<const Statement*> result = statements(handler.body);
  std::erase_if(result, [&](const Statement* statement) {
    const auto* assign = std::get_if<Assign>(&statement->action);
    return assign == nullptr || assign->field != field;
  });
  return result;
}

std::vector<ExprRef> and_operands(const ExprRef& expr) {
  if (expr->op != Op::And) return {expr};
  std::vector<ExprRef> result = and_operands(expr->args[0]);
  for (ExprRef& operand : and_operands(expr->args[1])) result.push_back(std::move(operand));
  return result;
}

bool binds_names(const ExprRef& condition) {
  const std::vector<ExprRef> operands = and_operands(condition);
  return std::any_of(operands.begin(), operands.end(), [](const ExprRef& operand) {
    return operand->op == Op::Is && contains(*operand->args[1], [](const Expr& part) { return part.op == Op::Var; });
  });
}

std::vector<ExprRef> conjuncts(const ExprRef& assertion) {
  std::vector<ExprRef> result;
  switch (assertion->op) {
    case Op::And:
      if (binds_names(assertion->args[0])) return {assertion};
      for (const ExprRef& operand : assertion->args) {
        for (ExprRef& part : conjuncts(operand)) result.push_back(std::move(part));
      }
      return result;
    case Op::Forall:
    case Op::Implies:
    case Op::Entails:
    case Op::Always:
    case Op::AlwaysLater:
    case Op::OnSelf:
      for (ExprRef& part : conjuncts(assertion->args.back())) result.push_back(with_last(*assertion, std::move(part)));
      return result;
    default: return {assertion};
  }
}

bool same_expr(const Expr& left, const Expr& right) {
  const auto same_binder = [](const Binder& a, const Binder& b) { return a.name == b.name && a.type == b.type; };
  const auto same_operand = [](const ExprRef& a, const ExprRef& b) { return same_expr(*a, *b); };
  return left.op == right.op && left.type == right.type && left.name == right.name && left.number == right.number &&
         left.event == right.event && std::ranges::equal(left.binders, right.binders, same_binder) &&
         std::ranges::equal(left.args, right.args, same_operand);
}

ExprRef with_last(const Expr& expr, ExprRef operand) {
  Expr copy = expr;
  copy.args.back() = std::move(operand);
  return make_expr(std::move(copy));
}

ExprRef connect(Op op, std::vector<ExprRef> operands) { return make_expr({.op = op, .args = std::move(operands)}); }

ExprRef truth_expr(bool value) { return make_expr({.op = Op::BoolLiteral, .number = value ? 1U : 0U}); }

}  // namespace tlcv
