#include "logic/syntax.h"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace tlcv {

namespace {

enum class Group { Plain, Ordering, OverElements, Choice, Timeless, Happening, FieldAtNode, Place, Temporal, Arrow };

// With no default, so that a new operator has to be given its group.
Group group_of(Op op) {
  switch (op) {
    case Op::BoolLiteral:
    case Op::NatLiteral:
    case Op::Var:
    case Op::Wildcard:
    case Op::Tuple:
    case Op::None:
    case Op::Some:
    case Op::Construct:
    case Op::Me:
    case Op::Field:
    case Op::Constant:
    case Op::Nodes:
    case Op::Not:
    case Op::And:
    case Op::Or:
    case Op::Implies:
    case Op::Iff:
    case Op::If:
    case Op::Equal:
    case Op::NotEqual:
    case Op::In:
    case Op::NotIn:
    case Op::Is:
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo:
    case Op::Max:
    case Op::Min:
    case Op::SetLiteral:
    case Op::Union:
    case Op::Difference:
    case Op::Intersection:
    case Op::Range:
    case Op::Size:
    case Op::Subset:
    case Op::Majority:
    case Op::SetMax:
    case Op::SetMin:
    case Op::Select:
    case Op::Lookup:
    case Op::ConstMap:
    case Op::Store:
    case Op::Rank:
    case Op::SeqLiteral:
    case Op::Concat:
    case Op::Length:
    case Op::Index:
    case Op::Slice:
    case Op::Prefix: return Group::Plain;
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual: return Group::Ordering;
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn:
    case Op::Image:
    case Op::Sum: return Group::OverElements;
    case Op::Choice: return Group::Choice;
    case Op::Forall:
    case Op::Exists:
    case Op::Call:
    case Op::IsCorrect:
    case Op::CorrectSet:
    case Op::IsHonest:
    case Op::ByzantineSet:
    case Op::Gst: return Group::Timeless;
    case Op::Event:
    case Op::Emits:
    case Op::Periodic:
    case Op::Recovers:
    case Op::Self: return Group::Happening;
    case Op::Before:
    case Op::After: return Group::FieldAtNode;
    case Op::Round:
    case Op::Up:
    case Op::Under: return Group::Place;
    case Op::Always:
    case Op::Eventually:
    case Op::Historically:
    case Op::Once:
    case Op::AlwaysLater:
    case Op::Later:
    case Op::AlwaysEarlier:
    case Op::Earlier:
    case Op::Ever:
    case Op::Next:
    case Op::OnSelf:
    case Op::Until:
    case Op::Since: return Group::Temporal;
    case Op::Entails:
    case Op::LeadsTo:
    case Op::PrecededBy: return Group::Arrow;
  }
  throw std::logic_error("not an operator");
}

/// A place where the expression reads the field other than as `field[key]`.
const Expr* other_reading(const Expr& expr, int field, const Expr& key) {
  const auto is_field = [&](const Expr& part) { return part.op == Op::Field && std::cmp_equal(part.number, field); };
  if (is_field(expr)) return &expr;
  if (expr.op == Op::Lookup && is_field(*expr.args[0]) && same_expr(*expr.args[1], key)) return nullptr;
  for (const ExprRef& operand : expr.args) {
    if (const Expr* found = other_reading(*operand, field, key)) return found;
  }
  return nullptr;
}

}  // namespace

bool is_ordering(Op op) { return group_of(op) == Group::Ordering; }

bool is_temporal_arrow(Op op) { return group_of(op) == Group::Arrow; }

bool is_happening(Op op) { return group_of(op) == Group::Happening; }

bool reads_field_at_node(Op op) { return group_of(op) == Group::FieldAtNode; }

bool binds_elements(Op op) { return group_of(op) == Group::OverElements; }

bool is_plain_expression(Op op) { return group_of(op) == Group::Plain || is_ordering(op) || binds_elements(op); }

bool is_temporal(Op op) { return group_of(op) == Group::Temporal || is_temporal_arrow(op); }

bool reads_position(Op op) {
  return is_temporal(op) || is_happening(op) || reads_field_at_node(op) || group_of(op) == Group::Place;
}

std::vector<ExprRef> operands_of(const Statement& statement) {
  if (const auto* let = std::get_if<Let>(&statement.action)) return {let->value};
  if (const auto* branch = std::get_if<If>(&statement.action)) return {branch->condition};
  if (const auto* loop = std::get_if<For>(&statement.action)) return {loop->set};
  if (const auto* emit = std::get_if<Emit>(&statement.action)) return emit->arguments;
  const auto& assign = std::get<Assign>(statement.action);
  std::vector<ExprRef> operands = assign.keys;
  operands.push_back(assign.value);
  return operands;
}

