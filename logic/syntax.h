#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// Whether the operator looks at other positions than the current one.
bool is_temporal(Op op);
/// Whether the operator itself can give different results at different positions.
bool reads_position(Op op);
/// Whether it is `<`, `<=`, `>` or `>=`.
bool is_ordering(Op op);
/// Whether it is `=>`, `~>` or `<~`.
bool is_temporal_arrow(Op op);
/// Whether it is an event, `emits`, `periodic`, `recovers` or `self`.
bool is_happening(Op op);
/// Whether it is `p.field` or `p.field'`.
bool reads_field_at_node(Op op);
/// Whether handlers and assertions can both use it, once `me` and the fields are read at a node.
bool is_plain_expression(Op op);
/// Whether its operands are a pattern, a set and a body.
bool binds_elements(Op op);
/// Whether it says that an event happens or is emitted.
inline bool is_event_atom(const Expr& expr) { return expr.op == Op::Event || expr.op == Op::Emits; }
/// Whether some node of the tree, the root included, satisfies `test`.
bool contains(const Expr& expr, const std::function<bool(const Expr&)>& test);
/// Likewise in any expression of a handler's body.
bool contains(const Handler& handler, const std::function<bool(const Expr&)>& test);
/// Likewise in any expression of a component's fields and handlers, or any property of what it uses.
bool contains(const Component& component, const std::function<bool(const Expr&)>& test);
/// Whether some part of the assertion, where that has the given truth value, says that something will happen.
bool promises(const Expr& expr, bool positive);
/// Whether its conclusion does.
bool is_liveness(const Expr& assertion);
/// The statements of a block and of the blocks inside it, in program order.
std::vector<const Statement*> statements(const Block& block);
/// The statements of a handler that assign a field.
std::vector<const Statement*> assignments(const Handler& handler, int field);
/// The expressions of a statement, without its patterns and the blocks inside it.
std::vector<ExprRef> operands_of(const Statement& statement);

struct LoopFault {
  Span span;
  std::string message;
};
/// A loop may assign `m[q]`, where `q` is its whole element, outside any inner loop, if it reads only that entry of
/// `m`. Returns the first place that breaks this.
std::optional<LoopFault> loop_fault(const For& loop);

/// The operands of nested `and`s, in order.
std::vector<ExprRef> and_operands(const ExprRef& expr);
/// Whether the condition binds a name, with `is`, for what follows it.
bool binds_names(const ExprRef& condition);
/// Assertions that together say what this one does: it is split at each `and` in a conclusion.
std::vector<ExprRef> conjuncts(const ExprRef& assertion);
/// The variables of the quantifiers at the front of a claim.
std::vector<Binder> outer_variables(const Expr& claim);
/// Equal but for their places in a file.
bool same_expr(const Expr& left, const Expr& right);
/// `expr` with its last operand replaced.
ExprRef with_last(const Expr& expr, ExprRef operand);
/// A copy with `values[i]`, which must be closed, in the place of constant `i`.
ExprRef with_constants(const ExprRef& expr, const std::vector<ExprRef>& values);

/// A Bool expression that tlcv makes up.
ExprRef connect(Op op, std::vector<ExprRef> operands);
ExprRef truth_expr(bool value);

}  // namespace tlcv
