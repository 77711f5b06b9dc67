#include "report/itf_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace tlcv::json {
namespace {

Json itf_values(const std::vector<ShownValue>& values, const std::vector<Type>& types, ItfStyle style) {
  Json list = Json::array();
  for (std::size_t i = 0; i < values.size(); ++i) list.push_back(itf_value(values[i], types.at(i), style));
  return list;
}

Json itf_elements(const ShownValue& collection, const Type& type, ItfStyle style) {
  return itf_values(collection.parts, std::vector(collection.parts.size(), type.argument(0)), style);
}

/// Makes the keys of one `Typed` record, which must be identifiers of TLA+.
class RecordKeys {
 public:
  std::string next(const std::string& name) {
    std::string key;
    for (const unsigned char byte : name) {
      key += byte >= 0x80U ? fmt::format("{:02x}", byte) : std::string(1, std::isalnum(byte) != 0 ? byte : '_');
    }
    while (!taken_.insert(key).second) key += '_';
    return key;
  }

 private:
  std::set<std::string> taken_;
};

/// Arguments with names are a record. Of the others, a lone one stands for itself, and several are a tuple.
Json itf_payload(const std::vector<ShownValue>& arguments, const Constructor& form, ItfStyle style) {
  const Json values = itf_values(arguments, form.arguments, style);
  if (form.labels.empty()) return values.size() == 1 ? values[0] : Json{{"#tup", values}};
  Json record;
  RecordKeys keys;
  for (std::size_t i = 0; i < values.size(); ++i) {
    record[style == ItfStyle::Typed ? keys.next(form.labels[i]) : form.labels[i]] = values[i];
  }
  return record;
}

std::string payload_type(const Constructor& form) {
  if (form.labels.empty())
    return itf_type(form.arguments.size() == 1 ? form.arguments[0] : Type::tuple(form.arguments));
  std::string entries;
  RecordKeys keys;
  for (std::size_t i = 0; i < form.labels.size(); ++i) {
    entries += fmt::format("{}{}: {}", i == 0 ? "" : ", ", keys.next(form.labels[i]), itf_type(form.arguments[i]));
  }
  return "[" + entries + "]";
}

/// A map of ours is total, and one of ITF lists all its keys.
Json itf_map(const ShownValue& map, const Type& type, ItfStyle style) {
  Json entries = Json::array();
  for (std::size_t i = 1; i < map.parts.size(); ++i) {
    entries.push_back(itf_values(map.parts[i].parts, type.arguments(), style));
  }
  return {{"default", itf_value(map.parts.at(0), type.argument(1), style)}, {"entries", {{"#map", entries}}}};
}

Json itf_variant(const ShownValue& value, const Type& type, ItfStyle style) {
  const bool option = type.is(TypeKind::Option);
  if (type.is_record()) return itf_payload(value.parts, type.constructors().front(), style);
  if (style == ItfStyle::Plain) {
    const Constructor form = option ? Constructor{value.tag, type.arguments()}
                                    : *std::ranges::find(type.constructors(), value.tag, &Constructor::name);
    return {{"tag", value.tag}, {"value", itf_payload(value.parts, form, style)}};
  }
  if (option) return itf_elements(value, type, style);
  Json record{{"tag", itf_string(value.tag)}};
  record.update(itf_alternatives(type.constructors(), value.tag, value.parts));
  return record;
}

struct Alternative {
  std::string key;
  const Constructor* form;
};

/// A key may not start like a word of the notation of types, as `Settle` does.
std::vector<Alternative> keyed_alternatives(const std::vector<Constructor>& forms) {
  std::vector<Alternative> alternatives;
  RecordKeys keys;
  for (const Constructor& form : forms) {
    if (!form.arguments.empty()) alternatives.push_back({keys.next("of_" + form.name), &form});
  }
  return alternatives;
}

}  // namespace

Json itf_value(const ShownValue& value, const Type& type, ItfStyle style) {
  switch (value.kind) {
    case ShownValue::Kind::Bool: return value.text == "true";
    case ShownValue::Kind::Nat: return {{"#bigint", value.text}};
    case ShownValue::Kind::Tuple: return {{"#tup", itf_values(value.parts, type.arguments(), style)}};
    case ShownValue::Kind::Variant: return itf_variant(value, type, style);
    case ShownValue::Kind::Set: return {{"#set", itf_elements(value, type, style)}};
    case ShownValue::Kind::Seq: return itf_elements(value, type, style);
    case ShownValue::Kind::Map: return itf_map(value, type, style);
    case ShownValue::Kind::Atom: break;
  }
  return value.text;
}

std::string itf_type(const Type& type) {
  if (type.is_record()) return payload_type(type.constructors().front());
  std::string parts;
  for (const Type& part : type.arguments()) {
    if (type.is(TypeKind::Enum) || type.is(TypeKind::Map)) break;
    parts += (parts.empty() ? "" : ", ") + itf_type(part);
  }
  switch (type.kind()) {
    case TypeKind::Bool: return "Bool";
    case TypeKind::Nat: return "Int";
    case TypeKind::Tuple: return "<<" + parts + ">>";
    case TypeKind::Seq:
    case TypeKind::Option: return "Seq(" + parts + ")";
    case TypeKind::Set: return "Set(" + parts + ")";
    case TypeKind::Map:
      return fmt::format("[default: {1}, entries: {0} -> {1}]", itf_type(type.argument(0)), itf_type(type.argument(1)));
    case TypeKind::Enum: return "[tag: Str" + itf_alternative_types(type.constructors()) + "]";
    case TypeKind::Node:
    case TypeKind::Parameter: break;
  }
  return "Str";
}

Json itf_alternatives(const std::vector<Constructor>& forms, const std::string& chosen,
                      const std::vector<ShownValue>& arguments) {
  Json record = Json::object();
  for (const auto& [key, form] : keyed_alternatives(forms)) {
    record[key] = Json::array();
    if (form->name == chosen) record[key].push_back(itf_payload(arguments, *form, ItfStyle::Typed));
  }
  return record;
}

std::string itf_alternative_types(const std::vector<Constructor>& forms) {
  std::string entries;
  for (const auto& [key, form] : keyed_alternatives(forms)) {
    entries += fmt::format(", {}: Seq({})", key, payload_type(*form));
  }
  return entries;
}

// Apalache takes `END_OF_FILE` for a value of a type `FILE`.
std::string itf_string(const std::string& name) { return name.find("_OF_") == std::string::npos ? name : name + "()"; }

}  // namespace tlcv::json
