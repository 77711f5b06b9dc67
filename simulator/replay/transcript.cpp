#include "simulator/replay/transcript.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "simulator/values/value_text.h"

namespace tlcv::sim {
namespace {

constexpr int kMaxTypeSize = 1000;

Execution::Step step_text(const Stack& stack, const Step& step) {
  Execution::Step text{.kind = step.kind, .bottom_up = step.bottom_up, .choices = step.choices};
  if (step.kind != StepKind::Round) text.node = node_name(step.node);
  if (step.kind == StepKind::Deliver) {
    text.link = stack.units[step.link].path;
    text.from = node_name(step.from);
    text.message = to_string(step.message, stack.units[step.link].message_type);
  }
  for (const Request& request : step.requests) {
    const EventSignature& event = stack.top->interface.events[request.event];
    text.requests.push_back({.name = event.name, .after = request.after});
    for (std::size_t i = 0; i < event.parameters.size(); ++i) {
      text.requests.back().arguments.push_back(to_string(request.arguments[i], event.parameters[i]));
    }
  }
  return text;
}

struct StepReader {
  Value value(const std::string& text, const Type& type) const {
    const std::optional<Value> parsed = parse_value(text, type, universe);
    if (!parsed) throw SimulationError(fmt::format("`{}` is not a value of `{}`", text, to_string(type)));
    return *parsed;
  }

  int node(const std::string& text) const { return static_cast<int>(value(text, Type::node()).number()); }

  Request request(const Execution::Request& text) const {
    const std::vector<EventSignature>& events = stack.top->interface.events;
    const auto event = std::find_if(events.begin(), events.end(), [&](const EventSignature& each) {
      return each.name == text.name && each.direction == Direction::Request;
    });
    if (event == events.end()) throw SimulationError(fmt::format("there is no request `{}`", text.name));
    if (event->parameters.size() != text.arguments.size()) {
      throw SimulationError(fmt::format("`{}` takes {} arguments", text.name, event->parameters.size()));
    }
    const auto argument = [&](std::size_t i) { return value(text.arguments[i], event->parameters[i]); };
    return {static_cast<int>(event - events.begin()), Value::build(0, text.arguments.size(), argument), text.after};
  }

  Step step(const Execution::Step& text) const {
    Step step{.kind = text.kind, .bottom_up = text.bottom_up, .choices = text.choices};
    if (text.kind != StepKind::Round) step.node = node(text.node);
    for (const Execution::Request& each : text.requests) step.requests.push_back(request(each));
    if (text.kind != StepKind::Deliver) return step;
    const auto link = std::find_if(stack.units.begin(), stack.units.end(),
                                   [&](const Unit& unit) { return unit.is_link && unit.path == text.link; });
    if (link == stack.units.end()) throw SimulationError(fmt::format("there is no basic link `{}`", text.link));
    step.link = static_cast<int>(link - stack.units.begin());
    step.from = node(text.from);
    step.message = value(text.message, link->message_type);
    return step;
  }

  Value constants(const std::map<std::string, std::string>& texts) const {
    const std::vector<Constant>& declared = stack.top->interface.constants;
    Value tuple = Value::build(0, declared.size(), [&](std::size_t i) {
      const auto text = texts.find(declared[i].name);
      if (text == texts.end()) throw SimulationError(fmt::format("the constant `{}` needs a value", declared[i].name));
      return value(text->second, declared[i].type);
    });
    if (texts.size() != declared.size())
      throw SimulationError(fmt::format("the execution has a constant that `{}` has not", stack.top->name));
    return tuple;
  }

  const Stack& stack;
  const Universe& universe;
};

void check_universe(const Component& component, const Universe& universe) {
  if (universe.nodes < 1 || universe.nodes > kMaxSimulatedNodes) {
    throw SimulationError(fmt::format("an execution has from 1 to {} nodes", kMaxSimulatedNodes));
  }
  for (const std::string& name : component.type_parameters) {
    const auto size = universe.type_sizes.find(name);
    if (size == universe.type_sizes.end() || size->second < 1 || size->second > kMaxTypeSize) {
      throw SimulationError(fmt::format("the type parameter `{}` needs a size from 1 to {}", name, kMaxTypeSize));
    }
  }
  if (universe.type_sizes.size() != component.type_parameters.size()) {
    throw SimulationError(fmt::format("the execution has a type parameter that `{}` has not", component.name));
  }
}

}  // namespace

Execution to_execution(const Stack& stack, const Schedule& schedule, const std::string& claim) {
  const Setting& setting = schedule.setting;
  Execution execution{stack.top->name, claim, setting.universe, setting.dispatch, setting.gst, {}, schedule.loop_start};
  execution.drifts = schedule.drifts;
  const Value constants = std::exchange(execution.universe.constants, {});
  for (std::size_t i = 0; i < constants.size(); ++i) {
    const Constant& constant = stack.top->interface.constants[i];
    execution.constants[constant.name] = to_string(constants[i], constant.type);
  }
  execution.universe.byzantine = 0;
  for (int node = 0; node < setting.universe.nodes; ++node) {
    if (setting.universe.is_byzantine(node)) execution.byzantine.push_back(node_name(node));
  }
  for (const Step& step : schedule.steps) execution.steps.push_back(step_text(stack, step));
  return execution;
}

Schedule to_schedule(const Stack& stack, const Execution& execution) {
  if (execution.component != stack.top->name) {
    throw SimulationError(fmt::format("the execution is of `{}`, not of `{}`", execution.component, stack.top->name));
  }
  check_universe(*stack.top, execution.universe);
  if (execution.gst < 0) throw SimulationError("GST is negative");
  if (execution.drifts && !execution.loop_start) throw SimulationError("the execution drifts, but has no loop");
  Schedule schedule{
      {execution.universe, execution.dispatch, execution.gst}, {}, execution.loop_start, execution.drifts};
  const StepReader reader{stack, execution.universe};
  schedule.setting.universe.constants = reader.constants(execution.constants);
  if (!execution.byzantine.empty() && !stack.top->interface.faults.byzantine)
    throw SimulationError("no node is Byzantine, since the interface does not have `faults: byzantine`");
  for (const std::string& node : execution.byzantine)
    schedule.setting.universe.byzantine |= std::uint64_t{1} << reader.node(node);
  for (const Execution::Step& step : execution.steps) {
    try {
      schedule.steps.push_back(reader.step(step));
    } catch (const SimulationError& error) {
      throw SimulationError(fmt::format("step {}: {}", schedule.steps.size(), error.what()));
    }
  }
  return schedule;
}

}  // namespace tlcv::sim
