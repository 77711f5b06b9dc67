#include "bench/mutants.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv::bench {
namespace {

/// The variables and fields that an expression may use.
using Names = std::vector<ExprRef>;

ExprRef literal(const Type& type, std::uint64_t number) {
  return make_expr({.op = type.is(TypeKind::Nat) ? Op::NatLiteral : Op::BoolLiteral, .type = type, .number = number});
}

ExprRef apply(Op op, const Type& type, std::vector<ExprRef> operands) {
  return make_expr({.op = op, .type = type, .args = std::move(operands)});
}

void add_pattern_variables(const ExprRef& pattern, Names& names) {
  if (pattern->op == Op::Var) names.push_back(pattern);
  for (const ExprRef& part : pattern->args) add_pattern_variables(part, names);
}

Names bound_by(const ExprRef& condition, Names names) {
  if (condition->op == Op::Is) add_pattern_variables(condition->args[1], names);
  if (condition->op == Op::And) return bound_by(condition->args[1], bound_by(condition->args[0], std::move(names)));
  return names;
}

std::vector<Op> neighbours_of(Op op) {
  switch (op) {
    case Op::Less: return {Op::LessEqual, Op::Greater};
    case Op::LessEqual: return {Op::Less, Op::GreaterEqual};
    case Op::Greater: return {Op::GreaterEqual, Op::Less};
    case Op::GreaterEqual: return {Op::Greater, Op::LessEqual};
    case Op::Or: return {Op::And};
    case Op::And: return {Op::Or};
    case Op::Add: return {Op::Subtract};
    case Op::Subtract: return {Op::Add};
    case Op::Union: return {Op::Difference};
    case Op::Difference: return {Op::Union};
    case Op::Max: return {Op::Min};
    case Op::Min: return {Op::Max};
    case Op::SetMax: return {Op::SetMin};
    case Op::SetMin: return {Op::SetMax};
    case Op::ForallIn: return {Op::ExistsIn};
    case Op::ExistsIn: return {Op::ForallIn};
    default: return {};
  }
}

void add_thresholds(const ExprRef& set, std::vector<ExprRef>& changed) {
  const Type nat = Type::nat();
  const ExprRef size = apply(Op::Size, nat, {set});
  const ExprRef all = apply(Op::Size, nat, {apply(Op::Nodes, set->type, {})});
  changed.push_back(apply(Op::GreaterEqual, {}, {size, literal(nat, 1)}));
  changed.push_back(apply(Op::GreaterEqual, {}, {apply(Op::Multiply, nat, {literal(nat, 2), size}), all}));
  changed.push_back(apply(Op::Equal, {}, {size, all}));
}

/// Changes at the root of the expression.
std::vector<ExprRef> root_changes(const ExprRef& expr, const Names& names, bool is_guard) {
  std::vector<ExprRef> changed;
  if (binds_names(expr)) return changed;
  const Op op = expr->op;
  for (const Op other : neighbours_of(op)) changed.push_back(apply(other, expr->type, expr->args));
  if (op == Op::Var || op == Op::Field || op == Op::Me) {
    for (const ExprRef& name : names) {
      if (name->type == expr->type && (name->op != op || name->name != expr->name)) changed.push_back(name);
    }
  }
  if (is_guard) {
    changed.push_back(op == Op::Not ? expr->args[0] : apply(Op::Not, {}, {expr}));
    changed.push_back(literal({}, 1));
  }
  if (op == Op::BoolLiteral) changed.push_back(literal({}, 1 - expr->number));
  if (op == Op::NatLiteral) {
    changed.push_back(literal(expr->type, expr->number + 1));
    if (expr->number > 0) changed.push_back(literal(expr->type, expr->number - 1));
  } else if (expr->type.is(TypeKind::Nat) && (op == Op::Var || op == Op::Field)) {
    changed.push_back(apply(Op::Add, expr->type, {expr, literal(expr->type, 1)}));
  }
  if (op == Op::Union || op == Op::Max || op == Op::Min) changed.push_back(expr->args[1]);
  if (op == Op::Difference) changed.push_back(expr->args[0]);
  if (op == Op::If) changed.push_back(expr->args[2]);
  if (op == Op::Majority) add_thresholds(expr->args[0], changed);
  return changed;
}

std::vector<ExprRef> changes(const ExprRef& expr, const Names& names, bool is_guard = false) {
  std::vector<ExprRef> changed = root_changes(expr, names, is_guard);
  const Op op = expr->op;
  const bool has_pattern = binds_elements(op);
  for (std::size_t i = 0; i < expr->args.size(); ++i) {
    if ((has_pattern && i == 0) || (op == Op::Is && i == 1)) continue;
    Names inner =
        i == 1 && (op == Op::And || op == Op::Implies || op == Op::If) ? bound_by(expr->args[0], names) : names;
    if (has_pattern && i == 2) add_pattern_variables(expr->args[0], inner);
    const bool guards = op == Op::And || op == Op::Or || (op == Op::If && i == 0) || (has_pattern && i == 2);
    for (ExprRef& operand : changes(expr->args[i], inner, guards)) {
      Expr copy = *expr;
      copy.args[i] = std::move(operand);
      changed.push_back(make_expr(std::move(copy)));
    }
  }
  return changed;
}

/// Edits one copy of the component in place, and takes a snapshot of each edit before undoing it.
class Mutator {
 public:
  explicit Mutator(Component component) : component_(std::move(component)) {}

