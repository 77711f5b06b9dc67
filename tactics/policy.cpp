#include "tactics/policy.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "logic/syntax.h"

namespace tlcv {
namespace {
int knob(const char* name, int value) { return getenv(name) ? atoi(getenv(name)) : value; }

constexpr int kUnlikely = 3;

bool promises(const Expr& expr, bool positive) {
  const bool diamond =
      expr.op == Op::Eventually || expr.op == Op::Later || expr.op == Op::Ever || expr.op == Op::LeadsTo;
  if (positive && diamond) return true;
  for (std::size_t i = 0; i < expr.args.size(); ++i) {
    const bool flips = expr.op == Op::Not || (i == 0 && (expr.op == Op::Implies || expr.op >= Op::Entails));
    if (promises(*expr.args[i], positive != flips) || (expr.op == Op::Iff && promises(*expr.args[i], !positive)))
      return true;
  }
  return false;
}

bool is_one_of(const std::string& rule, std::initializer_list<std::string_view> rules) {
  return std::ranges::find(rules, rule) != rules.end();
}

bool mentions_op(const Claim& claim, std::initializer_list<Op> ops) {
  return contains(*claim.formula, [&](const Expr& part) { return std::ranges::find(ops, part.op) != ops.end(); });
}

}  // namespace

bool is_liveness(const Expr& assertion) { return promises(assertion, true); }

bool is_about_state(const Conjunct& conjunct) {
  if (conjunct.focus == nullptr) return false;
  const std::function<bool(const Expr&)> has_event = [&](const Expr& expr) {
    if (expr.op >= Op::Event && expr.op <= Op::Self) return true;
    return !is_temporal(expr.op) && std::ranges::any_of(expr.args, [&](const ExprRef& arg) { return has_event(*arg); });
  };
  return std::ranges::none_of(conjunct.focus->args, [&](const ExprRef& arg) { return has_event(*arg); });
}

bool may_cite(const Claim& claim, const std::string& name) {
  return !claim.using_only || std::ranges::find(*claim.using_only, name) != claim.using_only->end();
}

Problem pose(Ledger& ledger, Term goal, const Claim& claim, const Outlook& outlook, const std::set<int>& monotonic) {
  const Component& component = ledger.component;
  std::map<std::string, bool> lowered;  // whether each is a liveness property
  for (const Use& use : component.uses) {
    for (const Claim& property : use.interface.properties)
      lowered[use.name + "." + property.name] = is_liveness(*property.formula);
  }
  const bool rounds = outlook.rounds || mentions_op(claim, {Op::Round, Op::Gst});
  const bool ticks = mentions_op(claim, {Op::Periodic, Op::Self, Op::OnSelf}) ||
                     std::ranges::any_of(component.handlers, [](const Handler& handler) { return !handler.event; });
  const bool steps = mentions_op(claim, {Op::Next, Op::OnSelf, Op::Under, Op::Self});

  Problem problem{.goal = goal, .horizons = outlook.liveness, .ceilings = outlook.peaks};
  for (const Fact& fact : ledger.theory.facts()) {
    const std::string& rule = fact.rule;
    if (fact.basis != Basis::Rule) continue;
    const bool is_local = is_one_of(rule, {"Exists", "Forall", "Sets", "Size", "Maps", "Node", "Quorum", "Arithmetic",
                                           "Types", "Init", "SEq", "IR", "II", "PE"});
    if (outlook.local && !is_local) continue;
    if (!rounds && is_one_of(rule, {"Round", "RSeq", "GST"})) continue;
    if ((rule == "APer" && !ticks) || (rule == "Peak" && !outlook.peaks)) continue;
    if (rule == "Descent" && monotonic.contains(fact.field)) continue;
    const auto property = lowered.find(rule);
    if (property != lowered.end() && !may_cite(claim, rule)) continue;
    const bool forward = property == lowered.end() ? fact.forward : property->second;
    int reluctance = forward && !outlook.liveness ? kUnlikely : 0;
    if (rule == "ExeOrder") reluctance = knob("EO", 1);
    if (rule == "Least") reluctance = knob("LE", 0);
    if ((rule == "Idle" || rule == "PostPre") && !fact.variables.empty()) reluctance = steps ? -3 : 0;
    problem.premises.push_back({fact.index, reluctance});
  }
  return problem;
}

}  // namespace tlcv
