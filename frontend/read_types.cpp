#include <algorithm>

#include "frontend/measure.h"
#include "frontend/order.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

struct TypeEntry {
  TypeSyntax head;
  bool is_enum = false;                          ///< a record is one too
  std::vector<TypeSyntax> body;                  ///< the constructors, or the one type of an alias
  std::vector<std::vector<std::string>> labels;  ///< for each constructor
};

TypeSyntax parse_constructor(Tokens& tokens) {
  TypeSyntax constructor = parse_signature(tokens, Token::Kind::UpperName, "a constructor");
  if (constructor.arguments.empty() && find_notation(constructor.name, Fixity::Constant)) {
    fail(constructor.span, ticked(constructor.name) + " is built in; give this constructor another name");
  }
  return constructor;
}

/// A constructor whose arguments are given as a map from their names to their types.
void add_labelled(TypeEntry& type, const std::string& name, const Span& span, const YamlNode& parts) {
  if (parts.entries.empty())
    fail(parts.span, ticked(name) + " needs a map from the names of its parts to their types, as `{term: Nat}`");
  TypeSyntax& constructor = type.body.emplace_back(TypeSyntax{name, {}, span});
  std::vector<std::string>& labels = type.labels.emplace_back();
  std::set<std::string> seen;
  for (const YamlEntry& part : parts.entries) {
    labels.push_back(lower_name(part.key->text, "a part"));
    if (!seen.insert(labels.back()).second)
      fail(part.key->span, "the part " + ticked(labels.back()) + " is declared twice");
    constructor.arguments.push_back(
        parse_all(text_of(*part.value, "the type of " + ticked(labels.back())), parse_type));
  }
}

void add_constructor(TypeEntry& type, const YamlNode& item) {
  if (item.kind != YamlNode::Kind::Map) {
    type.body.push_back(parse_all(text_of(item, "a constructor"), parse_constructor));
    type.labels.emplace_back();
    return;
  }
  const Text* key = item.entries.size() == 1 ? &item.entries[0].key->text : nullptr;
  if (!key || leading_name(*key) != key->value)
    fail(item.span, "a constructor with named arguments is written as `- Append: {previous: Nat, commit: Nat}`");
  const Token name =
      parse_all(*key, [](Tokens& tokens) { return tokens.expect(Token::Kind::UpperName, "a constructor"); });
  add_labelled(type, name.text, name.span, *item.entries[0].value);
}

TypeEntry parse_type_entry(const YamlEntry& entry) {
  const YamlNode& value = *entry.value;
  const bool is_record = value.kind == YamlNode::Kind::Map;
  TypeEntry type{parse_all(entry.key->text, parse_type), is_record || value.kind == YamlNode::Kind::List};
  if (type.head.name.empty()) fail(type.head.span, "expected the name of a type");
  if (is_built_in_type(type.head.name))
    fail(type.head.span, "the type " + ticked(type.head.name) + " is built in; choose another name");
  if (is_record) add_labelled(type, type.head.name, type.head.span, value);
  for (const YamlRef& item : value.items) add_constructor(type, *item);
  if (type.is_enum && type.body.empty()) fail(value.span, "an enum needs at least one constructor");
  if (!type.is_enum) type.body.push_back(parse_all(text_of(value, "the type " + ticked(type.head.name)), parse_type));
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
    constructors.push_back({constructor.name, scope.resolve_each(constructor.arguments, result.parameters),
                            type.labels[constructors.size()]});
    result.constructor_spans.push_back(constructor.span);
  }
  result.type = Type::enumeration(result.name, scope.resolve_each(type.head.arguments, result.parameters),
                                  std::move(constructors));
  measure(result.type, result.span);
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
    for (const YamlEntry& part : entry.value->entries) problems.mark_broken(leading_name(part.key->text));
    for (const YamlRef& item : entry.value->items)
      problems.mark_broken(leading_name(item->entries.empty() ? item->text : item->entries[0].key->text));
  }
}

}  // namespace tlcv::frontend
