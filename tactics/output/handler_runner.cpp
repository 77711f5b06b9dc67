#include "tactics/output/handler_runner.h"

#include "logic/print.h"
#include "simulator/values/value_text.h"

namespace tlcv {
namespace {

constexpr std::int64_t kRunnerFuel = 100'000;

std::optional<EventRef> input_of(const Position& position) {
  return position.kind == PositionKind::Periodic ? std::nullopt : std::optional(position.event);
}

}  // namespace

HandlerRunner::HandlerRunner(const sim::Program& program, Universe universe)
    : program_(program), universe_(std::move(universe)) {
  evaluator_.slots.resize(program.slots);
}

void HandlerRunner::prepare(int node) {
  evaluator_.inhabit(universe_);
  evaluator_.me = Value(node);
  evaluator_.fuel = kRunnerFuel;
  evaluator_.undefined = false;
}

Value HandlerRunner::initial(int node) {
  prepare(node);
  return evaluator_.tuple(0, program_.initial);
}

bool HandlerRunner::run(Position& input) {
  prepare(input.node);
  evaluator_.fields = input.before;
  input.outputs.clear();
  sim::run_handler(program_, input_of(input), input.arguments, universe_, evaluator_, input.outputs);
  input.after = evaluator_.fields;
  return !evaluator_.undefined;
}

int HandlerRunner::handler_of(const Position& input) {
  prepare(input.node);
  evaluator_.fields = input.before;
  for (int i = 0; i < std::ssize(program_.handlers); ++i) {
    const sim::Program::Handler& handler = program_.handlers[i];
    if (handler.event == input_of(input) && evaluator_.match(handler.pattern, input.arguments)) return i;
  }
  return -1;
}

std::string output_text(const Component& component, const Output& output) {
  const std::vector<Type>& types = signature(component, output.event).parameters;
  std::vector<std::string> texts;
  for (std::size_t i = 0; i < types.size(); ++i) texts.push_back(to_string(output.arguments[i], types[i]));
  return event_text(component, output.event, std::move(texts));
}

ScenarioEvent event_at(const Component& component, const Position& position) {
  const bool is_periodic = position.kind == PositionKind::Periodic;
  return {node_name(position.node),
          is_periodic ? "periodic" : output_text(component, {position.event, position.arguments})};
}

NamedValue field_value(const Component& component, std::size_t field, const Value& value) {
  return {component.fields[field].name, to_string(value, component.fields[field].type)};
}

}  // namespace tlcv
