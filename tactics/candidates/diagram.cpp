#include "tactics/candidates/diagram.h"

#include <algorithm>

#include "logic/syntax.h"
#include "tactics/analysis/exprs.h"

namespace tlcv::infer {
namespace {

constexpr std::size_t kMaxTags = 62;
constexpr std::size_t kMaxConditioned = 2;

bool speaks_of_position(Term literal) {
  return std::ranges::any_of(literal->free, [](Term variable) { return variable->sort->kind == SortKind::Position; });
}

/// Of an atom that says that an event happens, or that it is emitted.
Term position_of(Term event) { return event->op == TermOp::Apply ? event->args[0] : event->args[0]->args[0]; }

/// Gives a variable to each value of an event that a condition speaks of, as in `vote@p => p <= last`, and returns
/// them.
TermList name_conditioned(Vocabulary& words, TermList& literals, std::size_t first) {
  Terms& terms = words.terms;
  const auto is_value = [](Term term) {
    return term->op == TermOp::Apply && term->args.size() == 1 && term->args[0]->op == TermOp::Variable &&
           term->args[0]->sort->kind == SortKind::Position && term->sort->kind != SortKind::Position;
  };
  Substitution names;
  TermList named;
  TermList definitions;
  const std::function<void(Term)> name = [&](Term term) {
    if (!is_value(term)) return (void)std::ranges::for_each(term->args, name);
    if (!names.emplace(term, terms.numbered_variable(first + named.size(), term->sort)).second) return;
    named.push_back(names.at(term));
    definitions.push_back(terms.negate(terms.equal(term, named.back())));
  };
  for (Term& literal : literals) {
    const Term atom = literal->op == TermOp::Not ? literal->args[0] : literal;
    const bool equates = literal != atom && atom->op == TermOp::Equal && std::ranges::any_of(atom->args, is_value);
    if (equates || is_value(atom) || denied_event(literal) != nullptr) continue;
    name(literal);
    literal = terms.substitute(literal, names);
  }
  literals = joined(literals, definitions);
  return named;
}

void bind_variables(const TermList& pattern, const std::vector<Scalar>& values, std::vector<Scalar>& variables) {
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i]->op == TermOp::Variable) variables[pattern[i]->number] = values[i];
  }
}

/// Whether it is the value in an option, or a part of that.
bool is_stored_part(const Column& column) {
  const Expr* value = column.value.get();
  while (value->op == Op::Select) value = value->args[0].get();
  return value->op == Op::Var && column.cost == 0 && !column.is_payload;
}

/// Whether the counterexample has read all that a guard does. If not, the guard has nothing to do with it.
bool bears_on(const Atom& atom, const Column& guard) {
  const auto is_unread = [&](const Expr& part) {
    if (part.op != Op::Before) return part.op == Op::ForallIn || part.op == Op::ExistsIn;
    for (std::size_t i = 0; i < atom.columns.size(); ++i) {
      const Column& column = atom.relation->columns[i];
      const Reading& reading = atom.columns[i];
      const bool is_field = column.value->op == Op::Before && column.value->number == part.number;
      if (is_field) return reading.exists != 1 || reading.scalars.empty() || reading.scalars[0].value == kOpen;
    }
    return false;
  };
  return !contains(*guard.value, is_unread);
}

/// A record counts only if all its parts do.
bool reads_scalars(const Column& column, const Glossary::Meaning& meaning, const std::set<SymbolRef>& scalars) {
  const std::function<bool(Term)> reads = [&](Term term) {
    return scalars.contains(term->symbol) || std::ranges::any_of(term->args, reads);
  };
  if (scalars.empty()) return true;
  if (column.kind.is_record() || column.kind.is(TypeKind::Tuple)) return std::ranges::all_of(meaning.scalars, reads);
  return reads(meaning.exists) || std::ranges::any_of(meaning.scalars, reads);
}

}  // namespace

