#include "logic/type.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace tlcv {

struct Type::Data {
  TypeKind kind = TypeKind::Bool;
  std::string name = {};
  std::vector<Type> arguments = {};
  std::vector<Constructor> constructors = {};

  // These follow from the above.
  std::map<std::string, std::size_t> constructor_indices = {};
  std::size_t size = 1;
  std::size_t depth = 1;
  std::size_t hash = 0;

  void mix(std::size_t value) { hash = (hash ^ value) * 0x100000001b3U + (hash >> 29U); }
  void count(const std::vector<Type>& parts) {
    for (const Type& part : parts) {
      size += part.size();
      depth = std::max(depth, part.depth() + 1);
      mix(part.hash());
    }
  }
};

Type::Type(Data data) {
  data.mix(std::hash<std::string>()(data.name) + static_cast<std::size_t>(data.kind));
  data.count(data.arguments);
  for (std::size_t i = 0; i < data.constructors.size(); ++i) {
    const Constructor& constructor = data.constructors[i];
    data.constructor_indices[constructor.name] = i;
    ++data.size;
    data.mix(std::hash<std::string>()(constructor.name));
    data.count(constructor.arguments);
  }
  data_ = std::make_shared<const Data>(std::move(data));
}
Type::Type() : Type(boolean()) {}

Type Type::boolean() {
  static const Type type{Data{TypeKind::Bool}};
  return type;
}
Type Type::nat(std::string kind) {
  static const Type plain{Data{TypeKind::Nat}};
  return kind.empty() ? plain : Type{Data{TypeKind::Nat, std::move(kind)}};
}
Type Type::node() {
  static const Type type{Data{TypeKind::Node}};
  return type;
}
Type Type::tuple(std::vector<Type> parts) { return Type{Data{TypeKind::Tuple, "", std::move(parts)}}; }
Type Type::option(Type value) { return Type{Data{TypeKind::Option, "", {std::move(value)}}}; }
Type Type::set(Type element) { return Type{Data{TypeKind::Set, "", {std::move(element)}}}; }
Type Type::map(Type key, Type value) { return Type{Data{TypeKind::Map, "", {std::move(key), std::move(value)}}}; }
Type Type::sequence(Type element, std::string kind) {
  return Type{Data{TypeKind::Seq, std::move(kind), {std::move(element)}}};
}

Type Type::enumeration(std::string name, std::vector<Type> arguments, std::vector<Constructor> constructors) {
  return Type{Data{TypeKind::Enum, std::move(name), std::move(arguments), std::move(constructors)}};
}
Type Type::parameter(std::string name) { return Type{Data{TypeKind::Parameter, std::move(name)}}; }

TypeKind Type::kind() const { return data_->kind; }
const std::string& Type::name() const { return data_->name; }
const std::vector<Type>& Type::arguments() const { return data_->arguments; }
const std::vector<Constructor>& Type::constructors() const { return data_->constructors; }
bool Type::is_record() const { return constructors().size() == 1 && !constructors()[0].labels.empty(); }
const std::vector<Type>& Type::parts() const { return is_record() ? constructors()[0].arguments : arguments(); }
std::size_t Type::size() const { return data_->size; }
std::size_t Type::depth() const { return data_->depth; }
std::size_t Type::hash() const { return data_->hash; }

std::optional<std::size_t> Type::find_constructor(const std::string& name) const {
  const auto found = data_->constructor_indices.find(name);
  return found == data_->constructor_indices.end() ? std::nullopt : std::optional(found->second);
}

bool operator==(const Type& left, const Type& right) {
  return left.data_ == right.data_ ||
         (left.hash() == right.hash() && left.kind() == right.kind() && left.name() == right.name() &&
          left.arguments() == right.arguments() && left.constructors() == right.constructors());
}

namespace {

std::vector<Type> substitute_each(const std::vector<Type>& types, const TypeSubstitution& substitution) {
  std::vector<Type> result;
  for (const Type& type : types) result.push_back(substitute(type, substitution));
  return result;
}

std::string type_list(const std::vector<Type>& types) {
  std::string text;
  for (const Type& type : types) text += (text.empty() ? "" : ", ") + to_string(type);
  return text;
}

}  // namespace

Type substitute(const Type& type, const TypeSubstitution& substitution) {
  std::vector<Type> arguments = substitute_each(type.arguments(), substitution);
  // An enum's constructors mention only the parameters that its arguments do.
  if (!type.is(TypeKind::Parameter) && arguments == type.arguments()) return type;
  switch (type.kind()) {
    case TypeKind::Tuple: return Type::tuple(std::move(arguments));
    case TypeKind::Option: return Type::option(arguments[0]);
    case TypeKind::Set: return Type::set(arguments[0]);
    case TypeKind::Seq: return Type::sequence(arguments[0], type.name());
    case TypeKind::Map: return Type::map(arguments[0], arguments[1]);
    case TypeKind::Enum: {
      std::vector<Constructor> constructors;
      for (const Constructor& constructor : type.constructors()) {
        constructors.push_back(
            {constructor.name, substitute_each(constructor.arguments, substitution), constructor.labels});
      }
      return Type::enumeration(type.name(), std::move(arguments), std::move(constructors));
    }
    case TypeKind::Parameter: {
      const auto found = substitution.find(type.name());
      return found == substitution.end() ? type : found->second;
    }
    default: return type;
  }
}

std::string to_string(const Type& type) {
  const std::string arguments = type_list(type.arguments());
  switch (type.kind()) {
    case TypeKind::Bool: return "Bool";
    case TypeKind::Nat: return "Nat";
    case TypeKind::Node: return "Node";
    case TypeKind::Tuple: return "(" + arguments + ")";
    case TypeKind::Option: return "Option<" + arguments + ">";
    case TypeKind::Set: return "Set<" + arguments + ">";
    case TypeKind::Seq: return "Seq<" + arguments + ">";
    case TypeKind::Map: return "Map<" + arguments + ">";
    default: return arguments.empty() ? type.name() : type.name() + "<" + arguments + ">";
  }
}

}  // namespace tlcv
