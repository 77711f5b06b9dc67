#include <algorithm>

#include "frontend/check_text.h"
#include "frontend/instantiate.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "frontend/wording.h"

namespace tlcv::frontend {
namespace {

class ComponentReader {
 public:
  ComponentReader(const YamlEntry& entry, const Scope& scope, Module& module)
      : scope_(scope),
        module_(module),
        problems_(scope.problems()),
        section_(*entry.value, entry.key->span, "`component`", kComponentKeys, problems_) {}

  Component run() {
    problems_.attempt([&] { read_name(); });
    read_implements();
    section_.each_entry("uses", [&](const YamlEntry& entry) { read_use(entry); });
    // All fields are declared before any initial value is checked, so that one that uses a field is told so.
    std::vector<Syntax> initial_values = read_state();
    read_routines(section_, scope_, &component_, module_);
    check_names_of_functions();
    check_initial_values(initial_values);
    section_.each_entry("handlers", [&](const YamlEntry& entry) { read_handler(entry); });
    for (const Claim& property : component_.interface.properties) properties_.insert(property.name);
    section_.each_entry("properties", [&](const YamlEntry& entry) { read_property(entry); });
    if (section_.find("lemmas")) collect_claim_names();
    section_.each_entry("lemmas", [&](const YamlEntry& entry) { read_lemma(entry); });
    return std::move(component_);
  }

 private:
  void read_name() {
    const Text& text = section_.required_text("name");
    component_.name = label(text, "a component");
    component_.span = text.span();
  }

  Interface applied(const Interface& generic, const TypeSyntax& syntax) const {
    check_type_arity(syntax, generic.type_arguments.size());
    return instantiate(generic, scope_.resolve_each(syntax.arguments, component_.type_parameters), syntax.span,
                       scope_.instances(), problems_);
  }

  void read_implements() {
    const TypeSyntax syntax = parse_all(section_.required_text("implements"), parse_type);
    const Interface& generic = scope_.interface(syntax.name, syntax.span);
    if (generic.basic_link) fail(syntax.span, "`Link` is built in, and no component can implement it");
    // The name of an imported type is taken for a mistake, unless this file's interface calls its parameter so too.
    const bool repeats_own =
        generic.span.file == syntax.span.file &&
        std::ranges::equal(syntax.arguments, generic.type_arguments, {}, &TypeSyntax::name, &Type::name);
    component_.type_parameters = scope_.declare_parameters(syntax, repeats_own);
    component_.interface = applied(generic, syntax);
  }

  void read_use(const YamlEntry& entry) {
    const std::string name = lower_name(entry.key->text, "a subcomponent");
    if (!uses_.insert(name).second) fail(entry.key->span, "the subcomponent " + ticked(name) + " is declared twice");
    const TypeSyntax syntax = parse_all(text_of(*entry.value, "the interface of " + ticked(name)), parse_type);
    const Interface& generic = scope_.interface(syntax.name, syntax.span);
    component_.uses.push_back({name, applied(generic, syntax), scope_.implementation(generic), entry.key->span});
  }

  /// Returns the initial values.
  std::vector<Syntax> read_state() {
    std::vector<Syntax> values;
    std::set<std::string> names;
    section_.each_entry("state", [&](const YamlEntry& entry) {
      const std::string name = lower_name(entry.key->text, "a field");
      if (!names.insert(name).second) fail(entry.key->span, "the field " + ticked(name) + " is declared twice");
      if (scope_.own_routine(name)) fail(entry.key->span, ticked(name) + " is the name of a function; choose another");
      Tokens tokens(text_of(*entry.value, "the field " + ticked(name)));
      const Type type = scope_.resolve(parse_type(tokens), component_.type_parameters);
      if (!tokens.accept("=")) tokens.fail_expected("`=` and the field's initial value");
      Syntax value = parse_expression(tokens);
      tokens.expect_end();
      values.push_back(std::move(value));
      component_.fields.push_back({name, type, nullptr, entry.key->span});
    });
    return values;
  }

  void check_names_of_functions() {
    for (const Definition& definition : component_.interface.definitions) {
      const Routine* routine = scope_.own_routine(definition.name);
      if (routine && routine->kind != Routine::Kind::Procedure)
        problems_.error(routine->span, ticked(routine->name) + " is the name of a definition; choose another");
    }
  }