const Glossary::Entry& Glossary::of(const Relation& relation) {
  const auto [known, is_new] = entries_.try_emplace(relation.id);
  Entry& entry = known->second;
  if (!is_new) return entry;
  Terms& terms = theory_.terms();
  Values& values = theory_.words().values;
  Scope scope{.position = terms.numbered_variable(0, terms.position_sort())};
  for (const ExprRef& variable : relation.variables) {
    for (const SortRef sort : values.layout(variable->type))
      scope.variables[variable->name].push_back(terms.numbered_variable(entry.variables++, sort));
    scope.variables.try_emplace(variable->name);
  }
  const auto pattern = [&](const ExprRef& atom) {
    return atom ? theory_.meaning(*typed(Op::Tuple, {}, {atom->args.begin() + 1, atom->args.end()}), scope)
                : TermList{};
  };
  entry.input = pattern(relation.input);
  entry.output = pattern(relation.output);
  if (relation.condition) entry.condition = theory_.meaning(*relation.condition, scope)[0];
  for (const Column& column : relation.columns) {
    const Type& type = column.value->type;
    const ExprRef some = typed(Op::Some, Type::option(type), {column.value});
    const TermList option = theory_.meaning(
        *(column.guard ? typed(Op::If, some->type, {column.guard, some, typed(Op::None, some->type)}) : some), scope);
    Meaning& meaning = entry.columns.emplace_back(Meaning{option[0], values.arguments(some->type, option, 1)});
    if (type.is(TypeKind::Bool)) meaning.tags = {terms.negate(meaning.scalars[0]), meaning.scalars[0]};
    for (std::size_t i = 0;
         !type.is_record() && type.constructors().size() <= kMaxTags && i < type.constructors().size(); ++i)
      meaning.tags.push_back(values.is(type, meaning.scalars, i));
  }
  return entry;
}

Diagram::Diagram(Glossary& glossary, Saturation& saturation, const Standstill& standstill)
    : glossary_(glossary),
      words_(glossary.theory().words()),
      saturation_(saturation),
      bounds_(saturation),
      model_(bounds_.model()),
      obstacles_(standstill.obstacles),
      tested_(standstill.tested),
      is_timed_(standstill.is_timed) {
  add_states();
  add_events();
  // Reading a relation for the first time may add definitions.
  for (std::size_t i = 0, count = words_.definitions.quantifiers().size(); i < count; ++i) {
    const Abstraction& definition = words_.definitions.quantifiers()[i];
    for (const RelevantModel::Point& point : model_.points(definition.symbol)) {
      if (point.value != 0) add_absence(definition, point);
    }
  }
  add_strangers();
  for (const MissingOutput& output : standstill.awaited) add_awaited(output);
}

void Diagram::mark_obstacles(Atom& atom) const {
  atom.obstacles.clear();
  atom.is_aside.clear();
  for (std::size_t i = 0; !tested_.empty() && i < atom.relation->columns.size(); ++i) {
    const Column& column = atom.relation->columns[i];
    atom.is_aside.push_back(column.reads_state &&
                            !reads_scalars(column, glossary_.of(*atom.relation).columns[i], tested_));
  }
  for (const FieldAt& obstacle : obstacles_) {
    if (place(obstacle.position) != place(atom.position)) continue;
    const auto reads = [&](const ExprRef& expr) {
      return expr &&
             contains(*expr, [&](const Expr& part) { return part.op == Op::Before && part.number == obstacle.field; });
    };
    for (std::size_t i = 0; i < atom.relation->columns.size(); ++i) {
      if (!reads(atom.relation->columns[i].value) && !reads(atom.relation->columns[i].guard)) continue;
      if (!reads_scalars(atom.relation->columns[i], glossary_.of(*atom.relation).columns[i], obstacle.scalars))
        continue;
      atom.obstacles.resize(atom.relation->columns.size());
      atom.obstacles[i] = true;
    }
  }
}

void Diagram::add_awaited(const MissingOutput& output) {
  std::vector<Scalar> scalars;
  for (const Term scalar : output.scalars) scalars.push_back(scalar == nullptr ? Scalar{} : bounds_.read(scalar, {}));
  std::optional<Atom> atom = event_atom(output.event, {}, scalars.front(), {scalars.begin() + 1, scalars.end()});
  const auto is_same = [&](const Atom& other) {
    return other.is_awaited && other.relation == atom->relation &&
           std::ranges::equal(other.variables, atom->variables, {}, &Scalar::value, &Scalar::value);
  };
  if (!atom || std::ranges::any_of(absences_, is_same)) return;
  atom->is_awaited = true;
  read_columns(*atom);
  absences_.push_back(std::move(*atom));
}

