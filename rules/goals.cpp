// Claims as goals to refute and as facts to assume.
#include <stdexcept>

#include "logic/print.h"
#include "logic/syntax.h"
#include "rules/models.h"
#include "rules/theory.h"

namespace tlcv {
namespace {

/// Copies the chain of conclusions, so that the focus is a node that occurs nowhere else.
ExprRef find_focus(const ExprRef& expr, const Expr*& focus) {
  const Op op = expr->op;
  const bool is_box = op == Op::Always || op == Op::AlwaysLater || is_temporal_arrow(op);
  const bool leads_on = op == Op::Forall || op == Op::Implies || op == Op::Call || op == Op::OnSelf ||
                        (is_box && op != Op::LeadsTo && op != Op::PrecededBy);
  ExprRef copy = leads_on ? with_last(*expr, find_focus(expr->args.back(), focus)) : make_expr(*expr);
  if (is_box && focus == nullptr) focus = copy.get();
  return copy;
}

const Expr& strip_quantifiers(const Expr& formula, std::vector<Binder>& binders) {
  if (formula.op != Op::Forall) return formula;
  binders.insert(binders.end(), formula.binders.begin(), formula.binders.end());
  return strip_quantifiers(*formula.args[0], binders);
}

}  // namespace

const std::vector<const Conjunct*>& Theory::conjuncts_of(const ExprRef& claim) {
  const auto [entry, is_new] = claims_.try_emplace(claim);
  if (!is_new) return entry->second;
  for (const ExprRef& part : conjuncts(claim)) {
    Conjunct conjunct{conjuncts_.size()};
    conjunct.formula = find_focus(part, conjunct.focus);
    strip_quantifiers(*conjunct.formula, conjunct.variables);
    const Conjunct* stored = &conjuncts_.emplace_back(std::move(conjunct));
    entry->second.push_back(stored);
    claims_[stored->formula] = {stored};
  }
  return entry->second;
}

std::vector<GoalVariable> Theory::goal_variables(const std::vector<Binder>& binders) {
  std::vector<GoalVariable> result;
  for (const Binder& binder : binders) {
    std::string name = "goal " + binder.name + " " + std::to_string(result.size());
    for (const SortRef sort : words_.values.layout(binder.type)) name += " " + sort->name;
    result.push_back({binder, words_.values.call(name, {}, binder.type, SymbolRole::Witness)});
  }
  return result;
}

Goal Theory::negated(const ExprRef& formula, Scope scope, Term premise) {
  std::vector<Binder> binders;
  const Expr& body = strip_quantifiers(*formula, binders);
  Goal goal{nullptr, goal_variables(binders)};
  TermList parts{premise};
  for (const auto& [binder, value] : goal.variables) {
    scope.variables[binder.name] = value;
    parts.push_back(words_.values.well_formed(binder.type, value));
  }
  parts.push_back(terms().negate(translator_.formula(body, scope)));
  goal.negation = closed_form(terms().all(parts));
  return goal;
}

void Theory::require_own(const Conjunct& conjunct) const {
  if (&conjuncts_.at(conjunct.index) != &conjunct) throw std::invalid_argument("not a conjunct of this theory");
}

Goal Theory::goal(const Conjunct& conjunct) {
  require_own(conjunct);
  const auto at_now = [&](Term position) { return terms().equal(now(), position); };
  return negated(conjunct.formula, {.position = terms().start(), .focus = conjunct.focus, .limit = at_now},
                 terms().truth(true));
}

const std::vector<std::size_t>& Theory::assume(const Conjunct& conjunct, Basis basis, int order) {
  require_own(conjunct);
  if (const auto found = assumptions_.find({&conjunct, basis, order}); found != assumptions_.end())
    return found->second;
  Scope scope{.position = terms().start()};
  if (basis == Basis::Earlier || basis == Basis::SoFar) {
    if (conjunct.focus == nullptr) throw std::invalid_argument("induction needs an `always`");
    scope.focus = conjunct.focus;
    scope.limit = [&](Term at) {
      return basis == Basis::Earlier ? terms().less(at, now()) : terms().at_most(at, now());
    };
  } else if (basis == Basis::Rule) {
    throw std::invalid_argument("a claim is not a rule");
  }
  std::vector<Binder> binders;
  const Expr& body = strip_quantifiers(*conjunct.formula, binders);
  TermList variables;
  TermList premises;
  for (int i = 0; i < std::ssize(binders); ++i) {
    const Type& type = binders[i].type;
    const TermList value = scope.variables[binders[i].name] = words_.values.variables(type);
    variables = joined(variables, value);
    premises.push_back(words_.values.well_formed(type, value));
    if (basis != Basis::Smaller || order / 2 != i) continue;
    if (!type.is(TypeKind::Node) && !(type.is(TypeKind::Nat) && order % 2 == 0)) break;
    const TermList failing = goal_variables(binders)[i].value;
    premises.push_back(order % 2 == 0 ? words_.values.less(type, value, failing)
                                      : words_.values.less(type, failing, value));
  }
  if (basis == Basis::Smaller && premises.size() != binders.size() + 1)
    throw std::invalid_argument("no such well-order");

  const Term formula =
      terms().forall(variables, terms().implies(terms().all(premises), translator_.formula(body, scope)));
  const std::string subject = std::to_string(static_cast<int>(basis)) + " " + std::to_string(order) + " " +
                              std::to_string(hash_text(to_string(conjunct.formula)));
  std::vector<std::size_t> added = add_clauses({"Lemma", subject, conjunct.formula->span}, formula);
  for (const std::size_t index : added) {
    facts_[index].basis = basis;
    facts_[index].conjunct = &conjunct;
    facts_[index].order = order;
  }
  catch_up();
  return assumptions_[{&conjunct, basis, order}] = std::move(added);
}

std::vector<Obligation> Theory::obligations(const Reduction& reduction) {
  const Component& component = words_.component;
  require_rule(reduction.rule, faults());
  std::vector<Obligation> result;
  const auto require = [&](const ExprRef& formula, const std::string& handler, const Span& span, Term position,
                           Term premise) {
    if (is_false(premise)) return;
    for (const ExprRef& part : conjuncts(formula)) {
      result.push_back({handler, span, part, negated(part, {.position = position}, premise)});
    }
  };
  if (reduction.initial)
    require(reduction.initial, "initial state", component.span, terms().start(), terms().truth(true));
  std::map<std::optional<EventRef>, TermList> unmatched{{std::nullopt, {}}};
  for (const EventRef event : words_.events()) {
    if (is_input(component, event)) unmatched[event];
  }
  for (std::size_t i = 0; i < component.handlers.size(); ++i) {
    const Handler& handler = component.handlers[i];
    const Term runs = terms().substitute(effects().handlers[i].runs, {{effects().now, now()}});
    unmatched.at(handler.event).push_back(terms().negate(runs));
    require(reduction.step, handler_head(component, handler), handler.span, now(), runs);
  }
  for (const auto& [event, failures] : unmatched) {
    const std::string name = (event ? event_name(component, *event) : "periodic") + " (no handler)";
    require(reduction.step, name, component.span, now(), terms().all(joined({words_.happens(event, now())}, failures)));
  }
  return result;
}

}  // namespace tlcv
