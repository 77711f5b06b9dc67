#include <algorithm>
#include <optional>

#include "frontend/check_text.h"
#include "frontend/instantiate.h"
#include "frontend/parser.h"
#include "frontend/read_module.h"
#include "frontend/wording.h"
#include "logic/print.h"
#include "logic/syntax.h"

namespace tlcv::frontend {
namespace {

bool is_index_type(const Type& type) {
  const auto all = [](const std::vector<Type>& parts) { return std::ranges::all_of(parts, is_index_type); };
  if (type.is(TypeKind::Tuple)) return all(type.arguments());
  if (type.is(TypeKind::Enum)) return std::ranges::all_of(type.constructors(), all, &Constructor::arguments);
  return type.is(TypeKind::Nat) || type.is(TypeKind::Node) || type.is(TypeKind::Bool);
}

/// With the `not` inside the outermost `exists` and `eventually`, so that it has the form of an invariant.
ExprRef denial_of_possibility(const ExprRef& formula) {
  Expr dual = *formula;
  const bool is_wildcard = formula->op == Op::Exists && formula->implicit;
  if (formula->op == Op::Not && !binds_names(formula->args[0])) return formula->args[0];
  if (formula->op == Op::Exists && !is_wildcard) {
    dual.op = Op::Forall;
  } else if (formula->op == Op::Eventually || formula->op == Op::Later) {
    dual.op = formula->op == Op::Eventually ? Op::Always : Op::AlwaysLater;
  } else if (formula->op == Op::And) {
    dual.op = Op::Implies;
  } else {
    return make_expr({.op = Op::Not, .args = {formula}, .span = formula->span});
  }
  dual.args.back() = denial_of_possibility(dual.args.back());
  return make_expr(std::move(dual));
}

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
    std::vector<Syntax> initial_values;
    for (const bool durable : {false, true}) read_fields(durable, initial_values);
    read_routines(section_, scope_, &component_, module_);
    check_names_of_functions();
    check_initial_values(initial_values);
    for (std::size_t port = 0; port < component_.uses.size(); ++port) {
      problems_.attempt([&] { bind(component_.uses[port], bindings_[port]); });
    }
    section_.each_entry("handlers", [&](const YamlEntry& entry) { read_handler(entry); });
    add_recovery();
    for (const Claim& property : component_.interface.properties) properties_.insert(property.name);
    section_.each_entry("properties", [&](const YamlEntry& entry) { read_property(entry); });
    for (const Use& use : component_.uses) {
      for (const Claim& condition : use.interface.conditions) {
        component_.interface.properties.push_back(condition);
        properties_.insert(condition.name);
      }
    }
    if (section_.find("lemmas")) collect_claim_names();
    section_.each_entry("possible", [&](const YamlEntry& entry) { read_possible(entry); });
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
    Tokens key(entry.key->text);
    const std::string name = key.expect(Token::Kind::LowerName, "the name of a subcomponent").text;
    const std::optional<Type> index = read_index(key);
    key.expect_end();
    if (!uses_.insert(name).second) fail(entry.key->span, "the subcomponent " + ticked(name) + " is declared twice");
    UseSyntax syntax = parse_all(text_of(*entry.value, "the interface of " + ticked(name)), parse_use);
    const Interface& generic = scope_.interface(syntax.interface.name, syntax.interface.span);
    Use use{name, applied(generic, syntax.interface), scope_.implementation(generic), entry.key->span};
    check_faults(generic, syntax.interface.span);
    share_recovery(use.interface, use.span, problems_);
    if (index && generic.basic_link)
      fail(entry.key->span, "`Link` cannot form a family; put the index into the messages of one link");
    if (index) use.index = add_index(use.interface, *index, use.span, problems_);
    component_.uses.push_back(std::move(use));
    bindings_.push_back(std::move(syntax));
  }