std::pair<std::int64_t, Element> Diagram::place(Term position) const {
  RelevantModel& actual = saturation_.model();
  return {actual.model().place(position->sort, actual.value(position)), actual.value(position)};
}

/// A scalar of a column, supposing that the column has a value.
Scalar Diagram::read_payload(Term scalar, const std::vector<Scalar>& variables) {
  while (scalar->op == TermOp::Ite && bounds_.read(scalar->args[0], variables).value == kOpen &&
         scalar->args[2]->free.empty())
    scalar = scalar->args[1];
  return bounds_.read(scalar, variables);
}

void Diagram::read_columns(Atom& atom) {
  const Glossary::Entry& entry = glossary_.of(*atom.relation);
  for (std::size_t i = atom.columns.size(); i < entry.columns.size(); ++i) {
    const Glossary::Meaning& meaning = entry.columns[i];
    Reading& reading = atom.columns.emplace_back(Reading{bounds_.read(meaning.exists, atom.variables).value});
    // `some(b) >= promised` can hold by the payload alone, and leave open whether there is one.
    const auto is_read = [&](Term scalar) { return read_payload(scalar, atom.variables).value != kOpen; };
    if (reading.exists == kOpen && is_stored_part(atom.relation->columns[i]) &&
        std::ranges::any_of(meaning.scalars, is_read))
      reading.exists = 1;
    if (reading.exists != 1) continue;
    for (const Term scalar : meaning.scalars) reading.scalars.push_back(read_payload(scalar, atom.variables));
    std::size_t possible = 0;
    for (std::size_t tag = 0; tag < meaning.tags.size(); ++tag) {
      if (bounds_.read(meaning.tags[tag], atom.variables).value == 0) continue;
      reading.tags |= std::uint64_t{2} << tag;
      ++possible;
    }
    if (possible == meaning.tags.size()) reading.tags = 0;
    if (!atom.relation->columns[i].is_guard || reading.tags != 0 || !bears_on(atom, atom.relation->columns[i]))
      continue;
    std::vector<Element> actual;
    for (const Scalar& variable : atom.variables) actual.push_back(variable.actual);
    reading.may_fail = Join(saturation_.plans(), saturation_.model()).evaluate(meaning.scalars[0], actual) != 1;
  }
}

void Diagram::add(Atom atom) {
  read_columns(atom);
  mark_obstacles(atom);
  atoms_.push_back(atom);
  add_children(atom);
}

void Diagram::add_children(const Atom& parent) {
  for (const Relation* child : parent.relation->children) {
    std::set<std::vector<Element>> keys;
    for (const int source : child->sources) {
      const Reading& collection = parent.columns[source];
      if (collection.exists != 1 || collection.scalars[0].value == kOpen) continue;
      const Type& type = parent.relation->columns[source].value->type;
      const bool is_sequence = type.is(TypeKind::Seq);
      const TermList key = words_.values.blank(is_sequence ? Type::nat() : type.argument(0));
      const Term whole = words_.values.blank(type)[0];
      const TermList read = child->is_member ? TermList{words_.holds(whole, key)}
                            : is_sequence    ? words_.sequences.item_symbol(type, whole, key[0])
                                             : words_.entry(type, whole, key);
      for (const RelevantModel::Point& point :
           read.empty() ? std::span<const RelevantModel::Point>() : model_.reads(read[0]->symbol)) {
        const Element* arguments = model_.arguments(point);
        if (arguments[0] != collection.scalars[0].value || (child->is_member && point.value == 0)) continue;
        if (!keys.emplace(arguments + 1, arguments + 1 + key.size()).second) continue;
        Atom atom = parent;
        atom.relation = child;
        atom.depth = std::max(parent.depth, model_.depths()[point.term]);
        for (std::size_t i = 1; i <= key.size(); ++i) atom.variables.push_back(bounds_.of(point.term->args[i]));
        add(std::move(atom));
      }
    }
  }
}

