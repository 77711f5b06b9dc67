// Calls of functions and procedures. Each call checks a copy of the body, which then takes its place.
#include <algorithm>
#include <utility>

#include "frontend/checker.h"
#include "frontend/limits.h"
#include "frontend/measure.h"
#include "frontend/wording.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

/// An error in a routine's body, moved to a call.
struct CallError : InputError {
  CallError(const Syntax& call, const Diagnostic& found)
      : InputError(Diagnostic{Severity::Error, call.span, found.message + " (" + place(call, found.span) + ")"}),
        cause(found) {}

  static std::string place(const Syntax& call, const Span& span) {
    const std::string line = "line " + std::to_string(span.line) + ", column " + std::to_string(span.column);
    return "in this call of " + ticked(call.name) + ", at " + (span.file == call.span.file ? line : location(span));
  }

  Diagnostic cause;
};

/// Makes the qualifier of the `Call` `p.f(x)` its first operand.
void split_off_node(Syntax& node) {
  Span span = node.span;
  span.end_line = span.line;
  span.end_column =
      span.column + std::ranges::count_if(node.qualifier, [](char byte) { return (byte & 0xC0) != 0x80; });
  node.args.insert(node.args.begin(), Syntax{.op = Op::Var, .span = span, .name = std::exchange(node.qualifier, "")});
  node.op = Op::Before;
  node.form = Form::Applied;
}

}  // namespace

void blame(const Syntax* call, const std::function<void()>& check) {
  try {
    check();
  } catch (const CallError& error) {
    throw call ? CallError(*call, error.cause) : error;
  } catch (const InputError& error) {
    if (!call || !error.diagnostic) throw;
    throw CallError(*call, *error.diagnostic);
  }
}

void check_no_wildcard(const Syntax& operand) {
  if (operand.op == Op::Var && operand.name.starts_with('_'))
    fail(operand.span, "a `_` cannot stand for a value that is used again; name it, and bind it with `exists`");
  for (const Syntax& arg : operand.args) check_no_wildcard(arg);
}

std::optional<Callee> Checker::callee(const Syntax& node) {
  std::optional<Callee> found = frame_.scope->routine(node.name, in_component(), node.span);
  if (found) problems_.skip_if_broken(node.name);
  return found;
}

bool Checker::is_definition(const std::string& qualifier, const std::string& name, const Span& span) {
  const int at = qualifier.empty() ? EventRef::kOwn : find(component_.uses, qualifier, span);
  return (qualifier.empty() || at >= 0) && find(interface_at(at).definitions, name, span) >= 0;
}

void Checker::named_call(Syntax& node, Role role) {
  if (node.qualifier.empty() && find_notation(node.name, Fixity::Function)) return function(node);
  if (in_assertion() && is_definition(node.qualifier, node.name, node.span)) return call(node, role);
  if (node.qualifier.empty()) {
    const std::optional<Callee> found = callee(node);
    if (!found && find_notation(node.name, Fixity::FreeFunction)) {
      problems_.skip_if_broken(node.name);
      return function(node);
    }
    return found ? expand(node, *found) : call(node, role);
  }
  const bool names_use =
      find(component_.uses, node.qualifier, node.span) >= 0 ||
      (find_variable(node.qualifier, node.span) < 0 && !suggestion(node.qualifier, names_of(component_.uses)).empty());
  if (context_ == Context::Property || (names_use && !scope_.own_routine(node.name))) return call(node, role);
  problems_.skip_if_broken(node.qualifier);
  split_off_node(node);
  member(node, role);
}

/// `p.f(x)` or `p.f`, whose node is checked already.
void Checker::function_at_node(Syntax& node) {
  const std::optional<Callee> found = callee(node);
  if (found && found->routine->kind == Routine::Kind::Function)
    fail(node.span, ticked(node.name) + " is the same at every node; call it with no node before it");
  if (found) return expand(node, *found);
  std::vector<std::string> known = scope_.routine_names(false);
  if (node.form == Form::Applied) problems_.unknown(node.span, "function", node.name, known);
  for (const Field& field : component_.fields) known.push_back(field.name);
  problems_.unknown(node.span, "field", node.name, known);
}

