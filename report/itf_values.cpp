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

/// A lone argument stands for itself.
Type payload_type(const std::vector<Type>& arguments) {
  return arguments.size() == 1 ? arguments[0] : Type::tuple(arguments);
}

Json itf_payload(const std::vector<ShownValue>& arguments, const std::vector<Type>& types, ItfStyle style) {
  const Json values = itf_values(arguments, types, style);
  return values.size() == 1 ? values[0] : Json{{"#tup", values}};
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
  if (style == ItfStyle::Plain) {
    const std::vector<Type>& types =
        option ? type.arguments() : std::ranges::find(type.constructors(), value.tag, &Constructor::name)->arguments;
    return {{"tag", value.tag}, {"value", itf_payload(value.parts, types, style)}};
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

/// A key must be an identifier of TLA+, and may not start like a word of the notation of types, as `Settle` does.
std::vector<Alternative> keyed_alternatives(const std::vector<Constructor>& forms) {
  std::vector<Alternative> alternatives;
  std::set<std::string> taken;
  for (const Constructor& form : forms) {
    if (form.arguments.empty()) continue;
    std::string key = "of_";
    for (const unsigned char byte : form.name) {
      key += byte >= 0x80U ? fmt::format("{:02x}", byte) : std::string(1, std::isalnum(byte) != 0 ? byte : '_');
    }
    while (!taken.insert(key).second) key += '_';
    alternatives.push_back({key, &form});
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
    case ShownValue::Kind::Map: return itf_map(value, type, style);
    case ShownValue::Kind::Atom: break;
  }
  return value.text;
}

std::string itf_type(const Type& type) {
  std::string parts;
  for (const Type& part : type.arguments()) {
    if (type.is(TypeKind::Enum) || type.is(TypeKind::Map)) break;
    parts += (parts.empty() ? "" : ", ") + itf_type(part);
  }
  switch (type.kind()) {
    case TypeKind::Bool: return "Bool";
    case TypeKind::Nat: return "Int";
    case TypeKind::Tuple: return "<<" + parts + ">>";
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
    if (form->name == chosen) record[key].push_back(itf_payload(arguments, form->arguments, ItfStyle::Typed));
  }
  return record;
}

std::string itf_alternative_types(const std::vector<Constructor>& forms) {
  std::string entries;
  for (const auto& [key, form] : keyed_alternatives(forms)) {
    entries += fmt::format(", {}: Seq({})", key, itf_type(payload_type(form->arguments)));
  }
  return entries;
}

// Apalache takes `END_OF_FILE` for a value of a type `FILE`.
std::string itf_string(const std::string& name) { return name.find("_OF_") == std::string::npos ? name : name + "()"; }

}  // namespace tlcv::json
