#include <algorithm>

#include "frontend/check_text.h"
#include "frontend/load.h"
#include "frontend/parser.h"

namespace tlcv {
namespace {

/// Declares each enum that occurs in a component, as it is instantiated there.
class EnumCollector {
 public:
  explicit EnumCollector(std::vector<TypeDeclaration>& found) : found_(found) {}

  void add(const Component& component) {
    add(component.interface);
    for (const Use& use : component.uses) add(use.interface);
    for (const Field& field : component.fields) add(field.initial);
    for (const Handler& handler : component.handlers) add(handler.body);
    for (const Claim& lemma : component.lemmas) add(lemma.formula);
  }

 private:
  template <typename Item>
  void add(const std::vector<Item>& items) {
    for (const Item& item : items) add(item);
  }

  void add(const Interface& interface) {
    for (const EventSignature& event : interface.events) add(event.parameters);
    for (const Constant& constant : interface.constants) add(constant.type);
    for (const Definition& definition : interface.definitions) {
      add(definition.parameters);
      add(definition.body);
    }
    for (const Claim& property : interface.properties) add(property.formula);
  }

  void add(const Statement& statement) {
    std::visit([this](const auto& action) { this->add(action); }, statement.action);
  }
  void add(const Assign& assign) { add(assign.value); }
  void add(const Let& let) { add(let.value); }
  void add(const Emit& emit) { add(emit.arguments); }
  void add(const For& loop) {
    add(loop.set);
    add(loop.body);
  }
  void add(const If& branch) {
    add(branch.condition);
    add(branch.then);
    add(branch.otherwise);
  }

  void add(const ExprRef& expr) {
    add(expr->type);
    add(expr->binders);
    add(expr->args);
  }
  void add(const Binder& binder) { add(binder.type); }

  void add(const Type& type) {
    add(type.arguments());
    if (!type.is(TypeKind::Enum) || std::ranges::count(found_, type, &TypeDeclaration::type) > 0) return;
    found_.push_back({type.name(), {}, type, {}, std::vector<Span>(type.constructors().size())});
    for (const Constructor& constructor : type.constructors()) add(constructor.arguments);
  }

  std::vector<TypeDeclaration>& found_;
};

}  // namespace

ParsedAssertion parse_assertion(const Component& component, const std::string& text) {
  using namespace frontend;
  Module module;
  EnumCollector(module.types).add(component);
  Problems problems;
  ParsedAssertion result;
  problems.attempt([&] {
    Syntax syntax = parse_all(whole_text(decode("<assertion>", text)), parse_expression);
    Scope scope(module, problems);
    scope.takes_index_as_argument = true;
    result.formula = check_assertion(syntax, {}, scope, component, Context::Lemma).body;
  });
  result.diagnostics = problems.diagnostics();
  return result;
}

}  // namespace tlcv
