#pragma once

#include "frontend/inference.h"
#include "frontend/scope.h"

namespace tlcv::frontend {

/// What a text is part of, which decides what it may use.
enum class Context { InitialValue, Handler, Property, Lemma };

/// Resolves the names and infers the types of one handler, initial value or assertion. First show it all the syntax,
/// which must then stay in place. Then call `finish`, and then `build`.
class Checker {
 public:
  /// For an interface's properties and definitions, `component` has nothing but that interface and its parameters.
  Checker(const Scope& scope, const Component& component, Context context);

  Inference& types() { return types_; }

  /// An expression with a value of that type.
  void value(Syntax& node, Term expected) { check(node, expected, Role::Value); }
  /// A `Bool` expression. What it binds with `is` stays in scope.
  void condition(Syntax& node) { visit(node, bool_, Role::Value); }
  /// Its variables stay in scope.
  void pattern(Syntax& node, Term expected);
  /// Finishes too, and closes the assertion over its free variables. The parameters are those of a definition.
  void assertion(Syntax& node, std::vector<BinderSyntax>& parameters);
  /// Finds the event of a `Call`, `Event` or `Emits`, and checks the number of its arguments.
  const EventSignature& event(Syntax& node);

  /// Fails unless the event is one that this component handles (`input`), or else one that it emits.
  void check_direction(const Syntax& node, bool input) const;

  /// What was bound after `mark` goes out of scope with `leave`.
  std::size_t mark() const { return variables_.size(); }
  void leave(std::size_t mark) { variables_.resize(mark); }

  void finish();
  ExprRef build(const Syntax& node);
  std::vector<Binder> build(const std::vector<BinderSyntax>& binders);

 private:
  /// Events, quantifiers and temporal operators make assertions, which are not values.
  enum class Role { Value, Assertion };

  bool in_assertion() const { return context_ == Context::Property || context_ == Context::Lemma; }
  template <typename Item>
  int find(const std::vector<Item>& items, const std::string& name, const Span& span) {
    problems_.spend(items.size() / 2, span);
    return find_named(items, name);
  }

  // check_expression.cpp
  void check(Syntax& node, Term expected, Role role);
  void visit(Syntax& node, Term expected, Role role);
  void give(Syntax& node, Term type);
  void operation(Syntax& node, Term result, const std::vector<Term>& operands);
  void connective(Syntax& node, Role role);
  void conditional(Syntax& node, Role role);
  void over_set(Syntax& node, Role role);
  void function(Syntax& node);
  void select(Syntax& node);
  void sum(Syntax& node);
  Term set_of(Term element) { return types_.compound(TypeKind::Set, {element}); }

  // check_names.cpp
  void variable(Syntax& node, Role role);
  void free_variable(Syntax& node, Role role);
  void bind(const Syntax& node, bool may_hide);
  std::vector<Term> parts_of_value(Syntax& node);
  void constructor(const Syntax& node, const std::vector<Term>& parts);
  std::optional<ConstructorRef> choose_constructor(const Syntax& node, std::vector<ConstructorRef> candidates,
                                                   bool forced);
  int port(const std::string& name, const Span& span);
  const Interface& interface_at(int port) const;

  // check_assertion.cpp
  void check_allowed(const Syntax& node, Role role) const;
  void declare(std::vector<BinderSyntax>& binders);
  void quantifier(Syntax& node);
  void occurrence(Syntax& node);
  void wildcard(Syntax& node);
  void field_at_node(Syntax& node, Role role);
  void call(Syntax& node, Role role);
  [[noreturn]] void fail_unknown_call(const Syntax& node, const Interface& interface) const;

  const Scope& scope_;
  Problems& problems_;
  const Component& component_;
  Context context_;
  Inference types_;
  Term bool_;
  Term nat_;
  Term node_;
  std::vector<BinderSyntax> variables_;  ///< in scope, the innermost last
  std::vector<BinderSyntax> declared_;   ///< every variable, in scope or not
  std::vector<BinderSyntax> free_;
  std::vector<BinderSyntax> matched_;               ///< those that patterns bind, so may not be free elsewhere
  std::vector<BinderSyntax>* wildcards_ = nullptr;  ///< inside an event: the variables for its `_`s
  std::size_t wildcard_count_ = 0;
};

/// Fails unless the node has that many arguments, beside the node of an event.
void check_arity(const Syntax& node, std::size_t expected);

}  // namespace tlcv::frontend
