#include "simulator/monitor/blame.h"

#include <algorithm>
#include <array>
#include <string>

#include "logic/print.h"
#include "logic/syntax.h"
#include "simulator/monitor/inquiry.h"
#include "simulator/monitor/timeline.h"

namespace tlcv::sim {
namespace {

/// A loop has shown all that a part of an assertion can see of its past after so many turns, or nearly always.
constexpr Time kTurnsSearched = 4;
constexpr std::size_t kMaxShownValues = 12;

ExprRef formula_of(Op op, std::vector<ExprRef> operands, std::vector<Binder> binders = {}) {
  return make_expr({.op = op, .args = std::move(operands), .binders = std::move(binders)});
}

/// Whether it depends on what happens at its own position, or with `anywhere` at any, and not just on states.
bool reads_event(const Expr& expr, bool anywhere) {
  if (!anywhere && is_temporal(expr.op)) return false;
  return std::ranges::count(
             std::array{Op::Event, Op::Emits, Op::Periodic, Op::Recovers, Op::Self, Op::After, Op::Under}, expr.op) >
             0 ||
         std::ranges::any_of(expr.args, [&](const ExprRef& operand) { return reads_event(*operand, anywhere); });
}

/// Such as `p.x`, `p.acks[n]`, `Round` or `size(Nodes)`.
bool is_reading(const Expr& expr) {
  switch (expr.op) {
    case Op::Before:
    case Op::After:
    case Op::Constant:
    case Op::Round:
    case Op::Gst:
    case Op::CorrectSet:
    case Op::ByzantineSet:
    case Op::Rank: return true;
    case Op::Size: return expr.args[0]->op == Op::Nodes;
    case Op::Lookup:
    case Op::Select: return is_reading(*expr.args[0]);
    default: return false;
  }
}

/// The pattern as a value, with a variable for each wildcard. Appends its variables.
ExprRef pattern_value(const ExprRef& pattern, std::vector<Binder>& binders) {
  Expr value = *pattern;
  if (value.op == Op::Wildcard)
    std::tie(value.op, value.name) = std::pair(Op::Var, "_" + std::to_string(binders.size()));
  if (value.op == Op::Var) binders.push_back({value.name, value.type});
  for (ExprRef& part : value.args) part = pattern_value(part, binders);
  return make_expr(std::move(value));
}

/// The condition with equations in place of the `is` that bind, whose variables it appends.
ExprRef without_binding(const ExprRef& condition, std::vector<Binder>& binders) {
  if (!may_bind(*condition)) return condition;
  const std::vector<ExprRef>& args = condition->args;
  if (condition->op == Op::Is) return formula_of(Op::Equal, {args[0], pattern_value(args[1], binders)});
  ExprRef left = without_binding(args[0], binders);
  return formula_of(Op::And, {std::move(left), without_binding(args[1], binders)});
}

/// Follows a false formula down, with values for the variables that are in scope.
class Descent {
 public:
  explicit Descent(const Trace& trace) : trace_(trace), timeline_(trace) {}

  std::optional<Blame> blame(ExprRef formula) {
    const Judgement whole = ask(formula);
    if (whole.ruling != Ruling::Violated) return std::nullopt;
    Blame result{.variables = scope_ = whole.variables};
    while (formula->op == Op::Forall) formula = formula->args[0];
    while (ExprRef part = descend(formula)) result.part = formula = std::move(part);
    for (const VariableValue& each : std::span(scope_).subspan(result.variables.size())) {
      const auto same = [&](const VariableValue& other) {
        return other.name == each.name && other.value == each.value;
      };
      if (!each.name.starts_with('_') && std::ranges::none_of(result.variables, same)) result.values.push_back(each);
    }
    add_readings(formula, result.values);
    result.liveness = is_about_liveness(formula);
    result.position = position_of(formula, result.liveness);
    return result;
  }

 private:
  std::optional<Query> compile(const ExprRef& formula) const {
    Context context{.on_self = on_self_};
    for (const VariableValue& each : scope_) context.variables.push_back({each.name, each.type});
    std::optional<Translation> translation = translate_negation(*formula, EventRef::kOwn, context);
    return translation ? std::optional(plan_query(std::move(*translation))) : std::nullopt;
  }

