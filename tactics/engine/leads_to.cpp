// An obligation of liveness: its model is led forward, and where a handler is blocked, a lemma must say why it is not.
#include <algorithm>

#include "logic/syntax.h"
#include "tactics/engine/discharge.h"
#include "tactics/options.h"

namespace tlcv {
namespace {

using Focus = Options::Focus;

infer::Standstill standstill_of(const Conjunct& goal, const Component& component, const progress::Places& places,
                                const progress::Pursuit& pursuit, Focus focus) {
  infer::Standstill result;
  result.is_timed = contains(*goal.formula, [](const Expr& part) {
    return part.op == Op::LeadsTo || part.op == Op::Later || part.op == Op::Eventually;
  });
  const auto is_vague = [](const FieldAt& doubt) { return doubt.scalars.empty(); };
  const bool is_narrow = focus == Focus::Tests && std::ranges::none_of(pursuit.doubts(), is_vague);
  for (const FieldAt& doubt : pursuit.doubts()) {
    if (focus != Focus::Anywhere) result.obstacles.push_back(doubt);
    if (is_narrow) result.tested.insert(doubt.scalars.begin(), doubt.scalars.end());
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

std::optional<Derivation> Discharge::pursue(int effort, Deadline deadline) {
  TermList named;
  for (const GoalVariable& variable : ledger_.theory.goal(goal_).variables) named = joined(named, variable.value);
  progress::Survey survey(saturation_, engine_.ways(), ways(), std::move(named));
  progress::Pursuit pursuit(survey, engine_.rising_fields(), graph_.milestones(node_, false),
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
