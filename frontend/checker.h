#pragma once

#include <deque>

#include "frontend/inference.h"
#include "frontend/naming.h"
#include "frontend/scope.h"

namespace tlcv::frontend {

/// What a text is part of, which decides what it may use.
enum class Context { InitialValue, Binding, Handler, Property, Lemma };

/// Resolves the names and infers the types of one handler, initial value or assertion. First show it all the syntax,
/// which must then stay in place. Then call `finish`, then `build`, and then `complete` on the whole.
class Checker {
 public:
  /// For an interface's properties and definitions, `component` has nothing but that interface and its parameters.
  Checker(const Scope& scope, const Component& component, Context context);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;

  Inference& types() { return types_; }
  Naming& naming() { return naming_; }

  /// An expression with a value of that type.
  void value(Syntax& node, Term expected) { check(node, expected, Role::Value); }
  /// A `Bool` expression. What it binds with `is` stays in scope.
  void condition(Syntax& node) { visit(node, bool_, Role::Value); }
  /// A set or a sequence of such elements.
  void elements(Syntax& node, Term element);
  /// Its variables stay in scope.
  void pattern(Syntax& node, Term expected);
  /// Finishes too, and closes the assertion over its free variables. The parameters are those of a definition.
  void assertion(Syntax& node, std::vector<BinderSyntax>& parameters);
  /// A value of any type, over these variables and no others. Finishes too, and returns the variables for `build`.
  std::vector<BinderSyntax> value_over(Syntax& node, const std::vector<Binder>& variables);
  /// Finds the event of a `Call`, `Event` or `Emits`, and checks the number of its arguments.
  const EventSignature& event(Syntax& node);

  /// Fails unless the event is one that this component handles (`input`), or else one that it emits.
  void check_direction(const Syntax& node, bool input) const;

  /// What was bound after `mark` goes out of scope with `leave`.
  std::size_t mark() const { return variables_.size(); }
  void leave(std::size_t mark) { variables_.resize(mark); }

  /// The function or procedure that a name stands for here.
  std::optional<Callee> callee(const Syntax& node);
  /// Checks a `Call`: `body` checks its copy of the callee's body, where only the parameters are in scope.
  void call_routine(Syntax& node, const Callee& callee, const std::function<void()>& body);
  /// Checks a routine with no call, as far as that can be done without the types of its arguments.
  void routine_alone(const Routine& routine, const std::function<void()>& body);
  /// Notes that the tree will not be the text as written, so its size and its names need care.
  void note_rewriting() { rewritten_ = true; }

  void finish();
  ExprRef build(const Syntax& node);
  std::vector<Binder> build(const std::vector<BinderSyntax>& binders);
  /// For a checked sequence: a new variable for an index, the range of its indices, and the option at that index.
  struct Items {
    ExprRef index;
    ExprRef range;
    ExprRef item;
  };
  Items items_of(const ExprRef& sequence, const Span& span);
  /// From now on the variable is built as this value.
  void substitute(int variable, ExprRef value, const Span& span);
  std::size_t uses(int variable) const { return declared_[variable].uses; }
  /// Applies the limits, and gives the variables their names.
  ExprRef complete(std::vector<Binder>& parameters, const ExprRef& expr, const Span& span);
  void complete(Handler& handler);

 private:
  /// Events, quantifiers and temporal operators make assertions, which are not values.
  enum class Role { Value, Assertion };

  /// The text itself, or the body of a routine that it calls.
  struct Frame {
    const Scope* scope = nullptr;
    const Routine* routine = nullptr;
    const Syntax* call = nullptr;    ///< the call in the text itself that leads here
    std::size_t first_variable = 0;  ///< those of `variables_` before it are the callers'
    int node = -1;                   ///< in an assertion's `p.f(x)`, the variable for `p`
    Op state = Op::Before;           ///< there, how a field is read
  };
  struct Variable {
    BinderSyntax binder;
    const Syntax* call = nullptr;  ///< as in `Frame`
    std::string placeholder = {};
    /// Its type may stay unknown: it takes its values from an operand, and an operand of unknown type has none.
    bool may_stay_open = false;
    std::size_t uses = 0;
    ExprRef value = {};
  };

  /// A function's body is an expression, also where an assertion calls it.
  bool in_assertion() const { return is_claim() && !frame_.routine; }
  bool is_claim() const { return context_ == Context::Property || context_ == Context::Lemma; }
  bool in_component() const { return !frame_.routine || frame_.routine->kind != Routine::Kind::Function; }
  template <typename Item>
  int find(const std::vector<Item>& items, const std::string& name, const Span& span) {
    problems_.spend(items.size() / 2, span);
    return find_named(items, name);
  }