  Judgement ask(const std::optional<Query>& query, Time time, std::int64_t patience = Assertion::kPatience) const {
    std::vector<Value> given{Value(time)};
    for (const VariableValue& each : scope_) given.push_back(each.value);
    return query ? inquire(*query, trace_, patience, given) : Judgement();
  }
  Judgement ask(const ExprRef& formula) const { return ask(compile(formula), time_); }
  bool is_false(const ExprRef& formula) const { return ask(formula).ruling == Ruling::Violated; }

  bool is_about_liveness(const ExprRef& formula) const {
    const std::optional<Query> query = compile(formula);
    return query && timeline_.is_lasso() && needs_lasso(query->plan);
  }

  std::optional<Value> evaluate(const ExprRef& expr) const {
    const ExprRef unknown = make_expr({.op = Op::Var, .type = expr->type, .name = "_value"});
    const Judgement found =
        ask(formula_of(Op::Forall, {formula_of(Op::NotEqual, {unknown, expr})}, {{unknown->name, expr->type}}));
    return found.ruling == Ruling::Violated ? std::optional(found.variables[0].value) : std::nullopt;
  }

  /// The part of a false formula that is false as well, after which the scope is that part's. Null if there is none.
  ExprRef descend(const ExprRef& formula) {
    const std::vector<ExprRef>& args = formula->args;
    switch (formula->op) {
      case Op::Forall: return with_witness(formula);
      case Op::ForallIn: {
        std::vector<Binder> binders;
        const ExprRef element = pattern_value(args[0], binders);
        return under_premise(formula_of(Op::In, {element, args[1]}), args[2], binders);
      }
      case Op::Implies: return under_premise(args[0], args[1]);
      case Op::And: return false_conjunct(args[0], args[1]);
      case Op::If:
        return is_false(args[0]) ? under_premise(formula_of(Op::Not, {args[0]}), args[2])
                                 : under_premise(args[0], args[1]);
      case Op::Call: return body_of(*formula);
      case Op::Always: return at_first_failure(args[0], time_);
      case Op::AlwaysLater:
      case Op::Next: return at_first_failure(args[0], time_ + 1);
      case Op::OnSelf: on_self_ = true; return at_first_failure(args[0], time_);
      case Op::Entails: return at_first_failure(formula_of(Op::Implies, args), time_);
      case Op::LeadsTo:
      case Op::PrecededBy: {
        const ExprRef answer = formula_of(formula->op == Op::LeadsTo ? Op::Eventually : Op::Once, {args[1]});
        return at_first_failure(formula_of(Op::Implies, {args[0], answer}), time_);
      }
      default: return nullptr;
    }
  }

  ExprRef with_witness(ExprRef formula) {
    const Judgement found = ask(formula);
    if (found.ruling != Ruling::Violated) return nullptr;
    scope_.insert(scope_.end(), found.variables.begin(), found.variables.end());
    while (formula->op == Op::Forall) formula = formula->args[0];
    return formula;
  }

  ExprRef under_premise(const ExprRef& premise, const ExprRef& conclusion, std::vector<Binder> binders = {}) {
    const ExprRef plain = without_binding(premise, binders);
    // A new variable must not hide one that the premise reads.
    const auto hides = [&](const Binder& each) { return !each.name.starts_with('_') && is_in_scope(each.name); };
    if (std::ranges::any_of(binders, hides)) return nullptr;
    if (!with_witness(formula_of(Op::Forall, {formula_of(Op::Implies, {plain, conclusion})}, binders))) return nullptr;
    triggered_ = triggered_ || moved_;
    reads_event_ = reads_event_ || reads_event(*premise, false);
    return conclusion;
  }

  ExprRef false_conjunct(const ExprRef& left, const ExprRef& right) {
    const bool left_false = is_false(left);
    if (may_bind(*left)) return left_false ? left : under_premise(left, right);
    if (left_false && !is_about_liveness(left)) return left;
    // Either side may hold several conjuncts itself.
    const auto fails_finitely = [&](const ExprRef& side) {
      Descent copy = *this;
      ExprRef part = side;
      while (ExprRef inner = copy.descend(part)) part = std::move(inner);
      return !copy.is_about_liveness(part);
    };
    if (!is_false(right)) return left_false ? left : nullptr;
    return left_false && !fails_finitely(right) ? left : right;
  }

