// Cuts an obligation of liveness into legs, which are lemmas of the graph.
#include <algorithm>

#include "logic/print.h"
#include "tactics/engine/discharge.h"

namespace tlcv {
namespace {

using Prospect = progress::Pursuit::Prospect;

/// The instance of a leg that goes with the goal's counterexample, and has these values for its further variables.
std::optional<Instance> instance_beside(Theory& theory, const Clause& goal, const Conjunct& leg,
                                        const std::vector<GoalVariable>& further) {
  const std::vector<const Clause*>& own = theory.clauses(*goal.conjunct);
  if (theory.clauses(leg).size() != own.size()) return std::nullopt;
  const Clause& clause = *theory.clauses(leg)[std::ranges::find(own, &goal) - own.begin()];
  const TermList& variables = theory.facts()[clause.fact].variables;
  std::vector<GoalVariable> named = theory.goal(goal).variables;
  named.insert(named.end(), further.begin(), further.end());
  Instance instance{clause.fact, TermList(variables.size())};
  TermList unnamed = theory.counterexample(goal);
  for (const GoalVariable& variable : theory.goal(goal).variables) {
    for (const Term scalar : variable.value) std::erase(unnamed, scalar);
  }
  for (std::size_t i = 0; i < clause.binders.size(); ++i) {
    const auto is_it = [&](const GoalVariable& each) {
      return each.binder.name == leg.variables[i].name && each.binder.type == leg.variables[i].type;
    };
    const auto known = std::ranges::find_if(named, is_it);
    for (std::size_t k = 0; known != named.end() && k < clause.binders[i].size(); ++k) {
      const Term variable = clause.binders[i][k];
      if (variable->op == TermOp::Variable) instance.arguments[variable->number] = known->value[k];
    }
  }
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (instance.arguments[i] != nullptr) continue;
    const auto next = std::ranges::find(unnamed, variables[i]->sort, &TermNode::sort);
    if (next == unnamed.end()) return std::nullopt;
    instance.arguments[i] = *next;
    unnamed.erase(next);
  }
  return instance;
}

}  // namespace

/// Null if it cannot be stated.
ProofNode* Discharge::add_leg(Leg leg, const progress::Milestone& milestone) {
  const ExprRef part = (leg.is_after ? progress::claim_from : progress::claim_up_to)(leg.whole->formula, milestone);
  const std::vector<const Conjunct*> stated = ledger_.infer(to_string(part));
  if (stated.size() != 1) return nullptr;
  ProofNode& lemma = graph_.node(stated.front());
  if (lemma.is_liveness) return &lemma;
  lemma.is_liveness = true;
  leg.text = to_string(milestone.output);
  lemma.leg = std::move(leg);
  if (lemma.leg->is_after) return &lemma;
  const ProofNode* root = &node_;
  while (root->leg) root = &graph_.node(root->leg->whole);
  const std::optional<bool> holds = engine_.fair_runs(*root->conjunct).bear_out(lemma.conjunct->formula);
  lemma.leg->is_borne_out = holds.value_or(false);
  if (holds == false) lemma.status = ProofNode::Status::Falsified;
  return &lemma;
}

/// Leaves the rest of the way, from an output of the model, to a lemma of its own. The many cases in which that output
/// comes then share one proof of what follows.
bool Discharge::cut_after(progress::Survey& survey, const progress::EventPattern& output) {
  const auto is_like_it = [&](const progress::EventPattern& other) { return progress::is_of_kind(other, output); };
  if (std::ranges::any_of(graph_.milestones(node_, true), is_like_it)) return false;
  Leg leg{node_.leg && node_.leg->is_after ? node_.leg->whole : node_.conjunct, output};
  std::vector<GoalVariable> names = ledger_.theory.goal(goal_).variables;
  std::erase_if(names, [&](const GoalVariable& variable) {
    return std::ranges::count(leg.whole->variables, variable.binder.name, &Binder::name) == 0;
  });
  const std::optional<progress::Milestone> milestone = progress::reached(survey, names, output);
  const ProofNode* lemma = milestone ? add_leg(std::move(leg), *milestone) : nullptr;
  if (lemma == nullptr || lemma == &node_ || !may_use(*lemma)) return false;
  return std::ranges::any_of(ledger_.theory.clauses(*lemma->conjunct), [&](const Clause* clause) {
    return saturation_.refute_with({.clause = clause, .outright = true, .only_conflicts = true}, 0);
  });
}

/// Leaves the way to a wanted output to a lemma of its own, which then says that the output comes.
Prospect Discharge::cut_before(progress::Survey& survey, const progress::EventPattern& output) {
  Theory& theory = ledger_.theory;
  const std::vector<GoalVariable> names = theory.goal(goal_).variables;
  const std::optional<progress::Milestone> milestone =
      progress::missed(survey, names, output, *node_.conjunct->formula);
  const ProofNode* lemma = milestone ? add_leg({node_.conjunct, output, false}, *milestone) : nullptr;
  if (lemma != nullptr && lemma->status == ProofNode::Status::Falsified) return Prospect::Doubtful;
  if (lemma == nullptr || !lemma->leg || !lemma->leg->is_borne_out || lemma == &node_ || !may_use(*lemma))
    return Prospect::Unknown;
  TermList support;
  for (const GoalVariable& variable : milestone->variables) support = joined(support, variable.value);
  const std::optional<Instance> instance = instance_beside(theory, goal_, *lemma->conjunct, milestone->variables);
  if (instance) survey.take({*instance, support});
  return instance ? Prospect::Promised : Prospect::Unknown;
}

}  // namespace tlcv
