#include "rules/cascades/flatten.h"

#include <utility>

#include "logic/syntax.h"

namespace tlcv::cascades {
namespace {

constexpr int kPut = 0;
constexpr int kGet = 1;

/// `get(x, y)@p <~ put(x, y)@p`, or for a link `get(q, m)@p <~ put(p, m)@q`.
Claim no_forgery(const std::vector<Type>& parameters, bool is_link) {
  std::vector<Binder> binders{{"p", Type::node()}};
  for (const Type& type : parameters) binders.push_back({"x" + std::to_string(binders.size()), type});
  Expr get{.op = Op::Event, .name = "get", .event = {EventRef::kOwn, kGet}};
  for (const Binder& binder : binders) get.args.push_back(variable(binder));
  Expr put{.op = Op::Event, .args = get.args, .name = "put", .event = {EventRef::kOwn, kPut}};
  if (is_link) std::swap(put.args.at(0), put.args.at(1));
  const ExprRef body = connect(Op::PrecededBy, {make_expr(std::move(get)), make_expr(std::move(put))});
  return {.name = "no_forge",
          .formula = make_expr({.op = Op::Forall, .args = {body}, .binders = std::move(binders), .implicit = true})};
}

/// A request that sets every field, and so stands for all the handlers that are left out.
void allow_any_state(Component& flat) {
  EventSignature& request = flat.interface.events.emplace_back(EventSignature{"become"});
  Handler& handler = flat.handlers.emplace_back(Handler{EventRef{EventRef::kOwn, 0}});
  for (int field = 0; field < std::ssize(flat.fields); ++field) {
    request.parameters.push_back(flat.fields[field].type);
    handler.patterns.push_back(variable({"x" + std::to_string(field), flat.fields[field].type}));
    handler.body.push_back({Assign{field, {}, handler.patterns.back()}});
  }
}

}  // namespace

ExprRef variable(const Binder& binder) { return make_expr({.op = Op::Var, .type = binder.type, .name = binder.name}); }

Flattening Flattening::whole(const Stack& stack, const std::set<Event>& events) { return {stack, events, true}; }

Flattening Flattening::alone(const Stack& stack, Event event) { return {stack, {event}, false}; }

Flattening::Flattening(const Stack& stack, const std::set<Event>& events, bool is_whole) {
  const Component& top = *stack.top();
  Component flat{.name = top.name,
                 .type_parameters = top.type_parameters,
                 .interface = {.name = top.interface.name,
                               .type_arguments = top.interface.type_arguments,
                               .constants = top.interface.constants,
                               .conditions = top.interface.conditions,
                               .faults = {.byzantine = top.interface.faults.byzantine}},
                 .fields = stack.fields(),
                 .span = top.span};
  for (const Event event : events) {
    const int input = port(stack, event, is_whole, flat);
    for (Handler& handler : stack.code(event)) {
      handler.event = EventRef{input, kGet};
      for_each_statement(handler.body, [&](Statement& statement) {
        auto* emit = std::get_if<Emit>(&statement.action);
        if (emit == nullptr) return;
        const Event output{emit->event.port, emit->event.index};
        emit->event = {port(stack, stack.delivery_of(output).value_or(output), is_whole, flat), kPut};
      });
      flat.handlers.push_back(std::move(handler));
    }
  }
  if (!is_whole) allow_any_state(flat);
  component_ = std::make_shared<const Component>(std::move(flat));
}

int Flattening::port(const Stack& stack, Event event, bool is_whole, Component& flat) {
  const auto [entry, is_new] = ports_.try_emplace(event, static_cast<int>(flat.uses.size()));
  if (!is_new) return entry->second;
  const std::vector<Type> parameters = stack.parameters(event);
  Interface carrier{.name = stack.name(event),
                    .events = {{"put", Direction::Request, parameters}, {"get", Direction::Indication, parameters}},
                    .faults = flat.interface.faults};
  if (is_whole && !stack.is_spontaneous(event)) carrier.properties = {no_forgery(parameters, stack.is_delivery(event))};
  flat.uses.push_back({"carrier" + std::to_string(entry->second), std::move(carrier)});
  return entry->second;
}

ExprRef Flattening::translated(const ExprRef& assertion) const {
  return rewritten(assertion, [&](Expr& part) {
    if (!is_event_atom(part)) return;
    part.event = {ports_.at({part.event.port, part.event.index}), part.op == Op::Event ? kGet : kPut};
    part.name = event_name(*component_, part.event);
  });
}

}  // namespace tlcv::cascades
