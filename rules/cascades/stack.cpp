#include "rules/cascades/stack.h"

#include <algorithm>
#include <utility>

#include "logic/syntax.h"

namespace tlcv::cascades {
namespace {

/// A few files can stand for exponentially many units.
constexpr std::size_t kMostUnits = 1000;

/// The expressions and patterns of a statement, without those of the blocks inside it.
std::vector<ExprRef*> expressions_of(Statement& statement) {
  if (auto* let = std::get_if<Let>(&statement.action)) return {&let->pattern, &let->value};
  if (auto* branch = std::get_if<If>(&statement.action)) return {&branch->condition};
  if (auto* loop = std::get_if<For>(&statement.action)) return {&loop->pattern, &loop->set};
  auto* assign = std::get_if<Assign>(&statement.action);
  std::vector<ExprRef*> all;
  if (assign != nullptr) all.push_back(&assign->value);
  for (ExprRef& each : assign != nullptr ? assign->keys : std::get<Emit>(statement.action).arguments) {
    all.push_back(&each);
  }
  return all;
}

std::string field_name(int unit, const std::string& name) { return "u" + std::to_string(unit) + "_" + name; }

ExprRef instantiated(const ExprRef& expr, const TypeSubstitution& types, const std::vector<ExprRef>& constants,
                     int unit, int first_field) {
  const ExprRef typed = rewritten(expr, [&](Expr& part) {
    part.type = substitute(part.type, types);
    if (part.op != Op::Field) return;
    part.number += first_field;
    part.name = field_name(unit, part.name);
  });
  return unit == 0 ? typed : with_constants(typed, constants);
}

}  // namespace

Stack::Stack(std::shared_ptr<const Component> top) : top_(std::move(top)) {
  units_.push_back({top_.get(), &top_->interface});
  int fields = 0;
  add_children(0, fields);
}

void Stack::add_children(int unit, int& fields) {
  const Component& component = *units_[unit].component;
  units_[unit].first_field = fields;
  fields += static_cast<int>(component.fields.size());
  for (int port = 0; port < std::ssize(component.uses) && !unknown_; ++port) {
    const Use& use = component.uses[port];
    const bool is_link = use.interface.basic_link;
    const std::string path = unit == 0 ? use.name : units_[unit].path + "." + use.name;
    if ((!is_link && !use.implementation) || units_.size() == kMostUnits) {
      unknown_ = path;
      return;
    }
    const int child = static_cast<int>(units_.size());
    units_[unit].children.push_back(child);
    units_.push_back({is_link ? nullptr : use.implementation.get(), &use.interface, is_link, path, unit, port,
                      use.index.has_value()});
    if (!is_link) add_children(child, fields);
  }
}

bool Stack::has_family() const { return std::ranges::any_of(units_, &Unit::is_family); }

std::vector<ExprRef> Stack::constants_of(int unit) const {
  if (unit == 0) return {};
  const int parent = units_[unit].parent;
  const std::vector<ExprRef> outer = constants_of(parent);
  std::vector<ExprRef> values = units_[parent].component->uses[units_[unit].port].bindings;
  for (ExprRef& value : values) value = instantiated(value, types_of(parent), outer, parent, 0);
  return values;
}

bool Stack::is_request(Event event) const {
  return event.is_of_interface() &&
         units_[event.unit].interface->events.at(event.index).direction == Direction::Request;
}

bool Stack::is_spontaneous(Event event) const {
  return !event.is_of_interface() || (event.unit == 0 && is_request(event)) ||
         (top_->interface.faults.byzantine && is_delivery(event));
}

std::vector<Event> Stack::spontaneous_events() const {
  std::vector<Event> events;
  for (int index = 0; index < std::ssize(top_->interface.events); ++index) {
    if (is_request({0, index})) events.push_back({0, index});
  }
  for (int unit = 0; unit < std::ssize(units_); ++unit) {
    if (!units_[unit].is_link) events.push_back({unit, Event::kPeriodic});
    if (!units_[unit].is_link && top_->interface.faults.recovery) events.push_back({unit, Event::kRecovery});
    if (units_[unit].is_link && top_->interface.faults.byzantine) events.push_back({unit, kDeliver});
  }
  return events;
}

std::optional<Event> Stack::delivery_of(Event event) const {
  if (!units_[event.unit].is_link || event.index != kSend) return std::nullopt;
  return Event{event.unit, kDeliver};
}

std::string Stack::name(Event event) const {
  const Unit& unit = units_[event.unit];
  return (event.unit == 0 ? "" : unit.path + ".") + (event.is_of_interface()
                                                         ? unit.interface->events.at(event.index).name
                                                         : (event.index == Event::kPeriodic ? "periodic" : "recovers"));
}

int Stack::unit_at(const std::string& path) const {
  return static_cast<int>(std::ranges::find(units_, path, &Unit::path) - units_.begin());
}

int Stack::handler_of(Event event) const {
  return !event.is_of_interface() || is_request(event) ? event.unit : units_[event.unit].parent;
}

std::vector<const Handler*> Stack::handlers(Event event) const {
  const int unit = handler_of(event);
  if (unit < 0 || units_[unit].is_link) return {};
  std::optional<EventRef> input;
  if (event.index == Event::kRecovery) input = recovery_event(units_[unit].component->interface).value();
  if (event.is_of_interface()) {
    input = EventRef{unit == event.unit ? EventRef::kOwn : units_[event.unit].port, event.index};
  }
  std::vector<const Handler*> found;
  for (const Handler& handler : units_[unit].component->handlers) {
    if (handler.event == input) found.push_back(&handler);
  }
  return found;
}

Event Stack::output(Event handled, EventRef emitted) const {
  const int unit = handler_of(handled);
  return {emitted.port == EventRef::kOwn ? unit : units_[unit].children.at(emitted.port), emitted.index};
}

TypeSubstitution Stack::types_of(int unit) const {
  if (unit <= 0) return {};
  const TypeSubstitution outer = types_of(units_[unit].parent);
  const std::vector<Type>& names = units_[unit].component->interface.type_arguments;
  TypeSubstitution types;
  for (std::size_t i = 0; i < names.size(); ++i) {
    types[names[i].name()] = substitute(units_[unit].interface->type_arguments.at(i), outer);
  }
  return types;
}

std::vector<Type> Stack::parameters(Event event) const {
  if (!event.is_of_interface()) return {};
  const TypeSubstitution types = types_of(units_[event.unit].parent);
  std::vector<Type> result = units_[event.unit].interface->events.at(event.index).parameters;
  for (Type& type : result) type = substitute(type, types);
  return result;
}

std::vector<Field> Stack::fields() const {
  std::vector<Field> all;
  for (int unit = 0; unit < std::ssize(units_); ++unit) {
    if (units_[unit].is_link) continue;
    const TypeSubstitution types = types_of(unit);
    for (const Field& field : units_[unit].component->fields) {
      all.push_back({field_name(unit, field.name), substitute(field.type, types),
                     instantiated(field.initial, types, constants_of(unit), unit, units_[unit].first_field),
                     field.span});
    }
  }
  return all;
}

std::vector<Handler> Stack::code(Event event) const {
  std::vector<Handler> copies;
  for (const Handler* handler : handlers(event)) copies.push_back(*handler);
  if (copies.empty()) return copies;
  const int unit = handler_of(event);
  const int first_field = units_[unit].first_field;
  const TypeSubstitution types = types_of(unit);
  const std::vector<ExprRef> constants = constants_of(unit);
  for (Handler& handler : copies) {
    for (ExprRef& pattern : handler.patterns) pattern = instantiated(pattern, types, constants, unit, first_field);
    for_each_statement(handler.body, [&](Statement& statement) {
      for (ExprRef* expr : expressions_of(statement)) *expr = instantiated(*expr, types, constants, unit, first_field);
      if (auto* assign = std::get_if<Assign>(&statement.action)) assign->field += first_field;
      if (auto* emit = std::get_if<Emit>(&statement.action)) emit->event.port = output(event, emit->event).unit;
    });
  }
  return copies;
}

}  // namespace tlcv::cascades