std::optional<LoopFault> loop_fault(const For& loop) {
  const std::vector<const Statement*> body = statements(loop.body);
  const auto is_assignment = [](const Statement* each) { return std::holds_alternative<Assign>(each->action); };
  std::set<int> maps;
  for (const Statement* statement : body) {
    if (const auto* inner = std::get_if<For>(&statement->action)) {
      const std::vector<const Statement*> nested = statements(inner->body);
      if (const auto found = std::ranges::find_if(nested, is_assignment); found != nested.end())
        return LoopFault{(*found)->span, "a loop inside another loop cannot assign"};
    }
    const auto* assign = std::get_if<Assign>(&statement->action);
    if (assign == nullptr) continue;
    if (assign->keys.empty() || !same_expr(*assign->keys[0], *loop.pattern)) {
      return LoopFault{statement->span,
                       "a loop may assign only `m[q]`, where `q` is the whole element of its set; compute any other "
                       "value from the whole set, as with `{x in S | c}`"};
    }
    maps.insert(assign->field);
  }
  for (const int field : maps) {
    for (const Statement* statement : body) {
      for (const ExprRef& operand : operands_of(*statement)) {
        if (const Expr* reading = other_reading(*operand, field, *loop.pattern)) {
          return LoopFault{reading->span, "this loop assigns an entry of `" + reading->name +
                                              "`, so it may read no other; save the map with a `let` before the loop"};
        }
      }
    }
  }
  return std::nullopt;
}

bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test) {
  return test(expr) ||
         std::any_of(expr.args.begin(), expr.args.end(), [&](const ExprRef& arg) { return contains(*arg, test); });
}

bool contains(const Handler& handler, const std::function<bool(const Expr&)>& test) {
  return std::ranges::any_of(statements(handler.body), [&](const Statement* statement) {
    return std::ranges::any_of(operands_of(*statement), [&](const ExprRef& expr) { return contains(*expr, test); });
  });
}

bool contains(const Component& component, const std::function<bool(const Expr&)>& test) {
  const auto in_claim = [&](const Claim& claim) { return contains(*claim.formula, test); };
  return std::ranges::any_of(component.fields, [&](const Field& field) { return contains(*field.initial, test); }) ||
         std::ranges::any_of(component.handlers, [&](const Handler& handler) { return contains(handler, test); }) ||
         std::ranges::any_of(component.interface.conditions, in_claim) ||
         std::ranges::any_of(component.uses,
                             [&](const Use& use) { return std::ranges::any_of(use.interface.properties, in_claim); });
}

bool promises(const Expr& expr, bool positive) {
  const bool diamond = expr.op == Op::Eventually || expr.op == Op::Later || expr.op == Op::Ever ||
                       expr.op == Op::LeadsTo || expr.op == Op::Until;
  if (positive && diamond) return true;
  for (std::size_t i = 0; i < expr.args.size(); ++i) {
    const bool flips = expr.op == Op::Not || (i == 0 && (expr.op == Op::Implies || is_temporal_arrow(expr.op)));
    if (promises(*expr.args[i], positive != flips) || (expr.op == Op::Iff && promises(*expr.args[i], !positive)))
      return true;
  }
  return false;
}

bool is_liveness(const Expr& assertion) {
  const bool has_conclusion = assertion.op == Op::Forall || assertion.op == Op::Implies || assertion.op == Op::Call ||
                              (assertion.op == Op::Entails && assertion.args[1]->op == Op::Entails);
  return has_conclusion ? is_liveness(*assertion.args.back()) : promises(assertion, true);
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

std::vector<Binder> outer_variables(const Expr& claim) {
  std::vector<Binder> variables;
  for (const Expr* part = &claim; part->op == Op::Forall; part = part->args[0].get())
    variables.insert(variables.end(), part->binders.begin(), part->binders.end());
  return variables;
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

ExprRef with_constants(const ExprRef& expr, const std::vector<ExprRef>& values) {
  if (expr->op == Op::Constant) return values.at(expr->number);
  Expr copy = *expr;
  for (ExprRef& operand : copy.args) operand = with_constants(operand, values);
  return make_expr(std::move(copy));
}

ExprRef connect(Op op, std::vector<ExprRef> operands) { return make_expr({.op = op, .args = std::move(operands)}); }

ExprRef truth_expr(bool value) { return make_expr({.op = Op::BoolLiteral, .number = value ? 1U : 0U}); }

}  // namespace tlcv
