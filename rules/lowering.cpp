#include "rules/lowering.h"

#include <stdexcept>

#include "logic/syntax.h"

namespace tlcv {
namespace {

/// Whether the assertion can have this truth value only where an event of the interface happens.
bool needs_event(const Expr& expr, bool value) {
  const auto operand = [&](std::size_t index, bool wanted) { return needs_event(*expr.args[index], wanted); };
  switch (expr.op) {
    case Op::Event:
    case Op::Recovers: return value;
    case Op::Not: return operand(0, !value);
    case Op::And: return value ? operand(0, true) || operand(1, true) : operand(0, false) && operand(1, false);
    case Op::Or: return value ? operand(0, true) && operand(1, true) : operand(0, false) || operand(1, false);
    case Op::Implies: return value ? operand(0, false) && operand(1, true) : operand(0, true) || operand(1, false);
    case Op::Forall:
    case Op::Exists:
    case Op::Call: return needs_event(*expr.args.back(), value);
    default: return false;
  }
}

}  // namespace

ExprRef lower(const Component& component, int port, const ExprRef& property) {
  const std::string& name = component.uses.at(port).name;
  Expr result = *property;
  for (ExprRef& arg : result.args) arg = lower(component, port, arg);
  const std::optional<Binder>& index = component.uses[port].index;
  const auto under = [&] {
    Expr atom{.op = Op::Under, .name = name, .number = static_cast<std::uint64_t>(port)};
    if (index) atom.args = {make_expr({.op = Op::Var, .type = index->type, .name = index->name})};
    return make_expr(std::move(atom));
  };
  const auto guard = [&](ExprRef& operand, bool value) {
    if (!needs_event(*operand, value)) operand = connect(value ? Op::And : Op::Implies, {under(), operand});
  };
  switch (result.op) {
    case Op::Event:
      result.event.port = port;
      result.name = event_name(component, result.event);
      break;
    case Op::Recovers:
      // A recovery belongs to every subcomponent, but only to those members of a family that have started.
      if (index) return connect(Op::And, {make_expr(std::move(result)), under()});
      break;
    case Op::Call: result.name = name + "." + result.name; break;
    case Op::Always:
    case Op::AlwaysLater:
      // The subcomponent's own positions recur, so "again and again" and "in the end" mean the same among them.
      if (result.args[0]->op != Op::Eventually && result.args[0]->op != Op::Later) guard(result.args[0], false);
      break;
    case Op::Historically:
    case Op::AlwaysEarlier: guard(result.args[0], false); break;
    case Op::Eventually:
    case Op::Later:
      if (result.args[0]->op != Op::Always && result.args[0]->op != Op::AlwaysLater) guard(result.args[0], true);
      break;
    case Op::Once:
    case Op::Earlier:
    case Op::Ever: guard(result.args[0], true); break;
    case Op::Until:
    case Op::Since:
      guard(result.args[0], false);
      guard(result.args[1], true);
      break;
    case Op::Entails:
      if (!needs_event(*result.args[1], false)) guard(result.args[0], true);
      break;
    case Op::LeadsTo:
    case Op::PrecededBy:
      for (ExprRef& operand : result.args) guard(operand, true);
      break;
    default:
      if (reads_position(result.op) || result.op == Op::Gst)
        throw std::invalid_argument("this assertion cannot be lowered");
  }
  return make_expr(std::move(result));
}

}  // namespace tlcv
