// An obligation of liveness: its model is led forward, and where a handler is blocked, a lemma must say why it is not.
#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/engine/discharge.h"
#include "tactics/options.h"

namespace tlcv {
namespace {

using Focus = Options::Focus;
using Prospect = progress::Pursuit::Prospect;

infer::Standstill standstill_of(const Conjunct& goal, const Component& component, const progress::Places& places,
                                const progress::Pursuit& pursuit, Focus focus) {
  infer::Standstill result;
  result.is_timed = contains(*goal.formula, [](const Expr& part) {
    return part.op == Op::LeadsTo || part.op == Op::Later || part.op == Op::Eventually;
  });
  const auto is_vague = [](const progress::FieldAt& doubt) { return doubt.scalars.empty(); };
  const bool is_narrow = focus == Focus::Tests && std::ranges::none_of(pursuit.doubts(), is_vague);
  for (const auto& [field, position, scalars] : pursuit.doubts()) {
    if (focus != Focus::Anywhere) result.obstacles.push_back({field, position, scalars});
    if (is_narrow) result.tested.insert(scalars.begin(), scalars.end());
  }
  for (const progress::EventPattern& output : pursuit.missing()) {
    // What a basic link has once been given may be lost.
    if (output.event &&
        (output.event->port == EventRef::kOwn || !component.uses[output.event->port].interface.basic_link))
      result.awaited.push_back({*output.event, output.scalars});
  }
  for (const progress::Blockage& blockage : pursuit.blockages()) {
    if (focus == Focus::Anywhere || (focus <= Focus::Causes && !blockage.is_cause)) continue;
    for (const std::size_t field : blockage.obstacles)
      result.obstacles.push_back({field, blockage.last_look, blockage.scalars});
    if (!is_narrow) continue;
    for (const progress::Way::Test& test : blockage.way->tests) result.tested.merge(places.scalars_in(test.formula));
  }
  return result;
}

/// The outputs that a leg and those around it start from, or else lead to.
std::vector<progress::EventPattern> milestones_of(ProofGraph& graph, const ProofNode& node, bool are_after) {
  if (!node.leg) return {};
  std::vector<progress::EventPattern> outputs = milestones_of(graph, graph.node(node.leg->whole), are_after);
  if (node.leg->is_after == are_after) outputs.push_back(node.leg->output);
  return outputs;
}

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
    const auto is_it = [&](const GoalVariable& each) { return each.binder.name == leg.variables[i].name; };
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

/// The rules, the promises of subcomponents, and the user's claims about liveness.
std::vector<const progress::Way*> Discharge::ways() const {
  progress::Ways& all = engine_.ways();
  Theory& theory = ledger_.theory;
  std::vector<const progress::Way*> result = all.of_rules();
  const std::set<std::string> promised = engine_.promises_for(claim_, true);
  for (std::size_t i = 0; i < theory.facts().size(); ++i) {
    if (promised.contains(theory.facts()[i].rule)) result.push_back(&all.of(theory.facts()[i]));
  }
  for (const ProofNode& other : graph_.nodes()) {
    if (!other.is_liveness || other.leg || &other == &node_ || !may_use(other)) continue;
    for (const Clause* clause : theory.clauses(*other.conjunct))
      result.push_back(&all.of(theory.facts()[clause->fact]));
  }
  return result;
}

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
  if (std::ranges::any_of(milestones_of(graph_, node_, true), is_like_it)) return false;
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

std::optional<Derivation> Discharge::pursue(int effort, Deadline deadline) {
  TermList named;
  for (const GoalVariable& variable : ledger_.theory.goal(goal_).variables) named = joined(named, variable.value);
  progress::Survey survey(saturation_, engine_.ways(), ways(), std::move(named));
  progress::Pursuit pursuit(survey, engine_.rising_fields(), milestones_of(graph_, node_, false),
                            {[&](const progress::EventPattern& output) { return cut_after(survey, output); },
                             [&](const progress::EventPattern& output) { return cut_before(survey, output); }});
  saturation_.count_beyond(kOptions.rungs.front().level);
  const std::size_t budget = engine_.pursuit_budget();
  const std::size_t start = engine_.work();
  const auto is_spent = [&] {
    return has_passed(deadline) || node_.status != ProofNode::Status::Open ||
           survey.occurrences().size() > kOptions.most_events * effort ||
           saturation_.work() + survey.work() + engine_.work() - start > budget;
  };
  // Each model is tried with the least that might tell against it, and so on up.
  for (std::size_t rung = 0; rung < kOptions.rungs.size() && !is_spent();) {
    const Options::Rung& reach = kOptions.rungs[rung];
    const std::size_t rounds = saturation_.rounds();
    const Saturation::End end = saturation_.saturate(reach.level, budget, deadline);
    if (end == Saturation::End::Refuted) return derivation(deadline);
    if (end != Saturation::End::Saturated) break;
    const bool is_another_model = rung > 0 && saturation_.rounds() > rounds;
    if ((is_another_model && pursuit.advance(Options::Breadth::Needed)) || pursuit.advance(reach.breadth)) {
      rung = 0;
      continue;
    }
    standstill_ = standstill_of(*node_.conjunct, ledger_.component, engine_.ways().places(), pursuit, reach.focus);
    const bool has_focus = reach.focus == Focus::Anywhere || !standstill_.obstacles.empty();
    if (has_focus && exclude(reach.cost + (effort - 1) * kOptions.cost_per_effort)) {
      rung = 0;
    } else if (rung++ == 0 && !(node_.halt && pursuit.has_repeated())) {
      // The wider walks add much that a reader has no use for.
      const std::vector<const Clause*>& clauses = ledger_.theory.clauses(*node_.conjunct);
      node_.halt.emplace(pursuit.halt()).clause = std::ranges::find(clauses, &goal_) - clauses.begin();
    }
  }
  return std::nullopt;
}

}  // namespace tlcv
