#include "obligations/values.h"

#include <algorithm>
#include <span>

#include "obligations/enum_layout.h"

namespace tlcv {
namespace {

bool has_constructors(const Type& type) { return type.is(TypeKind::Option) || type.is(TypeKind::Enum); }

/// Tells apart any two types, also enums of one name.
std::string type_key(const Type& type) {
  std::string key = std::to_string(static_cast<int>(type.kind())) + type.name() + "<";
  for (const Type& argument : type.arguments()) key += type_key(argument) + ",";
  for (const Constructor& constructor : type.constructors())
    key += constructor.name + type_key(Type::tuple(constructor.arguments));
  return key + ">";
}

Term blank_scalar(Terms& terms, SortRef sort) {
  if (sort->kind == SortKind::Opaque) return terms.call("blank " + sort->name, {}, sort);
  return sort->kind == SortKind::Bool ? terms.truth(false) : terms.number(0);
}

Term well_formed_packed(Values& values, Terms& terms, const Type& type, const TermList& value) {
  const EnumLayout shape(values, type);
  const TermList flags(value.begin(), value.begin() + static_cast<std::ptrdiff_t>(shape.flags()));
  const TermList last = EnumLayout::tag(terms, shape.count(), shape.count() - 1);
  TermList conditions{terms.negate(values.less(Type::tuple(std::vector<Type>(flags.size())), last, flags))};
  for (std::size_t i = 0; i < shape.count(); ++i) {
    TermList parts{values.well_formed(Type::tuple(type.constructors()[i].arguments), shape.arguments(value, i))};
    for (std::size_t place = shape.flags(); place < value.size(); ++place) {
      if (!std::ranges::binary_search(shape.places(i), place))
        parts.push_back(terms.equal(value[place], blank_scalar(terms, value[place]->sort)));
    }
    const Term proper = terms.all(parts);
    if (!is_true(proper)) conditions.push_back(terms.implies(values.is(type, value, i), proper));
  }
  return terms.all(conditions);
}

}  // namespace

std::vector<Constructor> alternatives(const Type& type) {
  if (type.is(TypeKind::Option)) return {{"none", {}}, {"some", {type.argument(0)}}};
  return type.constructors();
}

std::vector<SortRef> Values::layout(const Type& type) {
  switch (type.kind()) {
    case TypeKind::Bool: return {terms_.bool_sort()};
    case TypeKind::Nat: return {terms_.nat_sort()};
    case TypeKind::Node: return {node_sort()};
    case TypeKind::Parameter: return {terms_.opaque_sort("type " + type.name())};
    case TypeKind::Seq: sequence_sorts_.insert(terms_.opaque_sort(type_key(type))); [[fallthrough]];
    case TypeKind::Set:
    case TypeKind::Map:
      if (std::find(collections_.begin(), collections_.end(), type) == collections_.end()) collections_.push_back(type);
      return {terms_.opaque_sort(type_key(type))};
    default: break;
  }
  std::vector<SortRef> sorts;
  if (has_constructors(type)) {
    const EnumLayout shape(*this, type);
    sorts.assign(shape.flags(), terms_.bool_sort());
    sorts.insert(sorts.end(), shape.slots().begin(), shape.slots().end());
    return sorts;
  }
  for (const Type& part : type.arguments()) {
    const std::vector<SortRef> more = layout(part);
    sorts.insert(sorts.end(), more.begin(), more.end());
  }
  return sorts;
}

TermList Values::variables(const Type& type) {
  TermList result;
  for (const SortRef sort : layout(type)) result.push_back(terms_.fresh_variable(sort));
  return result;
}

TermList Values::call(const std::string& name, const TermList& args, const Type& type, SymbolRole role) {
  TermList result;
  for (const SortRef sort : layout(type)) {
    result.push_back(terms_.call(name + " " + std::to_string(result.size()), args, sort, role));
    heads_.resize(std::max(heads_.size(), result.back()->symbol->id + 1));
    heads_[result.back()->symbol->id] = result.front()->symbol;
  }
  return result;
}

TermList Values::blank(const Type& type) {
  TermList result;
  for (const SortRef sort : layout(type)) result.push_back(blank_scalar(terms_, sort));
  return result;
}

Term Values::well_formed(const Type& type, const TermList& value) {
  TermList conditions;
  if (type.is(TypeKind::Tuple)) {
    const std::vector<TermList> parts = split(type.arguments(), value);
    for (std::size_t i = 0; i < parts.size(); ++i) conditions.push_back(well_formed(type.argument(i), parts[i]));
  } else if (EnumLayout::is_packed(type.constructors().size())) {
    return well_formed_packed(*this, terms_, type, value);
  } else if (has_constructors(type)) {
    const std::vector<Constructor> constructors = alternatives(type);
    for (std::size_t i = 0; i < constructors.size(); ++i) {
      const Type part = Type::tuple(constructors[i].arguments);
      const TermList payload = arguments(type, value, i);
      if (i + 2 < constructors.size()) conditions.push_back(terms_.implies(value[i + 1], value[i]));
      conditions.push_back(terms_.any({is(type, value, i), terms_.equal(payload, blank(part))}));
      conditions.push_back(well_formed(part, payload));
    }
  }
  return terms_.all(conditions);
}

std::vector<TermList> Values::split(const std::vector<Type>& types, const TermList& row) {
  std::vector<TermList> result;
  std::size_t next = 0;
  for (const Type& type : types) {
    TermList& part = result.emplace_back();
    for (std::size_t left = layout(type).size(); left > 0; --left) part.push_back(row.at(next++));
  }
  return result;
}

TermList Values::construct(const Type& type, std::size_t constructor, const TermList& arguments) {
  const EnumLayout shape(*this, type);
  const std::span<const std::size_t> places = shape.places(constructor);
  TermList value = EnumLayout::tag(terms_, shape.count(), constructor);
  for (std::size_t used = 0; const SortRef sort : shape.slots()) {
    const bool is_own = used < places.size() && places[used] == value.size();
    value.push_back(is_own ? arguments.at(used++) : blank_scalar(terms_, sort));
  }
  return value;
}

Term Values::is(const Type& type, const TermList& value, std::size_t constructor) {
  const std::size_t count = type.is(TypeKind::Option) ? 2 : type.constructors().size();
  if (EnumLayout::is_packed(count)) {
    TermList bits = EnumLayout::tag(terms_, count, constructor);
    for (std::size_t i = 0; i < bits.size(); ++i) bits[i] = terms_.equal(value.at(i), bits[i]);
    return terms_.all(bits);
  }
  return terms_.all({constructor == 0 ? terms_.truth(true) : value.at(constructor - 1),
                     constructor + 1 == count ? terms_.truth(true) : terms_.negate(value.at(constructor))});
}

TermList Values::arguments(const Type& type, const TermList& value, std::size_t constructor) {
  return EnumLayout(*this, type).arguments(value, constructor);
}

// Scalar by scalar: the flags put constructors in order, and blank arguments never differ.
Term Values::less(const Type& type, const TermList& left, const TermList& right) {
  Term result = terms_.truth(false);
  for (std::size_t i = layout(type).size(); i-- > 0;) {
    const SortRef sort = left.at(i)->sort;
    const Term below = sort == node_sort()              ? terms_.less(rank(left[i]), rank(right.at(i)))
                       : sequence_sorts_.contains(sort) ? precedes(left[i], right.at(i))
                                                        : terms_.less(left[i], right.at(i));
    result = terms_.any({below, terms_.all({terms_.equal(left[i], right[i]), result})});
  }
  return result;
}

}  // namespace tlcv
