#include "tactics/policy.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "logic/syntax.h"

namespace tlcv {
namespace {
int knob(const char* name, int value) { return getenv(name) ? atoi(getenv(name)) : value; }

constexpr int kUnlikely = 1;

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

Problem pose(Ledger& ledger, Term goal, const Claim& claim, const Outlook& outlook,
             const std::map<int, bool>& monotonic) {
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

  const auto is_size = [](const Expr& part) { return part.op == Op::Size || part.op == Op::Rank; };
  const bool counts = contains(*claim.formula, is_size) || contains(component, is_size);

  Problem problem{.goal = goal, .horizons = outlook.horizons, .ceilings = outlook.peaks};
  for (const Fact& fact : ledger.theory.facts()) {
    const std::string& rule = fact.rule;
    if (fact.basis != Basis::Rule) continue;
    const bool is_local = is_one_of(rule, {"Exists", "Forall", "Sets", "Size", "Maps", "Node", "Quorum", "Arithmetic",
                                           "Types", "Init", "SEq", "IR", "II", "PE"});
    if (outlook.local && !is_local) continue;
    if (!rounds && is_one_of(rule, {"Round", "RSeq", "GST"})) continue;
    if ((rule == "APer" && !ticks) || (rule == "Peak" && !outlook.peaks)) continue;
    if (rule == "Size" && !counts) continue;
    if (rule == "Descent" && monotonic.contains(fact.field)) continue;
    const auto property = lowered.find(rule);
    if (property != lowered.end() && !may_cite(claim, rule)) continue;
    const bool forward = property == lowered.end() ? fact.forward : property->second;
    if (forward && outlook.horizons == 0 && !outlook.forward) continue;
    int reluctance = forward && outlook.horizons == 0 ? kUnlikely : 0;
    if (rule == "ExeOrder") reluctance = knob("EO", 1);
    if (rule == "Least") reluctance = knob("LE", 3);
    if ((rule == "Idle" || rule == "PostPre") && !fact.variables.empty()) reluctance = steps ? -3 : 6;
    if (rule == "InvSA") reluctance += knob("SA", 0);
    if (outlook.horizons > 0 &&
        (rule == "OR'" || rule == "OI'" || rule == "NForge" || (property != lowered.end() && !forward)))
      reluctance += knob("BK", 0);
    problem.premises.push_back({fact.index, reluctance});
    // An element that is not in a set that only grows never was, and that takes no last change to show.
    if (rule == "InvSA" && monotonic.contains(fact.field) && fact.triggers.size() == 1 &&
        fact.triggers[0].patterns[0]->sort->kind == SortKind::Bool) {
      problem.premises.back().only_when = monotonic.at(fact.field);
    }
  }
  return problem;
}

}  // namespace tlcv
