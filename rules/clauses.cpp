// Conjuncts as clauses over positions, and the order in which one counterexample is smaller than another.
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "logic/print.h"
#include "rules/theory.h"

namespace tlcv {
namespace {

/// Beyond this many clauses, a conjunction inside a disjunction stays as it is.
constexpr std::size_t kMaxClauses = 24;

/// `forall variables. body`
struct Prenex {
  TermList variables;
  Term body;
  std::vector<TermList> binders;
};

bool is_listed(const TermList& list, Term term) { return std::ranges::find(list, term) != list.end(); }

/// Whether the literal is false only where an event happens or an output is emitted.
bool denies_event(Term literal) {
  if (literal->op != TermOp::Not) return false;
  const Term atom = literal->args[0];
  if (atom->op == TermOp::Equal) return has_role(atom->args[1], SymbolRole::Tag);
  return atom->op == TermOp::Apply && atom->symbol->name.starts_with("emits ");
}

bool hides_premise(Term formula) {
  if (formula->op == TermOp::Forall || denies_event(formula)) return true;
  return (formula->op == TermOp::And || formula->op == TermOp::Or) && std::ranges::any_of(formula->args, hides_premise);
}

/// Puts a value in the place of a variable that a literal `variable != value` fixes.
bool eliminate_variable(Terms& terms, Prenex& form) {
  for (const Term literal : disjuncts(form.body)) {
    if (literal->op != TermOp::Not || literal->args[0]->op != TermOp::Equal) continue;
    for (const int side : {1, 0}) {
      const Term variable = literal->args[0]->args[side];
      const Term value = literal->args[0]->args[1 - side];
      if (!is_listed(form.variables, variable) || mentions(value, variable)) continue;
      std::erase(form.variables, variable);
      form.body = terms.substitute(form.body, {{variable, value}});
      for (TermList& binder : form.binders) binder = terms.substitute(binder, {{variable, value}});
      return true;
    }
  }
  return false;
}

/// Every step is an equivalence, since no sort is empty. `spare` is how many more clauses may be made.
void clausify(Terms& terms, Prenex form, std::size_t& spare, std::vector<Prenex>& clauses) {
  while (eliminate_variable(terms, form)) continue;
  TermList literals = disjuncts(form.body);
  for (Term& literal : literals) {
    if (literal->op != TermOp::Forall) continue;
    Substitution renaming;
    for (std::size_t i = 0; i + 1 < literal->args.size(); ++i)
      form.variables.push_back(renaming[literal->args[i]] = terms.fresh_variable(literal->args[i]->sort));
    literal = terms.substitute(literal->args.back(), renaming);
    form.body = terms.any(literals);
    return clausify(terms, std::move(form), spare, clauses);
  }
  for (Term& literal : literals) {
    if (literal->op != TermOp::And || !hides_premise(literal) || literal->args.size() > spare + 1) continue;
    spare -= literal->args.size() - 1;
    for (const Term part : TermList(literal->args)) {
      literal = part;
      form.body = terms.any(literals);
      clausify(terms, form, spare, clauses);
    }
    return;
  }
  clauses.push_back(std::move(form));
}

Clause::Phase phase_of(Vocabulary& words, Term body, Term position) {
  Clause::Phase phase = Clause::Phase::State;
  for (const Term literal : disjuncts(body)) {
    if (!denies_event(literal)) continue;
    const Term atom = literal->args[0];
    if (atom->args[0] == position) phase = std::max(phase, Clause::Phase::Emit);
    if (atom->args[0] != words.kind(position)) continue;
    const bool is_output = std::ranges::any_of(words.events(), [&](EventRef event) {
      return words.kind_tag(event) == atom->args[1] && !is_input(words.component, event);
    });
    phase = std::max(phase, is_output ? Clause::Phase::Output : Clause::Phase::Input);
  }
  return phase;
}

/// A predicate that is true everywhere. It marks the focus while quantifiers move.
Term focus_mark(Terms& terms, Term position) { return terms.call("focus", {position}, terms.bool_sort()); }

}  // namespace

const Clause& Theory::add_clause(const Conjunct& conjunct, TermList variables, Term body,
                                 std::vector<TermList> binders) {
  Terms& t = terms();
  Clause& clause = clauses_.emplace_back(Clause{&conjunct, facts_.size()});
  Term focus = nullptr;
  TermList literals = disjuncts(body);
  std::erase_if(literals, [&](Term literal) {
    if (literal->op != TermOp::Not || literal->args[0]->symbol != focus_mark(t, t.start())->symbol) return false;
    focus = literal->args[0]->args[0];
    return true;
  });
  body = t.any(literals);
  std::erase_if(variables, [&](Term variable) { return !mentions(body, variable); });
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (variables[i] == focus) clause.focus = i;
    if (variables[i]->sort == t.position_sort()) clause.positions.push_back({i, phase_of(words_, body, variables[i])});
  }
  const std::string subject =
      fmt::format("clause {} {}", std::ranges::count(clauses_, &conjunct, &Clause::conjunct) - 1,
                  hash_text(to_string(conjunct.formula)));
  Fact& fact = add({"Lemma", subject, conjunct.formula->span}, variables, body);
  fact.basis = Basis::Theorem;
  fact.conjunct = &conjunct;
  fact.clause = &clause;
  for (TermList& binder : binders) {
    const auto is_open = [&](Term scalar) {
      return scalar->quantified || !std::ranges::all_of(scalar->free, [&](Term x) { return is_listed(variables, x); });
    };
    clause.binders.push_back(
        std::ranges::any_of(binder, is_open) ? TermList{} : t.substitute(binder, pair_up(variables, fact.variables)));
  }
  return clause;
}

