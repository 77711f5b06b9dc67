#include "obligations/vocabulary.h"

namespace tlcv {

TermList Vocabulary::constant(std::size_t index) {
  const Constant& declared = component.interface.constants.at(index);
  return values.call("constant " + declared.name, {}, declared.type);
}

std::vector<EventRef> Vocabulary::events() const {
  std::vector<EventRef> result;
  for (int port = EventRef::kOwn; port < std::ssize(component.uses); ++port) {
    const Interface& owner = port == EventRef::kOwn ? component.interface : component.uses[port].interface;
    for (int index = 0; index < std::ssize(owner.events); ++index) result.push_back({port, index});
  }
  return result;
}

Term Vocabulary::kind_tag(std::optional<EventRef> event) {
  if (!event) return tag("periodic");
  return tag("event " + event_name(component, *event) + " " + std::to_string(event->index));
}

Term Vocabulary::is_self(Term position) {
  TermList cases{happens(std::nullopt, position)};
  for (const EventRef event : events()) {
    if (is_input(component, event)) cases.push_back(happens(event, position));
  }
  return terms.any(cases);
}

Term Vocabulary::is_recovery(Term position) {
  const std::optional<EventRef> event = recovery_event(component.interface);
  return event ? happens(event, position) : terms.truth(false);
}

Term Vocabulary::is_up(Term position, Term at) {
  has_up_ = true;
  return terms.call("up", {position, at}, terms.bool_sort());
}

Term Vocabulary::is_inside(int port, Term position) {
  return terms.call("inside " + component.uses.at(port).name, {position}, terms.bool_sort());
}

Term Vocabulary::is_under(int port, Term position) {
  const Term inside = is_inside(port, position);
  TermList cases{terms.all({is_silent(position), inside})};
  if (component.interface.faults.recovery)
    cases.push_back(component.uses[port].index ? terms.all({is_recovery(position), inside}) : is_recovery(position));
  for (const EventRef event : events()) {
    if (event.port == port) cases.push_back(happens(event, position));
  }
  return terms.any(cases);
}

Term Vocabulary::is_inside_member(int port, const TermList& index, Term position) {
  return terms.call("inside member " + component.uses.at(port).name, joined({position}, index), terms.bool_sort());
}

Term Vocabulary::is_under(int port, const TermList& index, Term position) {
  TermList cases{terms.all({is_silent(position), is_inside_member(port, index, position)})};
  if (component.interface.faults.recovery)
    cases.push_back(terms.all({is_recovery(position), is_inside_member(port, index, position)}));
  for (const EventRef event : events()) {
    if (event.port != port) continue;
    const TermList member = values.split(signature(component, event).parameters, arguments(event, position)).at(0);
    cases.push_back(terms.all({happens(event, position), terms.equal(member, index)}));
  }
  return terms.any(cases);
}

TermList Vocabulary::arguments(EventRef event, Term position) {
  return values.call("arg " + kind_tag(event)->symbol->name, {position}, argument_type(event));
}

Term Vocabulary::emits(EventRef event, Term position, const TermList& arguments) {
  return terms.call("emits " + kind_tag(event)->symbol->name, joined({position}, arguments), terms.bool_sort());
}

TermList Vocabulary::field(std::size_t index, Term position, Term at) {
  const Field& declared = component.fields.at(index);
  return values.call("field " + declared.name, {position, at}, declared.type);
}

Term Vocabulary::byzantine_nodes() {
  if (!component.interface.faults.byzantine) return empty(node_set());
  return terms.call("Byzantine", {}, values.layout(node_set())[0]);
}

Term Vocabulary::honest(Term at) {
  return component.interface.faults.byzantine ? terms.negate(holds(byzantine_nodes(), {at})) : terms.truth(true);
}

Term Vocabulary::combine(const std::string& operation, Term first, const TermList& rest) {
  return terms.call(operation + " " + first->sort->name, joined({first}, rest), first->sort);
}

Term Vocabulary::empty(const Type& type) {
  const SortRef sort = values.layout(type)[0];
  return terms.call("empty " + sort->name, {}, sort);
}

Term Vocabulary::range(Term from, Term to) {
  has_ranges_ = true;
  const SortRef sort = values.layout(Type::set(Type::nat()))[0];
  return terms.call("range " + sort->name, {from, to}, sort);
}

Term Vocabulary::constant_map(const Type& type, const TermList& value) {
  const SortRef sort = values.layout(type)[0];
  return terms.call("const " + sort->name, value, sort);
}

Term Vocabulary::holds(Term set, const TermList& element) {
  return terms.call("in " + set->sort->name, joined({set}, element), terms.bool_sort());
}

Term Vocabulary::member(Term set, const TermList& element) {
  Term& known = members_[{set, element}];
  if (known == nullptr) known = spell_member(set, element);
  return known;
}

Term Vocabulary::spell_member(Term set, const TermList& element) {
  const auto within = [&](std::size_t operand) { return member(set->args[operand], element); };
  if (set->op == TermOp::Ite) return terms.ite(set->args[0], within(1), within(2));
  if (is_operation(set, "empty")) return terms.truth(false);
  if (set->op == TermOp::Apply && set->symbol->name == "Nodes") return terms.truth(true);
  if (is_operation(set, "insert")) return terms.any({terms.equal(element, operands_from(set, 1)), within(0)});
  if (is_operation(set, "remove")) {
    return terms.all({terms.negate(terms.equal(element, operands_from(set, 1))), within(0)});
  }
  if (is_operation(set, "range"))
    return terms.all({terms.at_most(set->args[0], element.at(0)), terms.less(element[0], set->args[1])});
  if (is_operation(set, "union")) return terms.any({within(0), within(1)});
  if (is_operation(set, "intersection")) return terms.all({within(0), within(1)});
  if (is_operation(set, "difference")) return terms.all({within(0), terms.negate(within(1))});
  if (const Abstraction* filter = definitions.find(set->symbol)) {
    const TermList actual = joined(operands_from(set, 1), element);
    return terms.all(
        {within(0), terms.substitute(filter->body, pair_up(joined(filter->parameters, filter->bound), actual))});
  }
  return holds(set, element);
}

TermList Vocabulary::extreme(bool largest, const Type& type, Term set) {
  return values.call((largest ? "max " : "min ") + set->sort->name, {set}, type.argument(0));
}

TermList Vocabulary::entry(const Type& type, Term map, const TermList& key) {
  return values.call("at " + map->sort->name, joined({map}, key), type.argument(1));
}

TermList Vocabulary::lookup(const Type& type, Term map, const TermList& key) {
  TermList& known = lookups_[{map, key}];
  if (known.empty()) known = spell_lookup(type, map, key);
  return known;
}

TermList Vocabulary::spell_lookup(const Type& type, Term map, const TermList& key) {
  if (map->op == TermOp::Ite) {
    return terms.ite(map->args[0], lookup(type, map->args[1], key), lookup(type, map->args[2], key));
  }
  if (is_operation(map, "const")) return map->args;
  if (is_operation(map, "store")) {
    const std::vector<TermList> stored = values.split(type.arguments(), operands_from(map, 1));
    return terms.ite(terms.equal(key, stored[0]), stored[1], lookup(type, map->args[0], key));
  }
  return entry(type, map, key);
}

Term Vocabulary::product(Term left, Term right) {
  if (left->op == TermOp::Literal) return terms.times(right, left->number);
  if (right->op == TermOp::Literal) return terms.times(left, right->number);
  return terms.call("product", {left, right}, terms.nat_sort());
}

Term Vocabulary::quotient(Term left, Term right) {
  if (right->op == TermOp::Literal) return terms.divided(left, right->number);
  return terms.call("quotient", {left, right}, terms.nat_sort());
}

Term Vocabulary::remainder(Term left, Term right) {
  if (right->op == TermOp::Literal) return terms.monus(left, product(quotient(left, right), right));
  return terms.call("remainder", {left, right}, terms.nat_sort());
}

}  // namespace tlcv
