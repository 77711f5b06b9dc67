#pragma once

#include <functional>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// Whether the operator looks at other positions than the current one.
bool is_temporal(Op op);
/// Whether the operator itself can give different results at different positions.
bool reads_position(Op op);
/// Whether it is `<`, `<=`, `>` or `>=`.
inline bool is_ordering(Op op) { return op >= Op::Less && op <= Op::GreaterEqual; }
/// Whether it says that an event happens or is emitted.
inline bool is_event_atom(const Expr& expr) { return expr.op == Op::Event || expr.op == Op::Emits; }
/// Whether some node of the tree, the root included, satisfies `test`.
bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test);
/// Likewise in any expression of a handler's body.
bool contains(const Handler& handler, const std::function<bool(const Expr&)>& test);
/// Likewise in any expression of a component's fields and handlers, or any property of what it uses.
bool contains(const Component& component, const std::function<bool(const Expr&)>& test);
/// The statements of a block and of the blocks inside it, in program order.
std::vector<const Statement*> statements(const Block& block);
/// The statements of a handler that assign a field.
std::vector<const Statement*> assignments(const Handler& handler, int field);
/// The operands of nested `and`s, in order.
std::vector<ExprRef> and_operands(const ExprRef& expr);
/// Whether the condition binds a name, with `is`, for what follows it.
bool binds_names(const ExprRef& condition);
/// Assertions that together say what this one does: it is split at each `and` in a conclusion.
std::vector<ExprRef> conjuncts(const ExprRef& assertion);
/// Equal but for their places in a file.
bool same_expr(const Expr& left, const Expr& right);
/// `expr` with its last operand replaced.
ExprRef with_last(const Expr& expr, ExprRef operand);
/// A Bool expression that tlcv makes up.
ExprRef connect(Op op, std::vector<ExprRef> operands);
ExprRef truth_expr(bool value);

}  // namespace tlcv
