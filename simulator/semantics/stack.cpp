#include "simulator/semantics/stack.h"

#include <fmt/format.h>

#include <algorithm>

#include "simulator/semantics/model.h"

namespace tlcv {
namespace {

constexpr int kMaxUnits = 1000;

std::string path_below(const std::string& path, const Use& use) {
  return path.empty() ? use.name : path + "." + use.name;
}

std::optional<std::string> obstacle(const Component& component, const std::string& path, int& units) {
  for (const Use& use : component.uses) {
    if (++units > kMaxUnits) return fmt::format("its stack has more than {} components", kMaxUnits);
    if (use.interface.basic_link) continue;
    if (!use.implementation) {
      return fmt::format("`{}` uses the interface `{}`, for which the imports give no component, or several",
                         path_below(path, use), use.interface.name);
    }
    if (auto reason = obstacle(*use.implementation, path_below(path, use), units)) return reason;
  }
  return std::nullopt;
}

void add_numbers(const sim::Term& term, std::vector<std::uint64_t>& numbers) {
  if (term.op == Op::NatLiteral) numbers.push_back(term.number);
  for (const sim::Term& operand : term.args) add_numbers(operand, numbers);
}

void add_numbers(const std::vector<sim::Instruction>& block, std::vector<std::uint64_t>& numbers) {
  for (const sim::Instruction& instruction : block) {
    for (const sim::Term& term : instruction.terms) add_numbers(term, numbers);
    add_numbers(instruction.body, numbers);
    add_numbers(instruction.otherwise, numbers);
  }
}

std::vector<std::uint64_t> literals_of(const sim::Stack& stack) {
  std::vector<std::uint64_t> numbers;
  for (const Claim& claim : sim::claims_of(*stack.top)) sim::add_literals(*claim.formula, numbers);
  for (const sim::Term& binding : stack.bindings) add_numbers(binding, numbers);
  for (const sim::Unit& unit : stack.units) {
    for (const sim::Term& initial : unit.program.initial) add_numbers(initial, numbers);
    for (const sim::Program::Handler& handler : unit.program.handlers) {
      add_numbers(handler.pattern, numbers);
      add_numbers(handler.body, numbers);
    }
  }
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

std::vector<Type> event_types_of(const Interface& interface, const TypeSubstitution& types) {
  std::vector<Type> tuples;
  for (const EventSignature& event : interface.events)
    tuples.push_back(substitute(Type::tuple(event.parameters), types));
  return tuples;
}

/// Notes the families that a new unit lies in.
void place_in_family(sim::Stack& stack, int index, const Use& use, const TypeSubstitution& types) {
  sim::Unit& unit = stack.units[index];
  const sim::Unit& parent = stack.units[unit.parent];
  unit.family = parent.family;
  unit.member_type = parent.member_type;
  unit.is_infinite = parent.is_infinite;
  if (!use.index) return;
  std::vector<Type> indices = parent.member_type.arguments();
  indices.push_back(substitute(use.index->type, types));
  unit.is_infinite = unit.is_infinite || count_values(indices.back(), {}) == kCountless;
  unit.family = index;
  unit.member_type = Type::tuple(std::move(indices));
  unit.is_family = true;
  stack.families.push_back(index);
}

/// Returns where the subcomponent's constants start.
std::size_t add_bindings(sim::Stack& stack, const Use& use, const TypeSubstitution& types, std::size_t first_constant) {
  const std::size_t first = stack.top->interface.constants.size() + stack.bindings.size();
  sim::TermCompiler terms;
  terms.instantiate(types, first_constant);
  for (const ExprRef& value : use.bindings) stack.bindings.push_back(terms.value(*value));
  stack.slots = std::max(stack.slots, terms.slot_types().size());
  return first;
}

void add_component(sim::Stack& stack, int index, const TypeSubstitution& types, std::size_t first_constant) {
  const Component& component = *stack.units[index].component;
  stack.components.push_back(index);
  stack.units[index].program = sim::compile_program(component, types, first_constant);
  stack.chooses = stack.chooses || stack.units[index].program.chooses;
  std::vector<Type> field_types;
  for (const Field& field : component.fields) field_types.push_back(substitute(field.type, types));
  const Type fields = Type::tuple(std::move(field_types));
  stack.units[index].state_type =
      stack.units[index].family < 0 ? fields : Type::map(stack.units[index].member_type, fields);
  stack.slots = std::max(stack.slots, stack.units[index].program.slots);
  for (int port = 0; port < static_cast<int>(component.uses.size()); ++port) {
    const Use& use = component.uses[port];
    const int child = static_cast<int>(stack.units.size());
    stack.units[index].children.push_back(child);
    stack.units.push_back({.path = path_below(stack.units[index].path, use),
                           .parent = index,
                           .port = port,
                           .top_port = index == 0 ? port : stack.units[index].top_port,
                           .is_link = use.interface.basic_link,
                           .component = use.implementation,
                           .event_types = event_types_of(use.interface, types)});
    place_in_family(stack, child, use, types);
    if (use.interface.basic_link) {
      sim::Unit& link = stack.units[child];
      const Type message = substitute(use.interface.events.at(0).parameters.at(1), types);
      link.message_type = link.family < 0 ? message : Type::tuple({link.member_type, message});
      continue;
    }
    TypeSubstitution inner;
    const std::vector<Type>& parameters = use.implementation->interface.type_arguments;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      inner[parameters[i].name()] = substitute(use.interface.type_arguments.at(i), types);
    }
    add_component(stack, child, inner, add_bindings(stack, use, types, first_constant));
  }
}

}  // namespace

std::optional<std::string> why_not_simulable(const Component& component) {
  int units = 1;
  return obstacle(component, "", units);
}

std::shared_ptr<const sim::Stack> sim::build_stack(std::shared_ptr<const Component> top) {
  if (const auto reason = why_not_simulable(*top)) {
    throw SimulationError(fmt::format("cannot simulate `{}`: {}", top->name, *reason));
  }
  auto stack = std::make_shared<Stack>();
  stack->top = std::move(top);
  stack->units.push_back({.component = stack->top, .event_types = event_types_of(stack->top->interface, {})});
  add_component(*stack, 0, {}, 0);
  stack->literals = literals_of(*stack);
  return stack;
}

Type sim::constants_type(const Component& component) {
  std::vector<Type> types;
  for (const Constant& constant : component.interface.constants) types.push_back(constant.type);
  return Type::tuple(std::move(types));
}

std::vector<Claim> sim::claims_of(const Component& component) {
  std::vector<Claim> claims = component.interface.properties;
  claims.insert(claims.end(), component.lemmas.begin(), component.lemmas.end());
  claims.insert(claims.end(), component.possible.begin(), component.possible.end());
  return claims;
}

Claim sim::claim_named(const Component& component, const std::string& name) {
  for (const Claim& claim : claims_of(component)) {
    if (claim.name == name) return claim;
  }
  throw SimulationError(fmt::format("`{}` has no claim `{}`", component.name, name));
}

}  // namespace tlcv