  void check_initial_values(std::vector<Syntax>& values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      Field& field = component_.fields[i];
      problems_.attempt([&] { field.initial = check_initial_value(values[i], field.type, scope_, component_); });
    }
  }

  void read_handler(const YamlEntry& entry) {
    const bool empty = entry.value->kind == YamlNode::Kind::Empty;
    const Text* body = empty ? nullptr : &text_of(*entry.value, "the handler " + ticked(entry.key->text.value));
    component_.handlers.push_back(check_handler(entry.key->text, body, scope_, component_));
  }

  void read_property(const YamlEntry& entry) {
    Claim property{.name = label(entry.key->text, "a property"), .span = entry.key->span, .internal = true};
    if (!properties_.insert(property.name).second)
      fail(property.span, "the interface has a property " + ticked(property.name) + " too; give this one another name");
    if (has_hints(*entry.value)) fail(entry.value->span, "a property is one assertion; only a lemma has a long form");
    Syntax syntax = expression_of(*entry.value, entry.key->text);
    property.formula = check_assertion(syntax, {}, scope_, component_, Context::Lemma).body;
    component_.interface.properties.push_back(std::move(property));
  }

  void collect_claim_names() {
    claims_ = properties_;
    for (const YamlEntry& lemma : section_.find("lemmas")->value->entries) claims_.insert(lemma.key->text.value);
    for (const Use& use : component_.uses) {
      for (const Claim& property : use.interface.properties) claims_.insert(use.name + "." + property.name);
    }
  }

  void read_lemma(const YamlEntry& entry) {
    Claim lemma{.name = label(entry.key->text, "a lemma"), .kind = ClaimKind::Lemma, .span = entry.key->span};
    if (properties_.contains(lemma.name))
      fail(lemma.span, "a property is called " + ticked(lemma.name) + " too; give the lemma another name");
    const YamlNode& claim = has_hints(*entry.value) ? read_hints(entry, lemma) : *entry.value;
    Syntax syntax = expression_of(claim, entry.key->text);
    lemma.formula = check_assertion(syntax, {}, scope_, component_, Context::Lemma).body;
    component_.lemmas.push_back(std::move(lemma));
  }

  /// An assertion that holds a `: ` or starts with `{` reaches us as a map too, but its keys are not single words.
  static bool has_hints(const YamlNode& node) {
    for (const YamlEntry& entry : node.entries) {
      if (leading_name(entry.key->text) == entry.key->text.value && entry.value->kind != YamlNode::Kind::Empty)
        return true;
    }
    return false;
  }

  /// Returns the claim.
  const YamlNode& read_hints(const YamlEntry& entry, Claim& lemma) {
    const Section hints(*entry.value, lemma.span, "the lemma " + ticked(lemma.name), kLemmaKeys, problems_);
    if (hints.find("by")) {
      const Text& rule = hints.required_text("by");
      lemma.by = printable(rule.value);
      lemma.by_span = rule.span();
    }
    std::vector<std::string> allowed;
    hints.each_item("using", [&](const Text& name) {
      if (!claims_.contains(name.value)) {
        problems_.skip_if_broken(leading_name(name));
        problems_.unknown(name.span(), "lemma or property", name.value, {claims_.begin(), claims_.end()});
      }
      allowed.push_back(name.value);
    });
    if (hints.find("using")) lemma.using_only = std::move(allowed);
    hints.required_text("claim");
    return *hints.find("claim")->value;
  }

  const Scope& scope_;
  Module& module_;
  Problems& problems_;
  Section section_;
  Component component_;
  std::set<std::string> uses_;
  std::set<std::string> properties_;
  std::set<std::string> claims_;  ///< all that `using` may name
};

}  // namespace

void read_component(const YamlEntry& entry, const Scope& scope, Module& module) {
  module.component = std::make_shared<const Component>(ComponentReader(entry, scope, module).run());
  const std::optional<Interface>& own = module.interface;
  if (!own || scope.problems().failed() || module.component->interface.name == own->name) return;
  if (std::ranges::none_of(module.component->uses, [&](const Use& use) { return use.interface.name == own->name; })) {
    scope.problems().warn(
        own->span, "this file's component implements another interface, so nothing here proves the properties of " +
                       ticked(own->name));
  }
}

}  // namespace tlcv::frontend
