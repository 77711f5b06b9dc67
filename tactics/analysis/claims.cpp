#include "tactics/analysis/claims.h"

#include <algorithm>

#include "logic/syntax.h"
#include "obligations/handler_rules.h"

namespace tlcv {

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

bool may_chain(const Claim& claim) { return !claim.by || names_temporal_rule(*claim.by); }

bool may_cite(const Claim& claim, const std::string& name) {
  return !claim.using_only || std::ranges::find(*claim.using_only, name) != claim.using_only->end();
}

}  // namespace tlcv
