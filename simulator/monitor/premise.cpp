#include "simulator/monitor/premise.h"
#include "simulator/monitor/goal.h"

namespace tlcv::sim {

ExprRef premise_denied(const ExprRef& formula) {
  const auto with_last = [&](ExprRef last, Op op) -> ExprRef {
    if (!last) return nullptr;
    Expr copy = *formula;
    copy.op = op;
    copy.args.back() = std::move(last);
    return make_expr(std::move(copy));
  };
  const ExprRef never = make_expr({.op = Op::BoolLiteral, .type = formula->type});
  switch (formula->op) {
    case Op::Forall:
    case Op::ForallIn:
    case Op::Call:
    case Op::Always:
    case Op::AlwaysLater:
    case Op::OnSelf: return with_last(premise_denied(formula->args.back()), formula->op);
    case Op::Implies:
    case Op::Entails: {
      const ExprRef inner = premise_denied(formula->args[1]);
      return with_last(inner ? inner : never, formula->op);
    }
    case Op::LeadsTo:
    case Op::PrecededBy: return with_last(never, Op::Entails);
    case Op::And: {
      ExprRef left = premise_denied(formula->args[0]);
      ExprRef right = premise_denied(formula->args[1]);
      // The right side may speak of what the left one binds.
      if (right && may_bind(*formula->args[0])) right = with_last(right, Op::Implies);
      if (!left || !right) return left ? left : right;
      return make_expr({.op = Op::And, .type = formula->type, .args = {left, right}});
    }
    default: return nullptr;
  }
}

}  // namespace tlcv::sim
