#include "frontend/first_position.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv {
namespace {

constexpr std::size_t kLongestOffer = 400;

bool looks_ahead(const Expr& expr) {
  return is_temporal(expr.op) && expr.op != Op::Historically && expr.op != Op::Once && expr.op != Op::AlwaysEarlier &&
         expr.op != Op::Earlier && expr.op != Op::Since;
}

bool reads_first_position(const ExprRef& expr) {
  return is_happening(expr->op) || reads_field_at_node(expr->op) ||
         (!looks_ahead(*expr) && std::ranges::any_of(expr->args, reads_first_position));
}

/// An assertion that looks at nothing ahead, and that has the truth value `wanted` only where this one has.
ExprRef without_lookahead(const ExprRef& expr, bool wanted) {
  if (!contains(*expr, looks_ahead)) return expr;
  const bool is_two_way = expr->op == Op::Iff || (expr->op == Op::If && contains(*expr->args[0], looks_ahead));
  if (looks_ahead(*expr) || is_two_way) return truth_expr(!wanted);
  Expr copy = *expr;
  for (std::size_t i = 0; i < copy.args.size(); ++i) {
    const bool is_negated = i == 0 && (expr->op == Op::Not || expr->op == Op::Implies);
    copy.args[i] = without_lookahead(copy.args[i], wanted != is_negated);
  }
  return make_expr(std::move(copy));
}

/// Folds the constants of the first position: no event happens, and each field has its initial value.
class FirstPosition {
 public:
  using Truth = std::optional<bool>;

  explicit FirstPosition(const Component* component) : component_(component) {}

  Truth truth(const ExprRef& expr) const {
    const auto operand = [&](std::size_t index) { return truth(expr->args[index]); };
    switch (expr->op) {
      case Op::Event:
      case Op::Emits:
      case Op::Periodic:
      case Op::Recovers:
      case Op::Self:
      case Op::Earlier: return false;
      case Op::AlwaysEarlier: return true;
      case Op::Not: return opposite(operand(0));
      case Op::Or: return either(operand(0), operand(1));
      case Op::Implies: return either(opposite(operand(0)), operand(1));
      case Op::And: return opposite(either(opposite(operand(0)), opposite(operand(1))));
      case Op::Forall:
      case Op::Exists:
      case Op::Call:
      case Op::Once:
      case Op::Historically: return truth(expr->args.back());
      case Op::ForallIn: return is_empty(expr->args[1]) || operand(2) == true ? Truth(true) : std::nullopt;
      case Op::ExistsIn: return is_empty(expr->args[1]) || operand(2) == false ? Truth(false) : std::nullopt;
      case Op::In:
      case Op::NotIn: return is_empty(expr->args[1]) ? Truth(expr->op == Op::NotIn) : std::nullopt;
      case Op::Majority: return is_empty(expr->args[0]) ? Truth(false) : std::nullopt;
      case Op::Is: return differ(*value(expr->args[0]), *expr->args[1]) ? Truth(false) : std::nullopt;
      default: break;
    }
    if (expr->op == Op::Equal || expr->op == Op::NotEqual || is_ordering(expr->op)) return comparison(*expr);
    const ExprRef constant = value(expr);
    return constant->op == Op::BoolLiteral ? Truth(constant->number != 0) : std::nullopt;
  }

 private:
  static Truth opposite(Truth truth) { return truth ? Truth(!*truth) : std::nullopt; }

  static Truth either(Truth left, Truth right) {
    return left == true || right == true ? Truth(true) : left && right ? Truth(false) : std::nullopt;
  }

  static bool is_constructor(const Expr& expr) {
    return expr.op == Op::BoolLiteral || expr.op == Op::NatLiteral || expr.op == Op::None || expr.op == Op::Some ||
           expr.op == Op::Construct;
  }

  static bool differ(const Expr& left, const Expr& right) {
    return is_constructor(left) && is_constructor(right) && (left.op != right.op || left.number != right.number);
  }

  ExprRef value(const ExprRef& expr) const {
    if (expr->op == Op::Before || expr->op == Op::After) return component_->fields.at(expr->number).initial;
    if (expr->op == Op::Size && is_empty(expr->args[0])) return make_expr({.op = Op::NatLiteral});
    if (expr->op != Op::Lookup) return expr;
    const ExprRef map = value(expr->args[0]);
    return map->op == Op::ConstMap ? map->args[0] : expr;
  }

  bool is_empty(const ExprRef& set) const {
    const ExprRef constant = value(set);
    return constant->op == Op::SetLiteral && constant->args.empty();
  }

  Truth comparison(const Expr& expr) const {
    const ExprRef left = value(expr.args[0]);
    const ExprRef right = value(expr.args[1]);
    if (!is_ordering(expr.op)) {
      const bool same = left->args.empty() && left->op != Op::Me && same_expr(*left, *right);
      return same || differ(*left, *right) ? Truth(same == (expr.op == Op::Equal)) : std::nullopt;
    }
    if (left->op != Op::NatLiteral || right->op != Op::NatLiteral) return std::nullopt;
    if (left->number == right->number) return expr.op == Op::LessEqual || expr.op == Op::GreaterEqual;
    return (left->number < right->number) == (expr.op == Op::Less || expr.op == Op::LessEqual);
  }

  const Component* component_;
};

}  // namespace

ExprRef first_position_part(const ExprRef& claim) {
  return reads_first_position(claim) ? without_lookahead(claim, true) : nullptr;
}

Diagnostic first_position_warning(const Claim& claim) {
  const ExprRef& formula = claim.formula;
  const std::string offer =
      to_string(formula->op == Op::Forall && formula->implicit ? with_last(*formula, connect(Op::Always, formula->args))
                                                               : connect(Op::Always, {formula}));
  return {Severity::Warning, claim.span,
          fmt::format("`{}` is vacuous: it speaks only of the first position, where nothing has happened; for every "
                      "position, write `{}`",
                      claim.name, offer.size() <= kLongestOffer ? offer : "always (...)")};
}

std::vector<Diagnostic> first_position_warnings(const Module& module) {
  std::vector<Claim> claims = module.interface ? module.interface->properties : std::vector<Claim>();
  if (const Component* component = module.component.get()) {
    std::ranges::copy_if(component->interface.properties, std::back_inserter(claims), &Claim::internal);
    std::ranges::copy(component->lemmas, std::back_inserter(claims));
  }
  std::vector<Diagnostic> warnings;
  for (const Claim& claim : claims) {
    const ExprRef part = first_position_part(claim.formula);
    if (!part) continue;
    // A claim that looks ahead nowhere is either vacuous or false.
    if (FirstPosition(module.component.get()).truth(part).value_or(part == claim.formula)) {
      warnings.push_back(first_position_warning(claim));
    }
  }
  return warnings;
}

}  // namespace tlcv
