#include "frontend/check_text.h"
#include "frontend/order.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "frontend/wording.h"
#include "logic/notation.h"
#include "logic/syntax.h"

namespace tlcv::frontend {
namespace {

struct DefinitionEntry {
  Token name;
  std::vector<BinderSyntax> parameters;
  Syntax body;
};

/// A bare name can call only a definition that has no parameters.
void collect_calls(const Syntax& node, const std::set<std::string>& bare, std::set<std::string>& names) {
  if (node.op == Op::Call || (node.op == Op::Var && bare.contains(node.name))) names.insert(node.name);
  for (const Syntax& arg : node.args) collect_calls(arg, bare, names);
}

class InterfaceReader {
 public:
  InterfaceReader(const YamlEntry& entry, const Scope& scope)
      : scope_(scope), section_(*entry.value, entry.key->span, "`interface`", kInterfaceKeys, scope.problems()) {}

  Interface run() {
    read_name();
    section_.each_item("requests", [&](const Text& text) { read_event(text, Direction::Request); });
    section_.each_item("indications", [&](const Text& text) { read_event(text, Direction::Indication); });
    read_faults();
    section_.each_entry("constants", [&](const YamlEntry& entry) { read_constant(entry); });
    read_definitions();
    section_.each_entry("requires", [&](const YamlEntry& entry) { read_condition(entry); });
    section_.each_entry("properties", [&](const YamlEntry& entry) { read_property(entry); });
    return std::move(shell_.interface);
  }

 private:
  void read_name() {
    const Text& text = section_.required_text("name");
    const TypeSyntax head = parse_all(text, parse_type);
    if (head.name.empty()) fail(head.span, "expected the name of the interface");
    shell_.type_parameters = scope_.declare_parameters(head, true);
    shell_.interface = {.name = head.name,
                        .type_arguments = scope_.resolve_each(head.arguments, shell_.type_parameters),
                        .span = head.span};
  }

  void read_event(const Text& text, Direction direction) {
    const TypeSyntax event = parse_all(
        text, [](Tokens& tokens) { return parse_signature(tokens, Token::Kind::LowerName, "the name of an event"); });
    if (!events_.insert(event.name).second) fail(event.span, "the event " + ticked(event.name) + " is declared twice");
    shell_.interface.events.push_back(
        {event.name, direction, scope_.resolve_each(event.arguments, shell_.type_parameters), event.span});
  }

  void read_faults() {
    const YamlEntry* entry = section_.find("faults");
    if (entry == nullptr) return;
    Interface& interface = shell_.interface;
    std::set<std::string> named;
    section_.each_item("faults", [&](const Text& text) {
      const std::vector<std::string> models{"crash", "recovery", "byzantine"};
      if (std::ranges::count(models, text.value) == 0) {
        const std::string near = suggestion(text.value, models);
        fail(text.span(), "unknown fault model " + ticked(text.value) +
                              (near.empty() ? "; there are `crash`, `recovery` and `byzantine`" : near));
      }
      if (!named.insert(text.value).second) fail(text.span(), ticked(text.value) + " is named twice");
      if (named.size() > 1 && named.contains("crash"))
        fail(text.span(), "every fault model includes `crash`, so a list holds only `recovery` and `byzantine`");
    });
    if (entry->value->kind != YamlNode::Kind::Scalar && entry->value->kind != YamlNode::Kind::Map &&
        entry->value->items.empty())
      scope_.problems().error(entry->key->span, "`faults` is empty; write `crash`, `recovery` or `byzantine`");
    interface.faults = {.recovery = named.contains("recovery"), .byzantine = named.contains("byzantine")};
    if (!interface.faults.recovery) return;
    // An event that the file calls `recovers` keeps its meaning.
    std::string name = "recovers";
    while (events_.contains(name)) name += "_";
    interface.events.push_back({name, Direction::Recovery, {}, entry->key->span});
  }

  void read_constant(const YamlEntry& entry) {
    const std::string name = lower_name(entry.key->text, "a constant");
    std::vector<Constant>& constants = shell_.interface.constants;
    scope_.problems().spend(constants.size(), entry.key->span);
    if (find_named(constants, name) >= 0) fail(entry.key->span, "the constant " + ticked(name) + " is declared twice");
    if (scope_.own_routine(name)) fail(entry.key->span, ticked(name) + " is the name of a function; choose another");
    Tokens tokens(text_of(*entry.value, "the type of " + ticked(name)));
    const TypeSyntax type = parse_type(tokens);
    if (tokens.at("=")) {
      fail(tokens.peek().span,
           "a constant has a type and no value, which its user gives; for a fixed value, write a function with no "
           "arguments");
    }
    tokens.expect_end();
    constants.push_back({name, scope_.resolve(type, shell_.type_parameters), entry.key->span});
  }

  void read_condition(const YamlEntry& entry) {
    Claim claim{.name = label(entry.key->text, "a condition"), .span = entry.key->span};
    Syntax syntax = expression_of(*entry.value, entry.key->text);
    claim.formula = check_assertion(syntax, {}, scope_, shell_, Context::Property).body;
    contains(*claim.formula, [](const Expr& part) {
      if (reads_position(part.op)) fail(part.span, "a condition under `requires` cannot speak of events or of time");
      return false;
    });

    shell_.interface.conditions.push_back(std::move(claim));
  }

  void read_definitions() {
    std::vector<DefinitionEntry> entries;
    std::set<std::string> bare;
    section_.each_entry("definitions", [&](const YamlEntry& entry) {
      HeadSyntax head = parse_head(entry.key->text, "a definition");
      DefinitionEntry definition{std::move(head.name), std::move(head.parameters)};
      const Token& name = definition.name;
      if (find_notation(name.text, Fixity::Function) || events_.contains(name.text)) {
        fail(name.span, ticked(name.text) + " is the name of an event or a built-in function; choose another");
      }
      if (scope_.own_routine(name.text))
        fail(name.span, ticked(name.text) + " is the name of a function; choose another");
      if (find_named(shell_.interface.constants, name.text) >= 0)
        fail(name.span, ticked(name.text) + " is the name of a constant; choose another");
      definition.body = expression_of(*entry.value, entry.key->text);
      if (definition.parameters.empty()) bare.insert(name.text);
      entries.push_back(std::move(definition));
    });
    std::vector<Declared> declared;
    for (DefinitionEntry& entry : entries) {
      declared.push_back({entry.name.text, entry.name.span, {}, [this, &entry] { check_definition(entry); }});
      collect_calls(entry.body, bare, declared.back().mentions);
    }
    check_in_order(declared, "definition", scope_.problems());
  }

  void check_definition(DefinitionEntry& entry) {
    Definition definition = check_assertion(entry.body, entry.parameters, scope_, shell_, Context::Property);
    definition.name = entry.name.text;
    definition.span = entry.name.span;
    shell_.interface.definitions.push_back(std::move(definition));
  }

  void read_property(const YamlEntry& entry) {
    Claim claim{.name = label(entry.key->text, "a property"), .span = entry.key->span};
    Syntax syntax = expression_of(*entry.value, entry.key->text);
    claim.formula = check_assertion(syntax, {}, scope_, shell_, Context::Property).body;
    shell_.interface.properties.push_back(std::move(claim));
  }

  const Scope& scope_;
  Section section_;
  Component shell_;  ///< holds the interface while its assertions are checked
  std::set<std::string> events_;
};

}  // namespace

void read_interface(const YamlEntry& entry, const Scope& scope, Module& module) {
  module.interface = InterfaceReader(entry, scope).run();
}

}  // namespace tlcv::frontend