  void check_faults(const Interface& used, const Span& span) const {
    const Interface& own = component_.interface;
    if (used.basic_link || used.faults.covers(own.faults)) return;
    problems_.error(span, ticked(used.name) + " promises its properties only under " +
                              ticked("faults: " + to_string(used.faults)) + ", and " + ticked(own.name) +
                              " needs them under " + ticked("faults: " + to_string(own.faults)) +
                              "; use `Link`, or an interface that promises as much");
  }

  std::optional<Type> read_index(Tokens& key) const {
    if (!key.accept("[")) return std::nullopt;
    const TypeSyntax syntax = parse_type(key);
    key.expect("]");
    Type type = scope_.resolve(syntax, component_.type_parameters);
    if (!is_index_type(type))
      fail(syntax.span, "the index of a family is made of `Nat`, `Node`, `Bool`, tuples and enums");
    return type;
  }

  void bind(Use& use, UseSyntax& syntax) {
    const std::vector<Constant>& constants = use.interface.constants;
    use.bindings.resize(constants.size());
    for (std::size_t i = 0; i < syntax.constants.size(); ++i) {
      const LabelSyntax& name = syntax.constants[i];
      problems_.spend(constants.size(), name.span);
      const int index = find_named(constants, name.name);
      if (index < 0) {
        fail(name.span, ticked(use.interface.name) + " has no constant " + ticked(name.name) +
                            suggestion(name.name, names_of(constants)));
      }
      if (use.bindings[index]) fail(name.span, "the constant " + ticked(name.name) + " is given twice");
      use.bindings[index] = check_value(syntax.values[i], constants[index].type, scope_, component_, Context::Binding);
    }
    if (const auto missing = std::ranges::find(use.bindings, nullptr); missing != use.bindings.end()) {
      const std::string& name = constants[missing - use.bindings.begin()].name;
      fail(syntax.interface.span, ticked(use.interface.name) + " needs a value for its constant " + ticked(name) +
                                      "; write " + ticked("(" + name + " = ...)") + " after it");
    }
    if (!constants.empty()) bind_constants(use.interface, use.bindings, use.span, problems_);
    for (Claim& condition : use.interface.conditions)
      condition = {.name = use.name + ".requires." + condition.name,
                   .formula = condition.formula,
                   .span = use.span,
                   .internal = true};
  }

  /// Appends the initial values.
  void read_fields(bool durable, std::vector<Syntax>& values) {
    if (const YamlEntry* key = durable ? section_.find("durable") : nullptr) warn_unless_recovery(*key);
    section_.each_entry(durable ? "durable" : "state", [&](const YamlEntry& entry) {
      const std::string name = lower_name(entry.key->text, "a field");
      if (!fields_.insert(name).second) fail(entry.key->span, "the field " + ticked(name) + " is declared twice");
      if (scope_.own_routine(name)) fail(entry.key->span, ticked(name) + " is the name of a function; choose another");
      if (find_named(component_.interface.constants, name) >= 0)
        fail(entry.key->span, ticked(name) + " is the name of a constant; choose another");
      Tokens tokens(text_of(*entry.value, "the field " + ticked(name)));
      const Type type = scope_.resolve(parse_type(tokens), component_.type_parameters);
      if (!tokens.accept("=")) tokens.fail_expected("`=` and the field's initial value");
      Syntax value = parse_expression(tokens);
      tokens.expect_end();
      values.push_back(std::move(value));
      component_.fields.push_back({name, type, nullptr, entry.key->span, durable});
    });
  }

