#include "obligations/values.h"

#include <algorithm>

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

/// The arguments of each constructor, as a tuple.
std::vector<Type> payloads(const Type& type) {
  std::vector<Type> result;
  for (const Constructor& constructor : alternatives(type)) result.push_back(Type::tuple(constructor.arguments));
  return result;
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
    case TypeKind::Set:
    case TypeKind::Map:
      if (std::find(collections_.begin(), collections_.end(), type) == collections_.end()) collections_.push_back(type);
      return {terms_.opaque_sort(type_key(type))};
    default: break;
  }
  const std::vector<Type> parts = has_constructors(type) ? payloads(type) : type.arguments();
  std::vector<SortRef> sorts(has_constructors(type) ? parts.size() - 1 : 0, terms_.bool_sort());
  for (const Type& part : parts) {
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
  for (const SortRef sort : layout(type)) {
    if (sort->kind == SortKind::Opaque) {
      result.push_back(terms_.call("blank " + sort->name, {}, sort));
    } else {
      result.push_back(sort->kind == SortKind::Bool ? terms_.truth(false) : terms_.number(0));
    }
  }
  return result;
}

Term Values::well_formed(const Type& type, const TermList& value) {
  TermList conditions;
  if (type.is(TypeKind::Tuple)) {
    const std::vector<TermList> parts = split(type.arguments(), value);
    for (std::size_t i = 0; i < parts.size(); ++i) conditions.push_back(well_formed(type.argument(i), parts[i]));
  } else if (has_constructors(type)) {
    const std::vector<Type> parts = payloads(type);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const TermList payload = arguments(type, value, i);
      if (i + 2 < parts.size()) conditions.push_back(terms_.implies(value[i + 1], value[i]));
      conditions.push_back(terms_.any({is(type, value, i), terms_.equal(payload, blank(parts[i]))}));
      conditions.push_back(well_formed(parts[i], payload));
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
  const std::vector<Type> parts = payloads(type);
  TermList value;
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) value.push_back(terms_.truth(i < constructor));
  for (std::size_t i = 0; i < parts.size(); ++i) value = joined(value, i == constructor ? arguments : blank(parts[i]));
  return value;
}

Term Values::is(const Type& type, const TermList& value, std::size_t constructor) {
  const bool last = constructor + 1 == alternatives(type).size();
  return terms_.all({constructor == 0 ? terms_.truth(true) : value.at(constructor - 1),
                     last ? terms_.truth(true) : terms_.negate(value.at(constructor))});
}

TermList Values::arguments(const Type& type, const TermList& value, std::size_t constructor) {
  const std::vector<Type> parts = payloads(type);
  return split(parts, TermList(value.begin() + parts.size() - 1, value.end())).at(constructor);
}

// Scalar by scalar: the flags put constructors in order, and blank arguments never differ.
Term Values::less(const Type& type, const TermList& left, const TermList& right) {
  Term result = terms_.truth(false);
  for (std::size_t i = layout(type).size(); i-- > 0;) {
    const bool nodes = left.at(i)->sort == node_sort();
    const Term below = nodes ? terms_.less(rank(left[i]), rank(right.at(i))) : terms_.less(left[i], right.at(i));
    result = terms_.any({below, terms_.all({terms_.equal(left[i], right[i]), result})});
  }
  return result;
}

}  // namespace tlcv
