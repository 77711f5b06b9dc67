#include "rules/kernel.h"

#include <algorithm>

namespace tlcv {

bool Kernel::may_use(const Fact& fact, const std::vector<Argument>& group, std::size_t member) const {
  if (fact.basis == Basis::Rule || is_proved(fact.conjunct)) return true;
  const std::size_t owner = std::ranges::find(group, fact.conjunct, &Argument::conjunct) - group.begin();
  if (fact.basis == Basis::Theorem || owner == group.size()) return false;
  if (fact.basis != Basis::Smaller) {
    return group[member].conjunct->focus != nullptr && (fact.basis == Basis::Earlier || owner < member);
  }
  // Two inductions at once would have no common well-order.
  return group.size() == 1 && std::ranges::all_of(group[0].derivation, [&](const Instance& instance) {
           const Fact& other = theory_.facts().at(instance.fact);
           return other.conjunct != fact.conjunct || (other.basis == Basis::Smaller && other.order == fact.order);
         });
}

std::vector<LabelledFormula> Kernel::query(const Goal& goal, const Derivation& derivation) {
  std::vector<LabelledFormula> formulas{{"goal", goal.negation}};
  for (const Instance& instance : derivation) {
    formulas.push_back({theory_.facts().at(instance.fact).rule, theory_.instantiate(instance)});
  }
  return formulas;
}

std::vector<LabelledFormula> Kernel::query(const CaseArgument& argument, const Case& which) {
  const Clause& clause = *theory_.clauses(*argument.conjunct).at(which.clause);
  std::vector<LabelledFormula> formulas{{"goal", theory_.goal(clause).negation}};
  if (which.premise != nullptr) formulas.push_back({"case", which.premise});
  for (const Case& other : argument.cases) {
    if (which.premise == nullptr && other.premise != nullptr && other.clause == which.clause)
      formulas.push_back({"case", theory_.terms().negate(other.premise)});
  }
  for (const Instance& instance : which.derivation) {
    const Fact& fact = theory_.facts().at(instance.fact);
    formulas.push_back({fact.rule, is_hypothesis(fact, instance) ? theory_.hypothesis(instance, clause)
                                                                 : theory_.instantiate(instance)});
  }
  return formulas;
}

bool Kernel::is_unsatisfiable(const std::vector<LabelledFormula>& formulas, Deadline deadline) {
  Solver solver(encoder_);
  for (const LabelledFormula& part : formulas) solver.add(part.formula);
  return solver.check(deadline) == Answer::Unsatisfiable;
}

bool Kernel::may_use(const Instance& instance, const std::vector<CaseArgument>& group, std::size_t member,
                     const Clause& goal) const {
  const Fact& fact = theory_.facts().at(instance.fact);
  if (fact.basis == Basis::Rule || is_proved(fact.conjunct)) return true;
  const std::size_t owner = std::ranges::find(group, fact.conjunct, &CaseArgument::conjunct) - group.begin();
  if (owner == group.size() || !is_hypothesis(fact, instance)) return false;
  return is_false(instance.arguments.back()) || std::pair(owner, fact.index) < std::pair(member, goal.fact);
}

bool Kernel::check_cases(const std::vector<CaseArgument>& group, Deadline deadline) {
  for (std::size_t member = 0; member < group.size(); ++member) {
    const CaseArgument& argument = group[member];
    const std::vector<const Clause*>& clauses = theory_.clauses(*argument.conjunct);
    std::set<std::size_t> exhausted;
    for (const Case& each : argument.cases) {
      for (const Instance& instance : each.derivation) {
        if (!may_use(instance, group, member, *clauses.at(each.clause))) return false;
      }
      if (!is_unsatisfiable(query(argument, each), deadline)) return false;
      if (each.premise == nullptr) exhausted.insert(each.clause);
    }
    if (exhausted.size() != clauses.size()) return false;
  }
  for (const CaseArgument& argument : group) proved_.insert(argument.conjunct);
  return true;
}

bool Kernel::check_together(const std::vector<Argument>& group, Deadline deadline) {
  for (std::size_t member = 0; member < group.size(); ++member) {
    const auto& [conjunct, derivation] = group[member];
    for (const Instance& instance : derivation) {
      if (!may_use(theory_.facts().at(instance.fact), group, member)) return false;
    }
    if (!is_unsatisfiable(query(theory_.goal(*conjunct), derivation), deadline)) return false;
  }
  for (const Argument& argument : group) proved_.insert(argument.conjunct);
  return true;
}

bool Kernel::check_handlers(const ExprRef& claim, std::size_t rule, const std::vector<Derivation>& derivations,
                            Deadline deadline) {
  const std::vector<Obligation> obligations =
      theory_.obligations(reductions(theory_.words().component, claim).at(rule));
  if (obligations.size() != derivations.size()) return false;
  for (std::size_t i = 0; i < obligations.size(); ++i) {
    for (const Instance& instance : derivations[i]) {
      if (!may_use(theory_.facts().at(instance.fact), {}, 0)) return false;
    }
    if (!is_unsatisfiable(query(obligations[i].goal, derivations[i]), deadline)) return false;
  }
  for (const Conjunct* conjunct : theory_.conjuncts_of(claim)) proved_.insert(conjunct);
  return true;
}

bool Kernel::admit(int port) {
  const std::vector<Claim>& conditions = theory_.words().component.uses.at(port).interface.conditions;
  if (conditions.empty() || admitted_.contains(port)) return true;
  if (!std::ranges::all_of(conditions, [&](const Claim& each) { return theorem(each.formula).has_value(); }))
    return false;
  admitted_.insert(port);
  theory_.add_lowered_properties(port);
  theory_.catch_up();
  return true;
}

std::optional<Theorem> Kernel::theorem(const ExprRef& claim) {
  const auto proved = [&](const Conjunct* conjunct) { return is_proved(conjunct); };
  if (!std::ranges::all_of(theory_.conjuncts_of(claim), proved)) return std::nullopt;
  return Theorem(claim);
}

}  // namespace tlcv
