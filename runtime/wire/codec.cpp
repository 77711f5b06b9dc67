#include "runtime/wire/codec.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <map>

#include "frontend/wording.h"
#include "simulator/values/collections.h"
#include "simulator/values/natural.h"

namespace tlcv::runtime {
namespace {

constexpr std::size_t kLongestName = 60;

Value read_parts(std::uint64_t tag, const Json& json, const std::vector<Type>& types, Atoms& atoms) {
  if (!json.is(Json::Kind::Array) || json.items.size() != types.size())
    json.reject(fmt::format("an array of {}", types.size()));
  return Value::build(tag, types.size(), [&](std::size_t i) { return read_value(json.items[i], types[i], atoms); });
}

Value read_arguments(std::uint64_t tag, const Json& json, const Constructor& constructor, Atoms& atoms) {
  const std::vector<std::string>& labels = constructor.labels;
  if (labels.empty()) return read_parts(tag, json, constructor.arguments, atoms);
  if (!json.is(Json::Kind::Object) || json.items.size() != labels.size()) {
    json.reject(fmt::format("an object with the keys `{}`", fmt::join(labels, "`, `")));
  }
  return Value::build(tag, labels.size(),
                      [&](std::size_t i) { return read_value(json.at(labels[i]), constructor.arguments[i], atoms); });
}

Value read_enum(const Json& json, const Type& type, Atoms& atoms) {
  if (type.is_record()) return read_arguments(0, json, type.constructors()[0], atoms);
  const bool bare = json.is(Json::Kind::String);
  if (!bare && (!json.is(Json::Kind::Object) || json.items.size() != 1)) json.reject("a constructor of " + type.name());
  const std::string& name = bare ? json.text : json.items[0].key;
  const std::optional<std::size_t> tag = type.find_constructor(name);
  if (!tag) throw BadJson(fmt::format("{} has no constructor `{}`", type.name(), cut_short(name, kLongestName)));
  const Constructor& constructor = type.constructors()[*tag];
  if (!bare) return read_arguments(*tag, json.items[0], constructor, atoms);
  if (!constructor.arguments.empty()) json.reject(fmt::format(R"({{"{}": ...}})", name));
  return Value(*tag);
}

Value read_map(const Json& json, const Type& type, Atoms& atoms) {
  const Value usual = read_value(json.at("default"), type.argument(1), atoms);
  std::map<Value, Value> entries;
  for (const Json& item : json.at("entries").array()) {
    const Value entry = read_parts(0, item, type.arguments(), atoms);
    if (!entries.emplace(entry[0], entry[1]).second) throw BadJson("a map has two entries for one key");
  }
  // Only where the entries take up half of all keys can another value be the most frequent.
  if (2 * entries.size() >= count_values(type.argument(0), atoms.universe())) {
    Value map = sim::constant_map(usual);
    for (const auto& [key, value] : entries) map = sim::assign(map, key, value, type.argument(0), atoms.universe());
    return map;
  }
  std::vector<Value> parts{usual};
  for (const auto& [key, value] : entries) {
    if (value != usual) parts.push_back(sim::pair_of(key, value));
  }
  return {0, parts};
}

Value read_natural(const Json& json) {
  if (json.text.size() <= std::numeric_limits<std::uint64_t>::digits10) return Value(json.whole_number());
  const std::optional<Value> number = json.is(Json::Kind::Number) ? sim::from_decimal(json.text) : std::nullopt;
  if (!number) json.reject("a whole number from 0");
  return *number;
}

/// Writes the parts from `first` on, with commas between them.
void write_parts(std::string& text, const Value& value, const Type& type, const Atoms& atoms, std::size_t first = 0) {
  const std::vector<std::string>* labels =
      type.is(TypeKind::Enum) ? &type.constructors()[value.number()].labels : nullptr;
  const bool named = labels != nullptr && !labels->empty();
  text += named ? '{' : '[';
  for (std::size_t i = first; i < value.size(); ++i) {
    if (i > first) text += ", ";
    if (named) text += json_string((*labels)[i]) + ": ";
    write_value(text, value[i], part_type(type, value, i), atoms);
  }
  text += named ? '}' : ']';
}

void write_enum(std::string& text, const Value& value, const Type& type, const Atoms& atoms) {
  if (type.is_record()) return write_parts(text, value, type, atoms);
  const std::string name = json_string(type.constructors()[value.number()].name);
  text += value.size() == 0 ? name : "{" + name + ": ";
  if (value.size() == 0) return;
  write_parts(text, value, type, atoms);
  text += '}';
}

}  // namespace

Universe boundless_universe(int nodes, const std::vector<std::string>& type_parameters) {
  Universe universe{nodes};
  for (const std::string& name : type_parameters) universe.type_sizes[name] = std::numeric_limits<int>::max();
  return universe;
}

int node_among(const std::vector<std::string>& nodes, const Json& name) {
  if (!name.is(Json::Kind::String)) name.reject("a node's name");
  const auto found = std::ranges::find(nodes, name.text);
  if (found == nodes.end()) name.reject(fmt::format("one of the nodes `{}`", fmt::join(nodes, "`, `")));
  return static_cast<int>(found - nodes.begin());
}

Value read_value(const Json& json, const Type& type, Atoms& atoms) {
  switch (type.kind()) {
    case TypeKind::Bool:
      if (!json.is(Json::Kind::True) && !json.is(Json::Kind::False)) json.reject("true or false");
      return Value(json.is(Json::Kind::True) ? 1 : 0);
    case TypeKind::Nat: return read_natural(json);
    case TypeKind::Tuple: return read_parts(0, json, type.arguments(), atoms);
    case TypeKind::Option:
      if (json.is(Json::Kind::Null)) return {};
      if (json.items.size() != 1 || json.items[0].key != "some") json.reject(R"(null or {"some": ...})");
      return sim::wrap(1, read_value(json.items[0], type.argument(0), atoms));
    case TypeKind::Seq:
    case TypeKind::Set: {
      std::vector<Value> elements;
      for (const Json& item : json.array()) elements.push_back(read_value(item, type.argument(0), atoms));
      return type.is(TypeKind::Seq) ? Value(0, elements) : sim::set_of(std::move(elements));
    }
    case TypeKind::Map: return read_map(json, type, atoms);
    case TypeKind::Enum: return read_enum(json, type, atoms);
    case TypeKind::Node:
    case TypeKind::Parameter: break;
  }
  return atoms.read(json, type);
}

void write_value(std::string& text, const Value& value, const Type& type, const Atoms& atoms) {
  switch (type.kind()) {
    case TypeKind::Bool: text += value.number() != 0 ? "true" : "false"; break;
    case TypeKind::Nat: text += sim::decimal(value); break;
    case TypeKind::Tuple:
    case TypeKind::Seq:
    case TypeKind::Set: return write_parts(text, value, type, atoms);
    case TypeKind::Option:
      text += value.size() == 0 ? "null" : R"({"some": )";
      if (value.size() == 0) break;
      write_value(text, value[0], type.argument(0), atoms);
      text += '}';
      break;
    case TypeKind::Map:
      text += R"({"default": )";
      write_value(text, value[0], type.argument(1), atoms);
      text += R"(, "entries": )";
      write_parts(text, value, type, atoms, 1);
      text += '}';
      break;
    case TypeKind::Enum: return write_enum(text, value, type, atoms);
    case TypeKind::Node:
    case TypeKind::Parameter: return atoms.write(text, value, type);
  }
}

InterfaceEvent read_event(const Json& json, const Interface& interface, Atoms& atoms) {
  const std::string& name = json.at("event").string();
  const auto event = std::ranges::find(interface.events, name, &EventSignature::name);
  if (event == interface.events.end()) {
    std::vector<std::string> names;
    for (const EventSignature& each : interface.events) names.push_back(each.name);
    throw BadJson(
        fmt::format("{} has no event `{}`{}", interface.name, cut_short(name, kLongestName), suggestion(name, names)));
  }
  const Json* arguments = json.find("arguments");
  const std::size_t given = arguments == nullptr ? 0 : arguments->array().size();
  if (given != event->parameters.size()) {
    throw BadJson(fmt::format("`{}` takes {}, not {}", name, counted(event->parameters.size(), "argument"), given));
  }
  const auto argument = [&](std::size_t i) {
    try {
      return read_value(arguments->items[i], event->parameters[i], atoms);
    } catch (const BadJson& error) {
      throw BadJson(fmt::format("argument {} of `{}`: {}", i + 1, name, error.what()));
    }
  };
  return {static_cast<int>(event - interface.events.begin()), Value::build(0, given, argument)};
}

std::string arguments_text(const InterfaceEvent& event, const Interface& interface, const Atoms& atoms) {
  std::string text;
  for (std::size_t i = 0; i < event.arguments.size(); ++i) {
    if (i > 0) text += ", ";
    write_value(text, event.arguments[i], interface.events[event.index].parameters[i], atoms);
  }
  return text;
}

}  // namespace tlcv::runtime
