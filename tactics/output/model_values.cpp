#include "tactics/output/model_values.h"

#include <algorithm>
#include <functional>
#include <optional>

#include "obligations/enum_layout.h"
#include "simulator/values/collections.h"
#include "tactics/output/grounding.h"

namespace tlcv {
namespace {

/// Whether the flags that are known are those of this constructor, of `count`.
bool fits_tag(Terms& terms, const TermList& scalars, std::size_t count, std::size_t constructor,
              const std::function<std::optional<bool>(Term)>& read) {
  const TermList tag = EnumLayout::tag(terms, count, constructor);
  for (std::size_t i = 0; i < tag.size(); ++i) {
    if (read(scalars[i]) == !is_true(tag[i])) return false;
  }
  return true;
}

}  // namespace

ModelValues::ModelValues(Vocabulary& words, RelevantModel& model, int nodes)
    : words_(words), model_(model), universe_{nodes} {
  for (const Term node : node_constants(words, nodes)) atoms_[node->sort].push_back(model.value(node));
  for (const std::string& parameter : words.component.type_parameters) {
    const SortRef sort = words.values.layout(Type::parameter(parameter))[0];
    std::vector<Element>& elements = atoms_[sort];
    for (const RelevantModel::Member& member : model.members(sort)) elements.push_back(member.value);
    std::ranges::stable_sort(elements, {}, [&](Element element) { return model.model().place(sort, element); });
    // One more, so that a map has a key that the model does not read.
    universe_.type_sizes[parameter] = static_cast<int>(elements.size()) + 1;
  }
  const std::vector<Constant>& constants = words.component.interface.constants;
  universe_.constants =
      Value::build(0, constants.size(), [&](std::size_t i) { return read(constants[i].type, words.constant(i)); });
}

bool ModelValues::is_known(Term term) {
  if (term->op == TermOp::Literal || model_.is_relevant(term)) return true;
  if (!std::ranges::all_of(term->args, [&](Term arg) { return is_known(arg); })) return false;
  std::vector<Element> arguments;
  for (const Term arg : term->args) arguments.push_back(model_.value(arg));
  return term->op != TermOp::Apply || model_.find(term->symbol, arguments) != nullptr;
}

bool ModelValues::is_known(const TermList& scalars) {
  return std::ranges::any_of(scalars, [&](Term scalar) { return is_known(scalar); });
}

std::uint64_t ModelValues::atom(Term scalar) {
  const auto listed = atoms_.find(scalar->sort);
  if (listed == atoms_.end()) return static_cast<std::uint64_t>(model_.value(scalar));
  const auto found = std::ranges::find(listed->second, model_.value(scalar));
  return found == listed->second.end() ? 0 : found - listed->second.begin();
}

std::vector<TermList> ModelValues::keys(const Type& type, Term collection) {
  const TermList blank = words_.values.blank(type.argument(0));
  const TermList read =
      type.is(TypeKind::Set) ? TermList{words_.holds(collection, blank)} : words_.entry(type, collection, blank);
  std::vector<TermList> result;
  if (read.empty()) return result;
  for (const RelevantModel::Point& point :
       type.is(TypeKind::Set) ? model_.points(read[0]->symbol) : model_.reads(read[0]->symbol)) {
    if (model_.arguments(point)[0] == model_.value(collection))
      result.emplace_back(point.term->args.begin() + 1, point.term->args.end());
  }
  return result;
}

std::vector<std::pair<std::size_t, TermList>> ModelValues::items(const Type& type, Term sequence) {
  const TermList any = words_.sequences.item_symbol(type, sequence, words_.terms.number(0));
  std::vector<std::pair<std::size_t, TermList>> result;
  if (any.empty()) return result;
  for (const RelevantModel::Point& point : model_.reads(any[0]->symbol)) {
    if (model_.arguments(point)[0] == model_.value(sequence))
      result.emplace_back(model_.arguments(point)[1],
                          words_.sequences.item_symbol(type, sequence, point.term->args[1]));
  }
  return result;
}

Value ModelValues::read(const Type& type, const TermList& scalars, const Value& otherwise) {
  if (!is_known(scalars)) return otherwise;
  const auto row = [&](std::uint64_t number, const std::vector<Type>& types, const TermList& all) {
    const std::vector<TermList> parts = words_.values.split(types, all);
    return Value::build(number, types.size(), [&](std::size_t i) {
      return number == otherwise.number() ? read(types[i], parts[i], otherwise[i]) : read(types[i], parts[i]);
    });
  };
  switch (type.kind()) {
    case TypeKind::Bool:
    case TypeKind::Nat:
    case TypeKind::Node:
    case TypeKind::Parameter: return Value(atom(scalars[0]));
    case TypeKind::Tuple: return row(0, type.arguments(), scalars);
    case TypeKind::Set: {
      std::vector<Value> members;
      for (const TermList& key : keys(type, scalars[0])) {
        if (model_.value(words_.holds(scalars[0], key)) != 0) members.push_back(read(type.argument(0), key));
      }
      const bool is_all = scalars[0]->sort == words_.nodes()->sort && is_known(words_.nodes()) &&
                          model_.value(words_.nodes()) == model_.value(scalars[0]);
      for (int node = 0; is_all && node < universe_.nodes; ++node) members.emplace_back(node);
      return sim::set_of(std::move(members));
    }
    case TypeKind::Seq: {
      constexpr std::uint64_t kLongest = 1000;
      const Term length = words_.sequences.length_symbol(scalars[0]);
      std::vector<Value> parts(is_known(length) ? std::min(atom(length), kLongest) : 0,
                               simplest_value(type.argument(0)));
      for (const auto& [index, item] : items(type, scalars[0])) {
        if (index < parts.size()) parts[index] = read(type.argument(0), item);
      }
      return {0, parts};
    }
    case TypeKind::Map: {
      Value map = otherwise;
      for (const TermList& key : keys(type, scalars[0])) {
        const Value at = read(type.argument(0), key);
        const Value entry = read(type.argument(1), words_.entry(type, scalars[0], key), sim::lookup(otherwise, at));
        map = sim::assign(map, at, entry, type.argument(0), universe_);
      }
      return map;
    }
    case TypeKind::Option:
    case TypeKind::Enum: break;
  }
  // The first constructor that the known flags allow.
  const auto known = [&](Term flag) { return is_known(flag) ? std::optional(model_.value(flag) != 0) : std::nullopt; };
  const std::vector<Constructor> constructors = alternatives(type);
  std::size_t index = 0;
  while (index + 1 < constructors.size() && !fits_tag(words_.terms, scalars, constructors.size(), index, known))
    ++index;
  return row(index, constructors[index].arguments, words_.values.arguments(type, scalars, index));
}

bool ModelValues::agrees(const Type& type, const TermList& scalars, const Value& value) {
  if (!is_known(scalars)) return true;
  const auto row_agrees = [&](const std::vector<Type>& types, const TermList& all) {
    const std::vector<TermList> parts = words_.values.split(types, all);
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (!agrees(types[i], parts[i], value[i])) return false;
    }
    return true;
  };
  switch (type.kind()) {
    case TypeKind::Bool:
    case TypeKind::Nat:
    case TypeKind::Node:
    case TypeKind::Parameter: return value == Value(atom(scalars[0]));
    case TypeKind::Tuple: return row_agrees(type.arguments(), scalars);
    case TypeKind::Set:
      return agrees(Type::nat(), {words_.size(scalars[0])}, Value(value.size())) &&
             std::ranges::all_of(keys(type, scalars[0]), [&](const TermList& key) {
               const Value element = read(type.argument(0), key);
               const bool holds = model_.value(words_.holds(scalars[0], key)) != 0;
               return sim::contains(value, element) == holds || (!holds && !is_proper(type.argument(0), key));
             });
    case TypeKind::Seq:
      return agrees(Type::nat(), {words_.sequences.length_symbol(scalars[0])}, Value(value.size())) &&
             std::ranges::all_of(items(type, scalars[0]), [&](const auto& item) {
               return item.first >= value.size() || agrees(type.argument(0), item.second, value[item.first]);
             });
    case TypeKind::Map:
      return std::ranges::all_of(keys(type, scalars[0]), [&](const TermList& key) {
        return !is_proper(type.argument(0), key) || agrees(type.argument(1), words_.entry(type, scalars[0], key),
                                                           sim::lookup(value, read(type.argument(0), key)));
      });
    case TypeKind::Option:
    case TypeKind::Enum: break;
  }
  const std::vector<Constructor> constructors = alternatives(type);
  const auto known = [&](Term flag) { return is_known(flag) ? std::optional(model_.value(flag) != 0) : std::nullopt; };
  if (!fits_tag(words_.terms, scalars, constructors.size(), value.number(), known)) return false;
  return row_agrees(constructors[value.number()].arguments, words_.values.arguments(type, scalars, value.number()));
}

bool ModelValues::is_proper(const Type& type, const TermList& scalars) {
  return model_.value(words_.values.well_formed(type, scalars)) != 0;
}

}  // namespace tlcv