void Diagram::add_states() {
  const Term nobody = words_.values.blank(Type::node())[0];
  std::map<std::pair<Element, Element>, Term> reads;
  std::vector<std::pair<Element, Element>> order;
  for (std::size_t field = 0; field < words_.component.fields.size(); ++field) {
    const TermList scalars = words_.field(field, words_.terms.start(), nobody);
    for (const RelevantModel::Point& point :
         scalars.empty() ? std::span<const RelevantModel::Point>() : model_.reads(scalars[0]->symbol)) {
      const auto [known, is_new] =
          reads.try_emplace({model_.arguments(point)[0], model_.arguments(point)[1]}, point.term);
      if (is_new) order.push_back(known->first);
      if (model_.depths()[point.term] < model_.depths()[known->second]) known->second = point.term;
    }
  }
  for (const auto& key : order) {
    const Term read = reads.at(key);
    add({&glossary_.relations().state(),
         read->args[0],
         model_.depths()[read],
         {bounds_.of(read->args[0]), bounds_.of(read->args[1])}});
  }
}

std::optional<Atom> Diagram::event_atom(EventRef event, const Scalar& position, const Scalar& node,
                                        const std::vector<Scalar>& arguments) {
  Relations& relations = glossary_.relations();
  std::size_t constructor = 0;
  if (const std::optional<Tagged> tagged = relations.tagged(event)) {
    const std::vector<Type>& types = signature(words_.component, event).parameters;
    TermList variables;
    for (const SortRef sort : words_.values.layout(Type::tuple(types)))
      variables.push_back(words_.terms.numbered_variable(variables.size(), sort));
    TermList message = words_.values.split(types, variables)[tagged->argument];
    if (tagged->part) message = words_.values.split(types[tagged->argument].arguments(), message)[*tagged->part];
    const std::size_t count = tagged->type.constructors().size();
    while (constructor < count &&
           bounds_.read(words_.values.is(tagged->type, message, constructor), arguments).value != 1)
      ++constructor;
    if (constructor == count) return std::nullopt;
  }
  Atom atom{&relations.event(event, constructor)};
  const Glossary::Entry& entry = glossary_.of(*atom.relation);
  atom.variables = {position, node};
  atom.variables.resize(entry.variables);
  bind_variables(atom.relation->input ? entry.input : entry.output, arguments, atom.variables);
  return atom;
}

void Diagram::add_events() {
  Relations& relations = glossary_.relations();
  const Term start = words_.terms.start();
  const auto node_at = [&](Term position) { return bounds_.read(words_.node(position), {}); };
  std::map<Element, Atom> inputs;
  for (const RelevantModel::Point& point : model_.points(words_.kind(start)->symbol)) {
    const Term position = point.term->args[0];
    const auto is_of = [&](std::optional<EventRef> event) {
      return model_.is_relevant(words_.kind_tag(event)) && model_.value(words_.kind_tag(event)) == point.value;
    };
    std::optional<Atom> atom;
    if (is_of(std::nullopt))
      atom = Atom{&relations.event(std::nullopt, 0), nullptr, 0, {bounds_.of(position), node_at(position)}};
    for (const EventRef event : words_.events()) {
      if (!is_input(words_.component, event) || !is_of(event)) continue;
      std::vector<Scalar> arguments;
      for (const Term scalar : words_.arguments(event, position)) arguments.push_back(bounds_.read(scalar, {}));
      atom = event_atom(event, bounds_.of(position), node_at(position), arguments);
    }
    if (!atom) continue;
    atom->position = position;
    atom->depth = model_.depths()[point.term];
    inputs.emplace(model_.value(position), *atom);
    for (const Relation* store : relations.stores(*atom->relation)) {
      if (bounds_.read(glossary_.of(*store).condition, atom->variables).value == 1)
        add({store, position, atom->depth, atom->variables});
    }
    // Samples leave out most periodic runs that do nothing.
    if (atom->relation->input->op != Op::Periodic) add(std::move(*atom));
  }
  for (const EventRef event : words_.events()) {
    if (is_input(words_.component, event)) continue;
    for (const RelevantModel::Point& point :
         model_.points(words_.emits(event, start, words_.values.blank(words_.argument_type(event)))->symbol)) {
      if (point.value == 0) continue;
      const Term position = point.term->args[0];
      std::vector<Scalar> arguments;
      for (std::size_t i = 1; i < point.term->args.size(); ++i) arguments.push_back(bounds_.of(point.term->args[i]));
      std::optional<Atom> atom = event_atom(event, bounds_.of(position), node_at(position), arguments);
      if (!atom) continue;
      atom->position = position;
      atom->depth = model_.depths()[point.term];
      if (const auto input = inputs.find(model_.value(position)); input != inputs.end()) {
        Atom site = input->second;
        site.relation = &relations.site(*input->second.relation, *atom->relation);
        site.depth = std::max(site.depth, atom->depth);
        site.variables.resize(glossary_.of(*site.relation).variables);
        bind_variables(glossary_.of(*site.relation).output, arguments, site.variables);
        add(std::move(site));
      }
      add(std::move(*atom));
    }
  }
}