  // checker.cpp
  void defer(Inference::Deferred deferred);
  bool is_taken(const std::string& name);
  std::string name_of(int variable) const;
  ExprRef build_default(const Syntax& node);
  ExprRef build_several(const Syntax& node);

  // check_collections.cpp
  void subscript(Syntax& node);
  void comprehension(Syntax& node);
  ExprRef build_comprehension(const Syntax& node);
  ExprRef without_sequence(Expr expr);
  Term sequence_of(Term element) { return types_.compound(TypeKind::Seq, {element}); }

  // check_expression.cpp
  void check(Syntax& node, Term expected, Role role);
  void visit(Syntax& node, Term expected, Role role);
  void give(Syntax& node, Term type);
  void operation(Syntax& node, Term result, const std::vector<Term>& operands);
  void connective(Syntax& node, Role role);
  void conditional(Syntax& node, Role role);
  void dispatch(Syntax& node, Role role);
  void bind_element(Syntax& node, Term element);
  void over_set(Syntax& node, Role role);
  void function(Syntax& node);
  void select(Syntax& node);
  void sum(Syntax& node);
  Term set_of(Term element) { return types_.compound(TypeKind::Set, {element}); }

  // check_names.cpp
  void variable(Syntax& node, Role role);
  void free_variable(Syntax& node, Role role);
  void use(Syntax& node, const BinderSyntax& variable);
  int find_variable(const std::string& name, const Span& span);
  BinderSyntax introduce(const std::string& name, const Span& span, Term type);
  void check_variable_name(const std::string& name, const Span& span);
  void bind(Syntax& node, bool may_hide);
  std::vector<Term> parts_of_value(Syntax& node, bool may_omit);
  bool constant(Syntax& node);
  void resolve_fault_word(Syntax& node);
  int port(const std::string& name, const Span& span);
  void check_index(Syntax& node, int port);
  const Interface& interface_at(int port) const;

  // check_data.cpp
  std::vector<Term> constructor(Syntax& node, bool may_omit);
  void order_by_labels(Syntax& node, std::vector<ConstructorRef>& candidates, bool may_omit);
  std::vector<ConstructorRef> narrow(const Syntax& node, std::vector<ConstructorRef> candidates, bool forced);
  void member(Syntax& node, Role role);
  bool resolve_member(Syntax& node, bool of_node, bool forced);
  void part(Syntax& node);

  // check_calls.cpp
  void named_call(Syntax& node, Role role);
  bool is_definition(const std::string& qualifier, const std::string& name, const Span& span);
  void function_at_node(Syntax& node);
  void expand(Syntax& node, const Callee& callee);
  void enter(const Frame& frame, std::vector<BinderSyntax>& parameters, const std::function<void()>& body);
  void own_node(Syntax& node);
  void own_field(Syntax& node, int field);
  ExprRef build_call(const Syntax& node);

  // check_assertion.cpp
  void check_allowed(const Syntax& node, Role role) const;
  void declare(std::vector<BinderSyntax>& binders);
  void quantifier(Syntax& node);
  void occurrence(Syntax& node);
  void wildcard(Syntax& node);
  void under(Syntax& node);
  void field_at_node(Syntax& node);
  void call(Syntax& node, Role role);
  [[noreturn]] void fail_unknown_call(const Syntax& node, const Interface& interface) const;

  const Scope& scope_;
  Problems& problems_;
  const Component& component_;
  Context context_;
  Inference types_;
  Naming naming_;
  Frame frame_;
  Term bool_;
  Term nat_;
  Term node_;
  std::vector<BinderSyntax> variables_;  ///< in scope, the innermost last
  std::deque<Variable> declared_;        ///< every variable, in scope or not
  std::vector<BinderSyntax> free_;
  std::vector<BinderSyntax> matched_;               ///< those that patterns bind, so may not be free elsewhere
  std::vector<BinderSyntax>* wildcards_ = nullptr;  ///< inside an event: the variables for its `_`s
  std::size_t wildcard_count_ = 0;
  std::size_t depth_ = 0;   ///< of the expression in hand, with calls written out
  std::size_t copied_ = 0;  ///< the size of all bodies that calls have copied
  bool rewritten_ = false;
};

/// Fails unless the node has that many arguments, beside the node that it is at.
void check_arity(const Syntax& node, std::size_t expected);

/// Fails at the `_` of an event inside a checked operand that may be written out several times.
void check_no_wildcard(const Syntax& operand);

/// Runs `check` on a routine's body. That has passed alone, so an error is the fault of `call` and is reported there.
/// `call` may be null.
void blame(const Syntax* call, const std::function<void()>& check);

}  // namespace tlcv::frontend
