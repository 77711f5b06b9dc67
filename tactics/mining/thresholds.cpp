#include "tactics/mining/thresholds.h"

#include <algorithm>
#include <optional>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv {
namespace {

bool reads_field(const Expr& expr, std::size_t field) {
  return expr.op == Op::Lookup ? reads_field(*expr.args[0], field) : expr.op == Op::Field && expr.number == field;
}

/// The value of the expression, with each set of nodes as its size. Empty if more than sizes bears on it.
std::optional<std::uint64_t> weigh(const Expr& expr, const Expr& tally, std::uint64_t size, std::uint64_t nodes) {
  if (same_expr(expr, tally)) return size;
  if (expr.op == Op::Nodes) return nodes;
  if (expr.op == Op::NatLiteral) return expr.number;
  std::vector<std::uint64_t> x;
  for (const ExprRef& arg : expr.args) {
    const std::optional<std::uint64_t> value = weigh(*arg, tally, size, nodes);
    if (!value) return std::nullopt;
    x.push_back(*value);
  }
  switch (expr.op) {
    case Op::Size: return x[0];
    case Op::Majority: return 2 * x[0] > nodes;
    case Op::Add: return x[0] + x[1];
    case Op::Subtract: return x[0] - std::min(x[0], x[1]);
    case Op::Multiply: return x[0] * x[1];
    case Op::Divide: return x[1] == 0 ? 0 : x[0] / x[1];
    case Op::Equal: return x[0] == x[1];
    case Op::Less: return x[0] < x[1];
    case Op::Subset:
    case Op::LessEqual: return x[0] <= x[1];
    case Op::Greater: return x[0] > x[1];
    case Op::GreaterEqual: return x[0] >= x[1];
    default: return std::nullopt;
  }
}

}  // namespace

std::string Threshold::text(const std::string& set) const {
  const std::function<ExprRef(const Expr&)> put = [&](const Expr& expr) {
    if (same_expr(expr, *tally)) return make_expr({.op = Op::Var, .type = expr.type, .name = set});
    Expr copy = expr;
    for (ExprRef& arg : copy.args) arg = put(*arg);
    return make_expr(std::move(copy));
  };
  return to_string(put(*condition));
}

bool Threshold::is_met(std::size_t size, std::size_t nodes) const {
  return weigh(*condition, *tally, size, nodes).value_or(0) != 0;
}

std::vector<Threshold> thresholds(const Component& component, std::size_t field) {
  std::vector<Threshold> result;
  contains(component, [&](const Expr& condition) {
    return condition.type.is(TypeKind::Bool) && contains(condition, [&](const Expr& tally) {
             if (tally.type != Type::set(Type::node()) || !reads_field(tally, field) || !weigh(condition, tally, 0, 1))
               return false;
             const Threshold found{&condition, &tally};
             const auto is_same = [&](const Threshold& known) { return known.text("S") == found.text("S"); };
             if (std::ranges::none_of(result, is_same)) result.push_back(found);
             return false;
           });
  });
  return result;
}

}  // namespace tlcv