  std::vector<Mutant> all() {
    Names names{apply(Op::Me, Type::node(), {})};
    for (Field& field : component_.fields) {
      vary(field.initial, names, false, field.span, [&] { return field.name + " = " + to_string(field.initial); });
    }
    for (const Field& field : component_.fields) {
      names.push_back(make_expr({.op = Op::Field, .type = field.type, .name = field.name, .number = names.size() - 1}));
    }
    for (Handler& handler : component_.handlers) {
      Names inner = names;
      for (const ExprRef& pattern : handler.patterns) add_pattern_variables(pattern, inner);
      vary(handler.body, inner);
    }
    return std::move(mutants_);
  }

 private:
  void keep(const Span& span, const std::string& change) {
    const auto has_faulty_loop = [](const Handler& handler) {
      return std::ranges::any_of(statements(handler.body), [](const Statement* statement) {
        const auto* loop = std::get_if<For>(&statement->action);
        return loop != nullptr && loop_fault(*loop);
      });
    };
    if (std::ranges::none_of(component_.handlers, has_faulty_loop) && seen_.emplace(span.line, change).second) {
      mutants_.push_back({std::make_shared<const Component>(component_), span.line, change});
    }
  }

  void vary(ExprRef& expr, const Names& names, bool is_guard, const Span& span,
            const std::function<std::string()>& line) {
    const ExprRef original = expr;
    const std::string before = line();
    for (const ExprRef& changed : changes(original, names, is_guard)) {
      expr = changed;
      keep(span, fmt::format("`{}` becomes `{}`", before, line()));
    }
    expr = original;
  }

  void vary(Block& block, Names names) {
    for (std::size_t i = 0; i < block.size(); ++i) {
      if (!std::holds_alternative<Let>(block[i].action)) {
        const Block whole = block;
        block.erase(block.begin() + static_cast<std::ptrdiff_t>(i));
        keep(whole[i].span, fmt::format("`{}` is dropped", statement_head(component_, whole[i])));
        block = whole;
      }
      vary(block[i], names);
    }
  }

  void vary(Statement& statement, Names& names) {
    const auto vary_part = [&](ExprRef& expr, bool is_guard = false) {
      vary(expr, names, is_guard, statement.span, [&] { return statement_head(component_, statement); });
    };
    if (auto* assign = std::get_if<Assign>(&statement.action)) {
      for (ExprRef& key : assign->keys) vary_part(key);
      vary_part(assign->value);
    } else if (auto* let = std::get_if<Let>(&statement.action)) {
      vary_part(let->value);
      add_pattern_variables(let->pattern, names);
    } else if (auto* branch = std::get_if<If>(&statement.action)) {
      vary_part(branch->condition, true);
      vary(branch->then, bound_by(branch->condition, names));
      vary(branch->otherwise, names);
    } else if (auto* loop = std::get_if<For>(&statement.action)) {
      vary_part(loop->set);
      Names inner = names;
      add_pattern_variables(loop->pattern, inner);
      vary(loop->body, inner);
    } else {
      for (ExprRef& argument : std::get<Emit>(statement.action).arguments) vary_part(argument);
    }
  }

  Component component_;
  std::vector<Mutant> mutants_;
  std::set<std::pair<int, std::string>> seen_;
};

}  // namespace

std::vector<Mutant> mutants_of(const Component& component) { return Mutator(component).all(); }

}  // namespace tlcv::bench
