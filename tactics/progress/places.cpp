#include "tactics/progress/places.h"

#include <unordered_set>

namespace tlcv::progress {

void for_each_subterm(Term term, const std::function<void(Term)>& visit) {
  std::unordered_set<Term> seen;
  for (TermList waiting{term}; !waiting.empty();) {
    const Term next = waiting.back();
    waiting.pop_back();
    if (!seen.insert(next).second) continue;
    visit(next);
    waiting.insert(waiting.end(), next->args.rbegin(), next->args.rend());
  }
}

TermList scalars_of(const Place& place) {
  TermList scalars{place.node};
  for (const TermList& key : place.keys) scalars = joined(scalars, key);
  return scalars;
}

Places::Places(Theory& theory) : theory_(theory), words_(theory.words()) {
  for (std::size_t field = 0; field < words_.component.fields.size(); ++field) {
    for (const Term scalar : words_.field(field, words_.terms.start(), words_.node(words_.terms.start())))
      fields_[scalar->symbol] = field;
  }
}

std::set<std::size_t> Places::fields_in(Term term) const {
  std::set<std::size_t> result;
  for_each_subterm(term, [&](Term part) {
    if (const auto field = fields_.find(part->symbol); field != fields_.end()) result.insert(field->second);
  });
  return result;
}

std::set<SymbolRef> Places::scalars_in(Term term) const {
  std::set<SymbolRef> result;
  std::set<SymbolRef> maps;
  for_each_subterm(term, [&](Term part) {
    const bool is_entry = part->op == TermOp::Apply && part->symbol->name.starts_with("at ");
    if (is_entry || fields_.contains(part->symbol)) result.insert(part->symbol);
    if (is_entry) maps.insert(part->args[0]->symbol);
  });
  std::erase_if(result, [&](SymbolRef symbol) { return maps.contains(symbol); });
  return result;
}

std::optional<std::pair<Place, Term>> Places::place_of(Term term) const {
  if (const auto field = fields_.find(term->symbol); field != fields_.end())
    return std::pair(Place{field->second, term->args[1]}, term->args[0]);
  const bool is_entry = term->op == TermOp::Apply && term->symbol->name.starts_with("at ");
  auto outer = is_entry || is_operation(term, "insert") ? place_of(term->args[0]) : std::nullopt;
  if (outer && is_entry) outer->first.keys.push_back(operands_from(term, 1));
  return outer;
}

Term Places::moved(Term term, Term from, Term to) const {
  Substitution later;
  for_each_subterm(term, [&](Term part) {
    if (fields_.contains(part->symbol) && part->args[0] == from)
      later[part] = words_.terms.rebuild(part, {to, part->args[1]});
  });
  return words_.terms.substitute(term, later);
}

std::vector<std::pair<std::size_t, Type>> Places::sets_in(const Type& type) const {
  std::vector<std::pair<std::size_t, Type>> sets;
  const std::vector<SortRef> sorts = type.is_collection() ? std::vector<SortRef>{} : words_.values.layout(type);
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    for (const Type& set : words_.values.collections()) {
      if (set.is(TypeKind::Set) && words_.values.layout(set).front() == sorts[i]) sets.emplace_back(i, set);
    }
  }
  return sets;
}

void Places::add_written_parts(const Type& type, const TermList& value, const Place& outer,
                               std::vector<Place>& places) const {
  for (const auto& [part, set] : sets_in(type))
    add_written(set, value[part], {outer.field, outer.node, outer.keys, part}, places);
}

/// `value` has the scalars of a read, and `arguments` what the model has for theirs.
void Places::add_missed_parts(RelevantModel& model, const Type& type, const TermList& value,
                              std::span<const Element> arguments, const Place& outer,
                              std::vector<Place>& places) const {
  for (const auto& [part, set] : sets_in(type)) {
    if (const RelevantModel::Point* known = model.find(value[part]->symbol, arguments))
      add_missed(model, set, known->term, {outer.field, outer.node, outer.keys, part}, places);
  }
}

void Places::add_written(const Type& type, Term value, const Place& outer, std::vector<Place>& places) const {
  if (value->op == TermOp::Ite || is_operation(value, "union")) {
    for (const Term part : std::span(value->args).last(2)) add_written(type, part, outer, places);
    return;
  }
  const bool stores = is_operation(value, "store");
  if (!stores && !is_operation(value, "insert")) return;
  const std::vector<TermList> operands = words_.values.split(type.arguments(), operands_from(value, 1));
  Place inner = outer;
  inner.keys.push_back(operands[0]);
  const auto is_same = [&](const Place& other) { return other.keys == inner.keys; };
  const std::size_t count = places.size();
  if (stores && type.argument(1).is_collection()) add_written(type.argument(1), operands[1][0], inner, places);
  if (places.size() == count && std::ranges::none_of(places, is_same)) places.push_back(inner);
  if (stores) add_written_parts(type.argument(1), operands[1], inner, places);
  add_written(type, value->args[0], outer, places);
}

std::vector<Place> Places::written(std::size_t handler, std::size_t field) const {
  const Effects& effects = theory_.effects();
  const auto after = effects.handlers[handler].after.find(field);
  if (after == effects.handlers[handler].after.end()) return {};
  const Place whole{field, words_.node(effects.now)};
  const Type& type = words_.component.fields[field].type;
  std::vector<Place> places;
  if (type.is_collection()) add_written(type, after->second[0], whole, places);
  if (places.empty()) places.push_back(whole);
  add_written_parts(type, after->second, whole, places);
  return places;
}

void Places::add_missed(RelevantModel& model, const Type& type, Term collection, const Place& outer,
                        std::vector<Place>& places) const {
  if (!type.is(TypeKind::Set) && !type.is(TypeKind::Map)) return;
  const TermList key = words_.values.blank(type.argument(0));
  const TermList read =
      type.is(TypeKind::Set) ? TermList{words_.holds(collection, key)} : words_.entry(type, collection, key);
  if (read.empty()) return;
  for (const RelevantModel::Point& point : model.reads(read[0]->symbol)) {
    if (model.arguments(point)[0] != model.value(collection) || (type.is(TypeKind::Set) && point.value != 0)) continue;
    Place inner = outer;
    inner.keys.push_back(operands_from(point.term, 1));
    places.push_back(inner);
    if (type.is(TypeKind::Set)) continue;
    add_missed(model, type.argument(1), point.term, inner, places);
    add_missed_parts(model, type.argument(1), read, {model.arguments(point), point.term->args.size()}, inner, places);
  }
}

std::vector<Place> Places::missed(RelevantModel& model, std::size_t field, Term position, Term node) const {
  std::vector<Place> places;
  const Type& type = words_.component.fields[field].type;
  const TermList whole = words_.field(field, position, node);
  const std::array arguments{model.value(position), model.value(node)};
  add_missed_parts(model, type, whole, arguments, {field, node}, places);
  if (const RelevantModel::Point* known = type.is_collection() ? model.find(whole[0]->symbol, arguments) : nullptr)
    add_missed(model, type, known->term, {field, node}, places);
  return places;
}

TermList Places::read(const Place& place, Term position) const {
  TermList value = words_.field(place.field, position, place.node);
  Type type = words_.component.fields[place.field].type;
  for (const TermList& key : place.keys) {
    if (!type.is(TypeKind::Map)) return {words_.holds(value[place.part.value_or(0)], key)};
    value = words_.entry(type, value[0], key);
    type = Type(type.argument(1));
  }
  return value;
}

}  // namespace tlcv::progress
