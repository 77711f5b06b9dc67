#include "driver/blame.h"

#include <utility>

#include "simulator/replay/repair.h"
#include "simulator/replay/transcript.h"

namespace tlcv::driver {

std::set<std::string> citations(const Outcome& outcome) {
  std::set<std::string> cited(outcome.uses.begin(), outcome.uses.end());
  for (const LemmaReport& lemma : outcome.lemmas) cited.insert(lemma.uses.begin(), lemma.uses.end());
  return cited;
}

std::vector<std::string> cited_properties(const Component& component, const Outcome& outcome) {
  const std::set<std::string> cited = citations(outcome);
  std::vector<std::string> properties;
  for (const Use& use : component.uses) {
    for (const Claim& property : use.interface.properties) {
      if (std::string name = use.name + "." + property.name; cited.contains(name))
        properties.push_back(std::move(name));
    }
  }
  return properties;
}

Counterexample with_broken_properties(const std::shared_ptr<const Component>& component,
                                      Counterexample counterexample) {
  const Execution& execution = counterexample.execution;
  if (!counterexample.view.broken_properties.empty() || execution.loop_start) return counterexample;
  const std::shared_ptr<const sim::Stack> stack = sim::build_stack(component);
  sim::Schedule schedule = sim::to_schedule(*stack, execution);
  schedule.loop_start = static_cast<int>(schedule.steps.size());
  const sim::Run run = sim::repair(stack, schedule, 0);
  if (!run.is_lasso()) return counterexample;
  Execution longer = sim::to_execution(*stack, run.schedule(), execution.claim);
  ExecutionView view = view_execution(component, longer);
  if (!view.violated || view.broken_properties.empty()) return counterexample;
  return {std::move(longer), std::move(view)};
}

}  // namespace tlcv::driver