/// The goal may miss an event with a value that no atom has, as in `forall q. once voted@q`.
void Diagram::add_strangers() {
  const std::size_t count = atoms_.size();
  std::set<int> seen;
  for (const Atom& absent : absences_) {
    for (std::size_t i = 0; !absent.is_exception && i < absent.columns.size(); ++i) {
      const Column& column = absent.relation->columns[i];
      const bool is_plain = column.kind.is(TypeKind::Node) || column.kind.is(TypeKind::Nat);
      if (!is_plain || !column.is_given || absent.columns[i].exists != 1) continue;
      const Scalar value = absent.columns[i].scalars[0];
      const auto has_it = [&](const Atom& atom) {
        return !atom.relation->is_widened() && std::ranges::count(atom.variables, value.group, &Scalar::group) > 0;
      };
      if (value.group <= 0 || std::ranges::any_of(atoms_, has_it) || !seen.insert(value.group).second) continue;
      for (std::size_t index = 0; index < count; ++index) {
        Atom atom = atoms_[index];
        if (atom.relation->input) continue;
        atom.relation = &glossary_.relations().widened(*atom.relation, column.kind);
        atom.variables.push_back(value);
        add(std::move(atom));
      }
    }
  }
}

/// A universal formula that holds, and that denies an event, says that such an event has not happened.
void Diagram::add_absence(const Abstraction& definition, const RelevantModel::Point& point) {
  std::vector<Scalar> variables;
  Term latest = nullptr;
  for (const Term argument : point.term->args) {
    variables.push_back(bounds_.of(argument));
    if (argument->sort->kind == SortKind::Position && (latest == nullptr || place(argument) > place(latest)))
      latest = argument;
  }
  variables.resize(variables.size() + definition.bound.size());
  TermList literals = disjuncts(definition.body);
  const auto says_more = [](Term literal) {
    return has_role(literal->op == TermOp::Not ? literal->args[0] : literal, SymbolRole::Defined);
  };
  if (std::ranges::any_of(literals, says_more)) return;
  const std::ptrdiff_t events = std::ranges::count_if(literals, denied_event);
  for (const Term literal : events == 2 ? literals : TermList{}) {
    if (const Term event = denied_event(literal)) add_absence_before(literals, variables, position_of(event));
  }
  if (events != 1) return;
  const TermList conditioned = name_conditioned(words_, literals, variables.size());
  variables.resize(variables.size() + conditioned.size());
  if (conditioned.empty() || saturation_.is_inductive()) add_absence(disjuncts(definition.body), variables, latest);
  if (!conditioned.empty() && conditioned.size() <= kMaxConditioned)
    add_exceptions(literals, variables, conditioned, latest);
}

