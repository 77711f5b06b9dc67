#include "simulator/values/value_text.h"

#include <charconv>

#include "simulator/values/collections.h"
#include "simulator/values/natural.h"

namespace tlcv {
namespace {

/// `m` for the type parameter `M`. An underscore keeps the values of `N` apart from nodes, and `T1` from its numbers.
std::string atom_prefix(const Type& type) {
  if (type.is(TypeKind::Node)) return "n";
  std::string prefix = type.name();
  if (prefix[0] >= 'A' && prefix[0] <= 'Z') prefix[0] = static_cast<char>(prefix[0] - 'A' + 'a');
  return prefix == "n" || (prefix.back() >= '0' && prefix.back() <= '9') ? prefix + "_" : prefix;
}

std::string parts_text(const Value& value, const Type& type) {
  std::string text;
  for (std::size_t i = 0; i < value.size(); ++i) {
    text += (i == 0 ? "" : ", ") + to_string(value[i], part_type(type, value, i));
  }
  return text;
}

std::string map_text(const Value& map, const Type& type) {
  const std::string usual = to_string(map[0], type.argument(1));
  if (map.size() == 1) return "const(" + usual + ")";
  std::string text = "{";
  for (const Value& entry : map.parts().subspan(1)) {
    text += to_string(entry[0], type.argument(0)) + ": " + to_string(entry[1], type.argument(1)) + ", ";
  }
  return text + "_: " + usual + "}";
}

/// After a mistake it goes on with values of the right type, and `complete` is false.
class ValueReader {
 public:
  ValueReader(std::string_view text, const Universe& universe) : rest_(text), universe_(universe) {}

  bool complete() const { return !failed_ && rest_.empty(); }

  Value read(const Type& type) {
    switch (type.kind()) {
      case TypeKind::Bool: return accept("true") ? Value(1) : expect("false");
      case TypeKind::Nat: return natural();
      case TypeKind::Tuple: return arguments(0, type.arguments());
      case TypeKind::Option: return accept("some") ? arguments(1, type.arguments()) : expect("none");
      case TypeKind::Enum: return constructor(type);
      case TypeKind::Set: return sim::set_of(elements(type.argument(0), "{", "}"));
      case TypeKind::Seq: return {0, elements(type.argument(0), "[", "]")};
      case TypeKind::Map: return map(type.argument(0), type.argument(1));
      default: return atom(type);
    }
  }

 private:
  bool accept(std::string_view token) {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (failed_ || !rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  Value expect(std::string_view token) {
    failed_ = !accept(token);
    return {};
  }

  std::uint64_t number() {
    expect("");
    std::uint64_t result = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), result);
    failed_ = failed_ || error != std::errc();
    rest_.remove_prefix(end - rest_.data());
    return result;
  }

  Value natural() {
    expect("");
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
    const std::optional<Value> read = sim::from_decimal(digits);
    failed_ = failed_ || !read;
    rest_.remove_prefix(digits.size());
    return read.value_or(Value());
  }

  Value atom(const Type& type) {
    expect(atom_prefix(type));
    const std::uint64_t rank = number();
    failed_ = failed_ || rank == 0 || rank > count_values(type, universe_);
    return Value(failed_ ? 0 : rank - 1);
  }

  Value arguments(std::uint64_t tag, const std::vector<Type>& types) {
    Value value = Value::build(tag, types.size(), [&](std::size_t i) {
      expect(i == 0 ? "(" : ",");
      return read(types[i]);
    });
    if (!types.empty()) expect(")");
    return value;
  }

  Value constructor(const Type& type) {
    expect("");
    const std::string_view name = rest_.substr(0, rest_.find_first_of(" (),:}]"));
    for (std::size_t i = 0; i < type.constructors().size(); ++i) {
      const Constructor& each = type.constructors()[i];
      if (each.name == name && accept(name)) return arguments(i, each.arguments);
    }
    failed_ = true;
    return simplest_value(type);
  }

  std::vector<Value> elements(const Type& element, std::string_view opening, std::string_view closing) {
    expect(opening);
    std::vector<Value> listed;
    while (!failed_ && !accept(closing)) {
      if (!listed.empty()) expect(",");
      listed.push_back(read(element));
    }
    return listed;
  }

  Value map(const Type& key_type, const Type& value_type) {
    if (accept("const")) return arguments(0, {value_type});
    expect("{");
    std::map<Value, Value> entries;
    while (!failed_ && !accept("_")) {
      const Value key = read(key_type);
      expect(":");
      const bool is_new = entries.emplace(key, read(value_type)).second;
      expect(",");
      failed_ = failed_ || !is_new;
    }
    expect(":");
    Value result = sim::constant_map(read(value_type));
    expect("}");
    for (const auto& [key, value] : entries) result = sim::assign(result, key, value, key_type, universe_);
    return result;
  }

  std::string_view rest_;
  const Universe& universe_;
  bool failed_ = false;
};

}  // namespace

std::string node_name(int node) { return to_string(Value(node), Type::node()); }

std::string to_string(const Value& value, const Type& type) {
  switch (type.kind()) {
    case TypeKind::Bool: return value.number() != 0 ? "true" : "false";
    case TypeKind::Nat: return sim::decimal(value);
    case TypeKind::Tuple: return "(" + parts_text(value, type) + ")";
    case TypeKind::Option: return value.number() == 0 ? "none" : "some(" + parts_text(value, type) + ")";
    case TypeKind::Set: return "{" + parts_text(value, type) + "}";
    case TypeKind::Map: return map_text(value, type);
    case TypeKind::Seq: return "[" + parts_text(value, type) + "]";
    case TypeKind::Enum:
      return type.constructors().at(value.number()).name +
             (value.size() == 0 ? "" : "(" + parts_text(value, type) + ")");
    default: return atom_prefix(type) + std::to_string(value.number() + 1);
  }
}

std::optional<Value> parse_value(std::string_view text, const Type& type, const Universe& universe) {
  ValueReader reader(text, universe);
  Value value = reader.read(type);
  if (!reader.complete()) return std::nullopt;
  return value;
}

}  // namespace tlcv
