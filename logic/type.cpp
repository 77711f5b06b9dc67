#include "logic/type.h"

#include <utility>

namespace tlcv {

struct Type::Data {
  TypeKind kind = TypeKind::Bool;
  std::string name = {};
  std::vector<Type> arguments = {};
  std::vector<Constructor> constructors = {};
};

Type::Type(Data data) : data_(std::make_shared<const Data>(std::move(data))) {}
Type::Type() : Type(boolean()) {}

Type Type::boolean() {
  static const Type type{Data{TypeKind::Bool}};
  return type;
}
Type Type::nat(std::string kind) { return Type{Data{TypeKind::Nat, std::move(kind)}}; }
Type Type::node() { return Type{Data{TypeKind::Node}}; }
Type Type::tuple(std::vector<Type> parts) { return Type{Data{TypeKind::Tuple, "", std::move(parts)}}; }
Type Type::option(Type value) { return Type{Data{TypeKind::Option, "", {std::move(value)}}}; }
Type Type::set(Type element) { return Type{Data{TypeKind::Set, "", {std::move(element)}}}; }
Type Type::map(Type key, Type value) { return Type{Data{TypeKind::Map, "", {std::move(key), std::move(value)}}}; }
Type Type::enumeration(std::string name, std::vector<Type> arguments, std::vector<Constructor> constructors) {
  return Type{Data{TypeKind::Enum, std::move(name), std::move(arguments), std::move(constructors)}};
}
Type Type::parameter(std::string name) { return Type{Data{TypeKind::Parameter, std::move(name)}}; }

TypeKind Type::kind() const { return data_->kind; }
const std::string& Type::name() const { return data_->name; }
const std::vector<Type>& Type::arguments() const { return data_->arguments; }
const std::vector<Constructor>& Type::constructors() const { return data_->constructors; }

bool operator==(const Type& left, const Type& right) {
  return left.data_ == right.data_ ||
         (left.kind() == right.kind() && left.name() == right.name() && left.arguments() == right.arguments() &&
          left.constructors() == right.constructors());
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
  switch (type.kind()) {
    case TypeKind::Tuple: return Type::tuple(std::move(arguments));
    case TypeKind::Option: return Type::option(arguments[0]);
    case TypeKind::Set: return Type::set(arguments[0]);
    case TypeKind::Map: return Type::map(arguments[0], arguments[1]);
    case TypeKind::Enum: {
      std::vector<Constructor> constructors;
      for (const Constructor& constructor : type.constructors()) {
        constructors.push_back({constructor.name, substitute_each(constructor.arguments, substitution)});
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
    case TypeKind::Map: return "Map<" + arguments + ">";
    default: return arguments.empty() ? type.name() : type.name() + "<" + arguments + ">";
  }
}

}  // namespace tlcv