const std::vector<const Clause*>& Theory::clauses(const Conjunct& conjunct) {
  require_own(conjunct);
  if (const auto found = clausal_forms_.find(&conjunct); found != clausal_forms_.end()) return found->second;
  Terms& t = terms();
  Scope scope{.position = t.start(), .folds_emits = true, .focus = conjunct.focus};
  scope.limit = [&](Term position) { return focus_mark(t, position); };
  const Expr* body = conjunct.formula.get();
  while (body->op == Op::Forall) body = body->args[0].get();
  Prenex whole;
  TermList premises;
  for (const Binder& binder : conjunct.variables) {
    const TermList value = scope.variables[binder.name] = words_.values.variables(binder.type);
    whole.variables = joined(whole.variables, value);
    whole.binders.push_back(value);
    premises.push_back(words_.values.well_formed(binder.type, value));
  }
  whole.body = t.implies(t.all(premises), translator_.formula(*body, scope));
  std::vector<Prenex> forms;
  std::size_t spare = kMaxClauses;
  clausify(t, std::move(whole), spare, forms);
  // The list is stored whole or not at all, since the kernel takes it to say all that the conjunct does.
  std::vector<const Clause*> made;
  made.reserve(forms.size());
  for (Prenex& form : forms)
    made.push_back(&add_clause(conjunct, std::move(form.variables), form.body, std::move(form.binders)));
  catch_up();
  return clausal_forms_.emplace(&conjunct, std::move(made)).first->second;
}

TermList Theory::counterexample(const Clause& clause) {
  TermList constants;
  for (const Term variable : facts_.at(clause.fact).variables) {
    const std::string name = fmt::format("least {} {}", constants.size(), variable->sort->name);
    constants.push_back(terms().call(name, {}, variable->sort, SymbolRole::Witness));
  }
  return constants;
}

Goal Theory::goal(const Clause& clause) {
  const Fact& fact = facts_.at(clause.fact);
  const Substitution actual = pair_up(fact.variables, counterexample(clause));
  Goal result{terms().negate(terms().substitute(fact.body, actual))};
  for (std::size_t i = 0; i < clause.binders.size(); ++i) {
    if (clause.binders[i].empty()) continue;
    result.variables.push_back({clause.conjunct->variables[i], terms().substitute(clause.binders[i], actual)});
  }
  return result;
}

/// A multiset gets smaller when an element gives way to any number of lower ones. So against each of the goal's
/// positions there may be set one that is no higher, or any number that are lower, and the second must happen once.
Term Theory::hypothesis(const Instance& instance, const Clause& goal) {
  Terms& t = terms();
  const Fact& fact = facts_.at(instance.fact);
  const std::size_t count = fact.variables.size();
  if (fact.clause == nullptr || instance.arguments.size() != count + fact.clause->positions.size() + 1)
    throw std::invalid_argument("not a hypothesis");
  const TermList values(instance.arguments.begin(), instance.arguments.begin() + static_cast<std::ptrdiff_t>(count));
  const TermList least = counterexample(goal);
  std::vector<std::vector<Clause::Position>> set_against(goal.positions.size());
  for (std::size_t i = 0; i < fact.clause->positions.size(); ++i)
    set_against.at(instance.arguments[count + i]->number).push_back(fact.clause->positions[i]);

  TermList conditions;
  TermList falls{t.truth(is_true(instance.arguments.back()))};
  for (std::size_t j = 0; j < goal.positions.size(); ++j) {
    const Term bound = least[goal.positions[j].variable];
    const auto below = [&](const Clause::Position& own, bool or_equal) {
      const bool may_coincide = or_equal ? own.phase <= goal.positions[j].phase : own.phase < goal.positions[j].phase;
      return may_coincide ? t.at_most(values[own.variable], bound) : t.less(values[own.variable], bound);
    };
    TermList lower;
    for (const Clause::Position& own : set_against[j]) lower.push_back(below(own, false));
    falls.push_back(t.all(lower));
    conditions.push_back(lower.size() == 1 ? below(set_against[j][0], true) : falls.back());
  }
  conditions.push_back(t.any(falls));
  return t.implies(t.all(conditions), instantiate({instance.fact, values}));
}

}  // namespace tlcv