/// A formula may deny that one event comes before another, as the negation of `once (finish and once submit)` does.
/// The first is then absent up to each position of the model that has the `later` one.
void Diagram::add_absence_before(const TermList& literals, std::vector<Scalar> variables, Term later) {
  if (later->op != TermOp::Variable) return;
  const auto speaks_of_first = [&](Term literal) {
    return std::ranges::any_of(literal->free, [&](Term variable) {
      return variable != later && variable->sort == later->sort && variables[variable->number].value == kOpen;
    });
  };
  const auto bounds_from_above = [&](Term literal) {
    const bool is_denied = literal->op == TermOp::Not;
    const Term order = is_denied ? literal->args[0] : literal;
    return order->op == TermOp::Less && order->args[is_denied ? 1 : 0] == later;
  };
  TermList first;
  std::ranges::copy_if(literals, std::back_inserter(first), speaks_of_first);
  if (std::ranges::none_of(first, bounds_from_above)) return;
  const auto fails = [&](Term literal) {
    const Element value = bounds_.read(literal, variables).value;
    return speaks_of_first(literal) || value == 0 || (value == kOpen && denied_event(literal) == nullptr);
  };
  std::set<Element> seen;
  for (const Atom& atom : atoms_) {
    variables[later->number] = atom.variables[0];
    if (seen.insert(atom.variables[0].value).second && std::ranges::all_of(literals, fails))
      add_absence(first, variables, atom.position);
  }
}

/// The event is absent with those values of the model that fail the conditions.
void Diagram::add_exceptions(const TermList& literals, std::vector<Scalar>& variables, const TermList& open,
                             Term latest) {
  const auto fails = [&](Term literal) {
    return speaks_of_position(literal) || bounds_.read(literal, variables).value == 0;
  };
  const std::size_t count = absences_.size();
  if (open.empty() && std::ranges::all_of(literals, fails)) add_absence(literals, variables, latest);
  if (absences_.size() > count) absences_.back().is_exception = true;
  if (open.empty()) return;
  const Term variable = open.back();
  std::set<int> groups;
  std::vector<Scalar> values;
  for (const Atom& atom : atoms_) {
    for (std::size_t i = 0; i < atom.columns.size(); ++i) {
      const bool fits = words_.values.layout(atom.relation->columns[i].value->type) == std::vector{variable->sort};
      if (fits && is_whole(atom.columns[i]) && groups.insert(atom.columns[i].scalars[0].group).second)
        values.push_back(atom.columns[i].scalars[0]);
    }
  }
  for (const Scalar& value : values) {
    variables[variable->number] = value;
    add_exceptions(literals, variables, {open.begin(), open.end() - 1}, latest);
  }
  variables[variable->number] = {};
}

void Diagram::add_absence(const TermList& literals, const std::vector<Scalar>& variables, Term latest) {
  // What the literals say that a function of the event's position is.
  const auto stated = [&](Term function) -> Scalar {
    for (const Term literal : literals) {
      if (literal == function || (literal->op == TermOp::Not && literal->args[0] == function))
        return {literal == function ? 0 : 1};
      if (literal->op != TermOp::Not || literal->args[0]->op != TermOp::Equal) continue;
      const TermList& sides = literal->args[0]->args;
      if (sides[0] == function || sides[1] == function)
        return bounds_.read(sides[sides[0] == function ? 1 : 0], variables);
    }
    return {};
  };
  for (const Term literal : literals) {
    const Term denied = denied_event(literal);
    if (denied == nullptr) continue;
    const bool is_emitted = denied->op == TermOp::Apply;
    const Term position = position_of(denied);
    for (const EventRef event : words_.events()) {
      const TermList own = words_.arguments(event, position);
      if (is_emitted ? is_input(words_.component, event) || words_.emits(event, position, own)->symbol != denied->symbol
                     : words_.kind_tag(event) != denied->args[1])
        continue;
      std::vector<Scalar> arguments;
      for (std::size_t i = 0; i < own.size(); ++i)
        arguments.push_back(is_emitted ? bounds_.read(denied->args[i + 1], variables) : stated(own[i]));
      std::optional<Atom> atom = event_atom(event, {}, stated(words_.node(position)), arguments);
      if (!atom) continue;
      atom->position = latest;
      read_columns(*atom);
      absences_.push_back(std::move(*atom));
    }
  }
}

}  // namespace tlcv::infer