  void warn_unless_recovery(const YamlEntry& entry) const {
    if (component_.interface.faults.recovery) return;
    problems_.warn(entry.key->span, ticked(entry.key->text.value) + " has no effect: no node recovers, since " +
                                        ticked(component_.interface.name) + " does not have `faults: recovery`");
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
      problems_.attempt(
          [&] { field.initial = check_value(values[i], field.type, scope_, component_, Context::InitialValue); });
    }
  }

  void read_handler(const YamlEntry& entry) {
    const bool empty = entry.value->kind == YamlNode::Kind::Empty;
    const Text* body = empty ? nullptr : &text_of(*entry.value, "the handler " + ticked(entry.key->text.value));
    if (!names_recovery(entry.key->text, component_))
      return component_.handlers.push_back(check_handler(entry.key->text, body, scope_, component_));
    if (recover_) fail(entry.key->span, "a component has only one `recover` handler");
    recover_ = check_handler(entry.key->text, body, scope_, component_);
    warn_unless_recovery(entry);
  }

  /// The handler of a recovery, also where the file has none: the fields under `state` start anew, and then `recover`
  /// runs. A field that no handler assigns has its initial value already.
  void add_recovery() {
    const std::optional<EventRef> event = recovery_event(component_.interface);
    if (!event) return;
    std::vector<Handler>& handlers = component_.handlers;
    handlers.push_back(recover_.value_or(Handler{.span = component_.span}));
    handlers.back().event = event;
    std::set<int> assigned;
    for (const Handler& handler : handlers) {
      for (const Statement* statement : statements(handler.body)) {
        if (const auto* assign = std::get_if<Assign>(&statement->action)) assigned.insert(assign->field);
      }
    }
    Block resets;
    for (const int index : assigned) {
      const Field& field = component_.fields[index];
      if (!field.durable && field.initial) resets.push_back({Assign{index, {}, field.initial}, field.span});
    }
    handlers.back().body.insert(handlers.back().body.begin(), resets.begin(), resets.end());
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

  void read_possible(const YamlEntry& entry) {
    Claim claim{.name = label(entry.key->text, "a claim"), .kind = ClaimKind::Possible, .span = entry.key->span};
    if (properties_.contains(claim.name) || claims_.contains(claim.name))
      fail(claim.span, "a property or a lemma is called " + ticked(claim.name) + " too; give this claim another name");
    Syntax syntax = expression_of(*entry.value, entry.key->text);
    claim.possibility = check_assertion(syntax, {}, scope_, component_, Context::Lemma).body;
    claim.formula = denial_of_possibility(claim.possibility);
    if (const Expr& whole = *claim.possibility; whole.op == Op::Forall && whole.implicit) {
      problems_.warn(claim.span, ticked(claim.name) + " asks for one execution in which this holds for every " +
                                     ticked(whole.binders[0].name) + "; for some, write `exists` or `_`");
    }
    component_.possible.push_back(std::move(claim));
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
    for (const YamlEntry& hint : entry.value->entries) {
      if (hint.key->text.value == "decreases") read_rank(hint, lemma);
    }
    component_.lemmas.push_back(std::move(lemma));
  }

  void read_rank(const YamlEntry& entry, Claim& lemma) const {
    if (!is_liveness(*lemma.formula)) {
      fail(entry.key->span, "only a claim of liveness has a rank, and " + ticked(lemma.name) +
                                " does not say that something will happen");
    }
    Syntax syntax = expression_of(*entry.value, entry.key->text);
    add_rank(check_rank(syntax, outer_variables(*lemma.formula), scope_, component_), lemma.decreases);
  }

  static void add_rank(const ExprRef& rank, std::vector<ExprRef>& parts) {
    if (rank->op == Op::Tuple) {
      for (const ExprRef& part : rank->args) add_rank(part, parts);
      return;
    }
    const Type& type = rank->type;
    if (!type.is(TypeKind::Nat) && !type.is(TypeKind::Node) && !type.is(TypeKind::Set)) {
      fail(rank->span, "a rank is a `Nat`, a `Node` or a `Set`, which stands for its size, and this is of type " +
                           ticked(to_string(type)) + "; for a lexicographic rank, write its parts as `(a, b)`");
    }
    parts.push_back(rank);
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
  std::set<std::string> fields_;
  std::optional<Handler> recover_;   ///< as written
  std::vector<UseSyntax> bindings_;  ///< by port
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