  ExprRef body_of(const Expr& call) {
    std::vector<VariableValue> arguments;
    for (const Binder& parameter : call.binders) {
      const std::optional<Value> value = evaluate(call.args[arguments.size()]);
      if (!value) return nullptr;
      arguments.push_back({parameter.name, parameter.type, *value});
    }
    scope_.insert(scope_.end(), arguments.begin(), arguments.end());
    return call.args.back();
  }

  ExprRef at_first_failure(const ExprRef& formula, Time from) {
    const std::optional<Query> query = compile(formula);
    const Time end = timeline_.is_lasso() ? timeline_.horizon(from, kTurnsSearched) : timeline_.size();
    for (Time time = from; time < end; ++time) {
      if (on_self_ && !timeline_.at(time).self) continue;
      if (ask(query, time, kPatienceOfTime + Assertion::kPatience / end).ruling != Ruling::Violated) continue;
      time_ = time;
      moved_ = true;
      triggered_ = false;
      reads_event_ = on_self_;
      return formula;
    }
    return nullptr;
  }

  bool is_in_scope(const std::string& name) const { return std::ranges::count(scope_, name, &VariableValue::name) > 0; }

  bool is_closed(const ExprRef& expr) const {
    return (expr->op != Op::Var || is_in_scope(expr->name)) &&
           std::ranges::all_of(expr->args, [&](const ExprRef& operand) { return is_closed(operand); });
  }

  /// Not inside what moves to another position or may hide a variable.
  void add_readings(const ExprRef& expr, std::vector<VariableValue>& values) const {
    if (is_temporal(expr->op) || values.size() >= kMaxShownValues) return;
    if (is_reading(*expr) && is_closed(expr)) {
      const std::string text = to_string(expr);
      const std::optional<Value> value = evaluate(expr);
      if (value && std::ranges::count(values, text, &VariableValue::name) == 0)
        values.push_back({text, expr->type, *value});
      return;
    }
    if (std::ranges::any_of(expr->binders, [&](const Binder& each) { return is_in_scope(each.name); })) return;
    for (const ExprRef& operand : expr->args) add_readings(operand, values);
  }

  /// A position sees the states from before its event, so where only those are wrong the one before is to blame.
  std::optional<int> position_of(const ExprRef& part, bool liveness) const {
    if (liveness && !triggered_) return std::nullopt;
    const int now = timeline_.index(time_);
    const int seen = liveness ? now : std::max(now, ask(part).position.value_or(now));
    const bool event_matters = seen > now ? reads_event(*part, true) : reads_event_ || reads_event(*part, false);
    if (seen == 0 || (event_matters && trace_.positions()[seen].kind != PositionKind::Idle)) return seen;
    const Position& before = trace_.positions()[seen - 1];
    return before.before != before.after ? seen - 1 : seen;
  }

  static constexpr std::int64_t kPatienceOfTime = 10'000;

  const Trace& trace_;
  Timeline timeline_;
  std::vector<VariableValue> scope_;
  Time time_ = 0;
  bool on_self_ = false;
  bool moved_ = false;        ///< an operator has chosen the time
  bool triggered_ = false;    ///< and a premise holds then
  bool reads_event_ = false;  ///< of which the event then is a part
};

}  // namespace

std::optional<Blame> blame(const Trace& trace, const ExprRef& formula) { return Descent(trace).blame(formula); }

bool has_conjuncts(const Expr& formula) {
  switch (formula.op) {
    case Op::And: return true;
    case Op::Forall:
    case Op::ForallIn:
    case Op::Implies:
    case Op::Call:
    case Op::Always:
    case Op::AlwaysLater:
    case Op::Next:
    case Op::OnSelf:
    case Op::Entails: return has_conjuncts(*formula.args.back());
    default: return false;
  }
}

}  // namespace tlcv::sim
