#include "tactics/policy.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "logic/syntax.h"

namespace tlcv {
namespace {

constexpr int kUnlikely = 1;

bool is_one_of(const std::string& rule, std::initializer_list<std::string_view> rules) {
  return std::ranges::find(rules, rule) != rules.end();
}

bool mentions_op(const Claim& claim, std::initializer_list<Op> ops) {
  return contains(*claim.formula, [&](const Expr& part) { return std::ranges::find(ops, part.op) != ops.end(); });
}

bool is_in_sight(Theory& theory, const Fact& fact, const Sight& sight) {
  const Component& component = theory.words().component;
  if (fact.field >= 0) return sight.has_field(fact.field) || fact.rule == "Types";
  if (fact.rule == "OR" || fact.rule == "OI") {
    return sight.has(topic_of(component, std::get<Emit>(theory.effects().sites[fact.item].statement->action)));
  }
  if (fact.rule == "Quorum" || fact.rule == "Size") return sight.has_sets();
  if (fact.rule == "APer") return sight.has(Topic::periodic());
  if (fact.rule == "OR'") return sight.has_port(theory.words().events()[fact.item].port);
  for (int port = 0; port < std::ssize(component.uses); ++port) {
    const std::string& name = component.uses[port].name;
    if (fact.rule.starts_with(name + ".") || fact.name.ends_with("NForge " + name)) return sight.has_port(port);
  }
  return true;
}

bool orders_nodes(const Expr& expr) { return is_ordering(expr.op) && expr.args[0]->type.is(TypeKind::Node); }

/// Whether it orders two entries of one map.
bool compares_entries(const Expr& expr) {
  const auto is_entry = [](const ExprRef& operand) { return operand->op == Op::Lookup; };
  return is_ordering(expr.op) && std::ranges::all_of(expr.args, is_entry) &&
         same_expr(*expr.args[0]->args[0], *expr.args[1]->args[0]);
}

bool is_whole_set(const Fact& fact) { return fact.triggers.back().patterns[0]->sort->name.ends_with('>'); }

/// Whether a handler that assigns the field also weighs a set as a whole, so that its last change may be what matters.
bool is_counted(const Component& component, int field) {
  const auto weighs = [](const Expr& part) {
    const bool compares_sets =
        (part.op == Op::Equal || part.op == Op::NotEqual) && part.args[0]->type.is(TypeKind::Set);
    return part.op == Op::Size || part.op == Op::Majority || part.op == Op::Subset || part.op == Op::ForallIn ||
           compares_sets;
  };
  return std::ranges::any_of(component.handlers, [&](const Handler& handler) {
    return !assignments(handler, field).empty() && contains(handler, weighs);
  });
}

}  // namespace

bool is_liveness_step(const Expr& assertion) {
  if (assertion.op == Op::Forall) return is_liveness_step(*assertion.args[0]);
  return assertion.op == Op::Implies || is_liveness(assertion);
}

bool is_about_state(const Conjunct& conjunct) {
  if (conjunct.focus == nullptr) return false;
  const std::function<bool(const Expr&)> has_event = [&](const Expr& expr) {
    if (is_happening(expr.op)) return true;
    const bool is_premise = &expr != conjunct.focus->args.back().get();
    return (!is_temporal(expr.op) || (expr.op == Op::Once && is_premise)) &&
           std::ranges::any_of(expr.args, [&](const ExprRef& arg) { return has_event(*arg); });
  };
  return std::ranges::none_of(conjunct.focus->args, [&](const ExprRef& arg) { return has_event(*arg); });
}

bool looks_back(const Conjunct& conjunct) {
  const auto looks_ahead = [&](const Expr& part) {
    const bool ahead =
        part.op == Op::Eventually || part.op == Op::Later || part.op == Op::Ever || part.op == Op::LeadsTo;
    return ahead || part.op == Op::Next || part.op == Op::Until;
  };
  return conjunct.focus != nullptr && !contains(*conjunct.formula, looks_ahead);
}

bool is_origin(const Conjunct& conjunct) {
  const Expr* focus = conjunct.focus;
  return focus != nullptr && focus->op == Op::Entails &&
         (focus->args[1]->op == Op::Earlier || focus->args[1]->op == Op::Once);
}

std::vector<Outlook> outlooks(const Component& component, const Conjunct& goal, bool is_guess, bool stands_alone) {
  const bool liveness = is_liveness(*goal.formula);
  std::vector<Outlook> result{{.horizons = liveness ? 1 : 0}};
  if (!liveness && !is_guess) result.push_back({.forward = true, .share = 2});
  if (!liveness && promises(*goal.formula, true)) result.push_back({.horizons = 1, .share = 2});
  if (liveness) {
    const bool ticks = std::ranges::any_of(component.handlers, [](const Handler& handler) { return !handler.event; });
    const bool has_link = std::ranges::any_of(component.uses, [](const Use& use) { return use.interface.basic_link; });
    const bool has_number =
        std::ranges::any_of(component.fields, [](const Field& field) { return field.type.is(TypeKind::Nat); });
    const bool is_limit = contains(*goal.formula, [](const Expr& part) {
      return part.op == Op::Always || (part.op == Op::Not && part.args[0]->op == Op::Later);
    });
    if (ticks) result.push_back({.horizons = 2});
    if (ticks && has_link && is_limit) result.push_back({.horizons = 1, .rounds = true});
    if (has_number && is_limit && !is_guess) result.push_back({.horizons = 2, .peaks = true});
  }
  for (int i = 0; stands_alone && (liveness || goal.focus == nullptr) && i < std::ssize(goal.variables); ++i) {
    const Type& type = goal.variables[i].type;
    if (type.is(TypeKind::Nat)) result.push_back({.horizons = liveness ? 1 : 0, .order = 2 * i});
    if (!liveness || !type.is(TypeKind::Node) || !contains(component, orders_nodes)) continue;
    for (const int direction : {1, 0}) result.push_back({.horizons = 1, .order = 2 * i + direction, .share = 2});
  }
  return result;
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

  const auto is_majority = [](const Expr& part) { return part.op == Op::Majority; };
  const bool quorums = contains(*claim.formula, is_majority) || contains(component, is_majority);

  const bool ranks_entries = contains(*claim.formula, compares_entries) || contains(component, compares_entries);

  Problem problem{.goal = goal, .horizons = outlook.horizons, .ceilings = outlook.peaks, .wariness = outlook.wariness};
  for (const Fact& fact : ledger.theory.facts()) {
    const std::string& rule = fact.rule;
    if (fact.basis != Basis::Rule || fact.stepwise) continue;
    const bool is_local =
        is_one_of(rule, {"Exists",     "Forall", "Sets", "Size",   "Maps",  "Extreme",  "Node", "Quorum",
                         "Arithmetic", "Types",  "Init", "SEq",    "IR",    "II",       "PE",   "Requires",
                         "Sequences",  "Images", "Sums", "Choose", "Loops", "Byzantine"});
    if (outlook.local && !is_local) continue;
    if (outlook.reach > 0 && is_one_of(rule, {"InvSA", "InvSAG", "Descent", "First"})) continue;
    if (!rounds && is_one_of(rule, {"Round", "StableRound", "RSeq", "GST"})) continue;
    if ((rule == "APer" && !ticks) || (rule == "Peak" && !outlook.peaks)) continue;
    if ((rule == "Size" && !counts) || (rule == "Extreme" && !ranks_entries)) continue;
    const bool rises = monotonic.contains(fact.field) && monotonic.at(fact.field);
    if ((rule == "First" && !rises) || (rule == "Quorum" && !counts && !quorums) ||
        (fact.name == "Quorum grow" && !quorums))
      continue;
    if (outlook.sight && !is_in_sight(ledger.theory, fact, *outlook.sight)) continue;
    if (rule == "Descent" && monotonic.contains(fact.field)) continue;
    const auto property = lowered.find(rule);
    if (property != lowered.end() && !may_cite(claim, rule)) continue;
    const bool forward = property == lowered.end() ? fact.forward : property->second;
    if (forward && outlook.horizons == 0 && !outlook.forward) continue;
    if (forward && outlook.reach > 0 && outlook.horizons == 0 && !is_one_of(rule, {"OR", "OI"})) continue;
    int reluctance = forward && outlook.horizons == 0 ? kUnlikely : 0;
    if (rule == "APer") reluctance += 1;
    if (rule == "ExeOrder") reluctance = 1;
    if (rule == "Crash" &&
        std::ranges::none_of(component.uses, [](const Use& use) { return use.interface.basic_link; }))
      reluctance += 3;
    if (rule == "InvSA" && is_whole_set(fact) && !is_counted(component, fact.field)) reluctance += 4;
    if (rule == "Least") reluctance = 3;
    if ((rule == "Idle" || rule == "PostPre") && !fact.variables.empty()) reluctance = steps ? -3 : 6;
    problem.premises.push_back({fact.index, reluctance});
    // For what stays true, the first change says all that the last does. What stays false never changed while true.
    const bool is_flag =
        rule == "InvSA" && fact.triggers.size() == 1 && fact.triggers[0].patterns[0]->sort->kind == SortKind::Bool;
    if (is_flag && monotonic.contains(fact.field)) problem.premises.back().only_when = false;
    if (is_flag && rises) problem.premises.pop_back();
  }
  return problem;
}

}  // namespace tlcv
