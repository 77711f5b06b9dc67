#include <algorithm>

#include "frontend/instantiate.h"
#include "frontend/order.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

struct TypeEntry {
  TypeSyntax head;
  bool is_enum = false;
  std::vector<TypeSyntax> body;  ///< the constructors, or the one type of an alias
};

TypeSyntax parse_constructor(Tokens& tokens) {
  TypeSyntax constructor = parse_signature(tokens, Token::Kind::UpperName, "a constructor");
  if (constructor.arguments.empty() && find_notation(constructor.name, Fixity::Constant)) {
    fail(constructor.span, ticked(constructor.name) + " is built in; give this constructor another name");
  }
  return constructor;
}

TypeEntry parse_type_entry(const YamlEntry& entry) {
  const YamlNode& value = *entry.value;
  TypeEntry type{parse_all(entry.key->text, parse_type), value.kind == YamlNode::Kind::List};
  if (type.head.name.empty()) fail(type.head.span, "expected the name of a type");
  if (is_built_in_type(type.head.name))
    fail(type.head.span, "the type " + ticked(type.head.name) + " is built in; choose another name");
  if (type.is_enum && value.items.empty()) fail(value.span, "an enum needs at least one constructor");
  if (!type.is_enum) type.body.push_back(parse_all(text_of(value, "the type " + ticked(type.head.name)), parse_type));
  for (const YamlRef& item : value.items)
    type.body.push_back(parse_all(text_of(*item, "a constructor"), parse_constructor));
  return type;
}

void collect_type_names(const std::vector<TypeSyntax>& types, std::set<std::string>& names) {
  for (const TypeSyntax& type : types) {
    names.insert(type.name);
    collect_type_names(type.arguments, names);
  }
}

/// Its parameters count too, so that a type of the same name is known by the time that they are declared.
std::set<std::string> mentions_of(const TypeEntry& type) {
  std::set<std::string> names;
  collect_type_names(type.head.arguments, names);
  if (!type.is_enum) collect_type_names(type.body, names);
  for (const TypeSyntax& part : type.body) collect_type_names(part.arguments, names);
  return names;
}

TypeDeclaration declare_type(const TypeEntry& type, const Scope& scope) {
  TypeDeclaration result{type.head.name, scope.declare_parameters(type.head, true), {}, type.head.span};
  if (!type.is_enum) {
    result.type = scope.resolve(type.body[0], result.parameters);
    return result;
  }
  std::vector<Constructor> constructors;
  std::set<std::string> names;
  for (const TypeSyntax& constructor : type.body) {
    if (!names.insert(constructor.name).second)
      fail(constructor.span, "the constructor " + ticked(constructor.name) + " is declared twice");
    constructors.push_back({constructor.name, scope.resolve_each(constructor.arguments, result.parameters)});
    result.constructor_spans.push_back(constructor.span);
  }
  result.type = Type::enumeration(result.name, scope.resolve_each(type.head.arguments, result.parameters),
                                  std::move(constructors));
  measure(result.type, result.span, scope.problems());
  return result;
}

}  // namespace

void read_types(const Section& file, const Scope& scope, Module& module) {
  Problems& problems = scope.problems();
  std::vector<Declared> declared;
  std::vector<YamlEntry> entries;
  file.each_entry("types", [&](const YamlEntry& entry) {
    entries.push_back(entry);
    const TypeEntry type = parse_type_entry(entry);
    declared.push_back({type.head.name, type.head.span, mentions_of(type),
                        [&, type] { module.types.push_back(declare_type(type, scope)); }});
  });
  check_in_order(declared, "type", problems);
  if (!problems.failed()) return;
  const std::vector<std::string> names = names_of(module.types);
  const std::set<std::string> sound(names.begin(), names.end());
  for (const YamlEntry& entry : entries) {
    if (sound.contains(leading_name(entry.key->text))) continue;
    for (const YamlRef& item : entry.value->items) problems.mark_broken(leading_name(item->text));
  }
}

}  // namespace tlcv::frontend
