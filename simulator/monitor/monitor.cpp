#include "simulator/monitor/monitor.h"

#include <algorithm>

#include "simulator/monitor/inquiry.h"

namespace tlcv {
namespace sim {
namespace {

/// Whether the plan looks into the future first, so that it cannot fail on a prefix, whatever the client does.
bool may_yet_succeed(const Plan& plan) {
  if (plan.size() == 1 && plan[0].kind == Probe::Kind::Some) return std::ranges::any_of(plan[0].plans, may_yet_succeed);
  if (plan.empty() || plan[0].kind != Probe::Kind::Scan) return false;
  const Motion& motion = plan[0].motion;
  return motion.limit < 0 && !is_past(motion.reach) && !is_single(motion.reach) && !motion.in_premise;
}

}  // namespace

bool needs_lasso(const Plan& plan) {
  return std::ranges::any_of(plan, [](const Probe& probe) {
    if (probe.kind == Probe::Kind::Some) return std::ranges::all_of(probe.plans, needs_lasso);
    return probe.kind == Probe::Kind::None && std::ranges::any_of(probe.plans, may_yet_succeed);
  });
}

}  // namespace sim

Assertion::Assertion(const ExprRef& formula, int use) {
  if (std::optional<sim::Translation> translation = sim::translate_negation(*formula, use)) {
    query_ = std::make_shared<const sim::Query>(sim::plan_query(std::move(*translation)));
  }
}

Judgement Assertion::judge(const Trace& trace, std::int64_t patience) const {
  return query_ && trace.size() > 0 ? sim::inquire(*query_, trace, patience) : Judgement();
}

bool Assertion::needs_lasso() const { return query_ && sim::needs_lasso(query_->plan); }

std::vector<std::string> broken_subcomponent_properties(const Trace& trace) {
  std::vector<std::string> broken;
  const std::vector<Use>& uses = trace.component().uses;
  for (std::size_t use = 0; use < uses.size(); ++use) {
    // It promises nothing to a user that does not meet its conditions.
    const auto is_met = [&](const Claim& condition) { return judge(trace, condition.formula).ruling == Ruling::Held; };
    if (!std::ranges::all_of(uses[use].interface.conditions, is_met)) continue;
    for (const Claim& property : uses[use].interface.properties) {
      if (Assertion(property.formula, static_cast<int>(use)).judge(trace).ruling == Ruling::Violated) {
        broken.push_back(uses[use].name + "." + property.name);
      }
    }
  }
  return broken;
}

}  // namespace tlcv