void Checker::expand(Syntax& node, const Callee& callee) {
  if (callee.routine->kind == Routine::Kind::Procedure)
    fail(node.span, ticked(node.name) + " is a procedure, which has no value; call it as a statement");
  const Term result = types_.unknown();
  node.form = Form::Function;
  call_routine(node, callee, [&] {
    node.expansion = {callee.routine->syntax->expression};
    value(node.expansion[0], result);
  });
  give(node, result);
}

// The body goes first, so that an argument of the wrong type is the one to be reported.
void Checker::call_routine(Syntax& node, const Callee& callee, const std::function<void()>& body) {
  const RoutineSyntax& syntax = *callee.routine->syntax;
  check_arity(node, syntax.parameters.size());
  check_size(copied_ += syntax.size, node.span);
  problems_.spend(4 * kWorkPerAllocation * syntax.size, node.span);
  note_rewriting();
  Frame frame{callee.scope, callee.routine, frame_.call ? frame_.call : &node, mark(), frame_.node, frame_.state};
  const std::size_t first = node.args.size() - syntax.parameters.size();
  if (first > 0) {
    frame.node = node.variable = introduce("me", node.span, node_).variable;
    frame.state = node.op;
  }
  node.binders = syntax.parameters;
  blame(frame_.call ? nullptr : &node, [&] { enter(frame, node.binders, body); });
  for (std::size_t i = first; i < node.args.size(); ++i) value(node.args[i], node.binders[i - first].type);
  if (wildcard_count_ > 0) std::ranges::for_each(node.args, check_no_wildcard);
}

void Checker::routine_alone(const Routine& routine, const std::function<void()>& body) {
  std::vector<BinderSyntax> parameters = routine.syntax->parameters;
  enter({.scope = &scope_, .routine = &routine}, parameters, body);
  types_.propagate();
}

void Checker::enter(const Frame& frame, std::vector<BinderSyntax>& parameters, const std::function<void()>& body) {
  const Frame caller = std::exchange(frame_, frame);
  std::vector<BinderSyntax>* const wildcards = std::exchange(wildcards_, nullptr);
  declare(parameters);
  for (const BinderSyntax& parameter : parameters) declared_[parameter.variable].may_stay_open = true;
  body();
  leave(frame.first_variable);
  wildcards_ = wildcards;
  frame_ = caller;
}

void Checker::own_node(Syntax& node) {
  if (!in_component()) fail(node.span, "only a function under `component` may use `me`; make it an argument");
  if (context_ == Context::Binding)
    fail(node.span, "a constant is the same at every node, so it cannot depend on `me`");
  if (is_claim()) {
    if (frame_.node < 0)
      fail(node.span, "an assertion has to name the node, as in " + ticked("p." + frame_.call->name + "(...)"));
    node.op = Op::Var;
    node.variable = frame_.node;
  }
  give(node, node_);
}

void Checker::own_field(Syntax& node, int field) {
  if (context_ == Context::InitialValue)
    fail(node.span, "an initial value may use `me`, `Nodes` and constants, but no field");
  if (context_ == Context::Binding) fail(node.span, "a constant never changes, so it cannot depend on a field");
  node.op = is_claim() ? frame_.state : Op::Field;
  node.number = field;
  if (is_claim()) {
    node.args.push_back({.op = Op::Me, .span = node.span});
    value(node.args[0], node_);
  }
  give(node, types_.known(component_.fields[field].type));
}

// A function's body holds no temporal operator, so an argument means in it what it means at the call.
ExprRef Checker::build_call(const Syntax& node) {
  const std::size_t first = node.args.size() - node.binders.size();
  for (std::size_t i = 0; i < node.args.size(); ++i)
    substitute(i < first ? node.variable : node.binders[i - first].variable, build(node.args[i]), node.span);
  Expr result;
  blame(&node, [&] { result = *build(node.expansion[0]); });
  measure(result, node.span, problems_);
  result.span = node.span;
  return make_expr(std::move(result));
}

}  // namespace tlcv::frontend
