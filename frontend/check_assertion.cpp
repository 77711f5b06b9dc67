#include <utility>

#include "frontend/checker.h"
#include "frontend/instantiate.h"
#include "frontend/limits.h"
#include "frontend/wording.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

/// Where an operator may stand.
struct Permission {
  bool in_handlers = false;
  bool in_properties = false;  ///< that is, it can be lowered
  bool is_value = false;
};

Permission permission_of(Op op) {
  switch (op) {
    case Op::IsCorrect:
    case Op::IsHonest:
    case Op::ByzantineSet:
    case Op::CorrectSet: return {.in_properties = true, .is_value = true};
    case Op::Round:
    case Op::Up:
    case Op::Gst: return {.is_value = true};
    case Op::Emits:
    case Op::Periodic:
    case Op::Self:
    case Op::Under:
    case Op::Next:
    case Op::OnSelf: return {};
    case Op::Forall:
    case Op::Exists:
    case Op::Event:
    case Op::Recovers:
    case Op::Always:
    case Op::Eventually:
    case Op::Historically:
    case Op::Once:
    case Op::AlwaysLater:
    case Op::Later:
    case Op::AlwaysEarlier:
    case Op::Earlier:
    case Op::Ever:
    case Op::Until:
    case Op::Since:
    case Op::Entails:
    case Op::LeadsTo:
    case Op::PrecededBy: return {.in_properties = true};
    default: return {true, true, true};
  }
}

std::string operator_name(Op op) {
  switch (op) {
    case Op::Forall:
    case Op::Exists: return "a quantifier without `in SET`";
    case Op::Event: return "an event";
    case Op::Emits: return "`emits`";
    case Op::Periodic: return "`periodic`";
    case Op::Recovers: return "`recovers`";
    case Op::ByzantineSet: return "`Byzantine`";
    case Op::Self: return "`self`";
    case Op::Under: return "`under`";
    default: return ticked(notation_of(op)->text);
  }
}

[[noreturn]] void fail_not_a_value(const std::string& what, const Span& span) {
  fail(span,
       what + " makes an assertion, which cannot stand where a value is expected; to compare assertions, write `<->`");
}

[[noreturn]] void fail_not_lowerable(const std::string& what, const Span& span) {
  fail(span, what + " cannot stand in an interface, since it cannot be lowered; a lemma may use it");
}

/// Its operands keep their place in memory, which deferred steps rely on. The node itself has none of those.
void close_over(Syntax& node, Op quantifier, std::vector<BinderSyntax> binders) {
  if (binders.empty()) return;
  Syntax closed{
      .op = quantifier, .span = node.span, .binders = std::move(binders), .type = node.type, .implicit = true};
  closed.args.push_back(std::move(node));
  node = std::move(closed);
}

}  // namespace

void Checker::check_allowed(const Syntax& node, Role role) const {
  if (node.op == Op::Me && in_assertion())
    fail(node.span, "`me` has no meaning in an assertion; name the node with a variable, as in `send(q, m)@p`");
  const Permission permission = permission_of(node.op);
  if (!permission.in_handlers && !in_assertion()) {
    fail(node.span, operator_name(node.op) + " may stand only in a property or a lemma" +
                        (node.op == Op::Entails ? "; did you mean `->` or `>=`?" : ""));
  }
  if (!permission.in_properties && context_ == Context::Property) fail_not_lowerable(operator_name(node.op), node.span);
  if (!permission.is_value && role == Role::Value) fail_not_a_value(operator_name(node.op), node.span);
}

void Checker::assertion(Syntax& node, std::vector<BinderSyntax>& parameters) {
  declare(parameters);
  check(node, bool_, Role::Assertion);
  finish();
  close_over(node, Op::Forall, free_);
}

std::vector<BinderSyntax> Checker::value_over(Syntax& node, const std::vector<Binder>& variables) {
  for (const Binder& binder : variables)
    variables_.push_back(introduce(binder.name, node.span, types_.known(binder.type)));
  value(node, types_.unknown());
  if (!free_.empty()) {
    const bool is_field = find(component_.fields, free_[0].name, node.span) >= 0;
    fail(free_[0].span, ticked(free_[0].name) + " is no variable of the claim" +
                            (is_field ? "; the field is " + ticked("p." + free_[0].name)
                                      : suggestion(free_[0].name, names_of(variables))));
  }
  finish();
  return variables_;
}

void Checker::declare(std::vector<BinderSyntax>& binders) {
  for (BinderSyntax& binder : binders) {
    check_variable_name(binder.name, binder.span);
    const std::vector<std::string> none;
    const std::vector<std::string>& parameters = in_component() ? component_.type_parameters : none;
    binder.type =
        binder.annotation ? types_.known(frame_.scope->resolve(*binder.annotation, parameters)) : types_.unknown();
    variables_.push_back(introduce(binder.name, binder.span, binder.type));
    binder.variable = variables_.back().variable;
  }
}

void Checker::quantifier(Syntax& node) {
  give(node, bool_);
  const std::size_t outer = mark();
  declare(node.binders);
  check(node.args[0], bool_, Role::Assertion);
  leave(outer);
}

/// An event, `emits`, `periodic`, `recovers` or `self`, at a node.
void Checker::occurrence(Syntax& node) {
  std::vector<Term> operands = {node_};
  if (node.op == Op::Event || node.op == Op::Emits) {
    for (const Type& parameter : event(node).parameters) operands.push_back(types_.known(parameter));
  }
  if (node.op == Op::Emits) check_direction(node, false);
  std::vector<BinderSyntax> wildcards;
  wildcards_ = &wildcards;
  operation(node, bool_, operands);
  wildcards_ = nullptr;
  close_over(node, Op::Exists, std::move(wildcards));
}

void Checker::under(Syntax& node) {
  node.number = port(node.name, node.span);
  const std::optional<Binder>& index = component_.uses[node.number].index;
  if (!node.args.empty() && !index) fail(node.span, ticked(node.name) + " is no family, so it takes no index");
  if (!node.args.empty() && index) value(node.args[0], types_.known(index->type));
  give(node, bool_);
}

void Checker::wildcard(Syntax& node) {
  if (!wildcards_) fail(node.span, "`_` may stand only in a pattern, or in an event of an assertion");
  node.op = Op::Var;
  node.name = "_" + std::to_string(++wildcard_count_);
  wildcards_->push_back(introduce(node.name, node.span, node.type));
  node.variable = wildcards_->back().variable;
}

/// Its node is checked already.
void Checker::field_at_node(Syntax& node) {
  if (!in_assertion() || node.form == Form::Part)
    fail(node.span, "a handler or a function sees only its own node's fields and functions, by their bare names");
  if (context_ == Context::Property) fail_not_lowerable("a field", node.span);
  const int field = find(component_.fields, node.name, node.span);
  if (field < 0) return function_at_node(node);
  if (node.form == Form::Applied) fail(node.span, ticked(node.name) + " is a field, not a function");
  node.number = field;
  give(node, types_.known(component_.fields[field].type));
}

void Checker::call(Syntax& node, Role role) {
  const int at = port(node.qualifier, node.span);
  const Interface& interface = interface_at(at);
  const int index = find(interface.definitions, node.name, node.span);
  if (index < 0) fail_unknown_call(node, interface);
  const std::string what = "the definition " + ticked(node.full_name());
  if (!in_assertion()) fail(node.span, what + " may stand only in a property or a lemma");
  if (role == Role::Value) fail_not_a_value(what, node.span);
  const Definition& definition = interface.definitions[index];
  node.op = Op::Call;
  check_index(node, at);
  check_arity(node, definition.parameters.size());
  node.body =
      at == EventRef::kOwn ? definition.body : push_to_port(definition.body, at, node.qualifier, node.span, problems_);
  std::vector<Term> operands;
  for (const Binder& parameter : definition.parameters) {
    operands.push_back(types_.known(parameter.type));
    node.binders.push_back({parameter.name, std::nullopt, node.span, operands.back()});
  }
  operation(node, bool_, operands);
}

void Checker::fail_unknown_call(const Syntax& node, const Interface& interface) const {
  if (find_named(interface.events, node.name) >= 0) {
    fail(node.span, "the event " + ticked(node.full_name()) +
                        (in_assertion() ? " needs the node where it happens, as in `...@p`" : " has no value"));
  }
  if (node.full_name() == "sum") fail(node.span, "a sum has the form `sum(VALUE for PATTERN in SET)`");
  std::vector<std::string> known = names_of(interface.definitions);
  for (std::string& function : frame_.scope->routine_names(false)) known.push_back(std::move(function));
  for (const Notation& notation : notations()) {
    if (notation.fixity != Fixity::Infix && notation.fixity != Fixity::Constant) known.emplace_back(notation.text);
  }
  problems_.unknown(node.span, in_assertion() ? "function or definition" : "function", node.name, known);
}

}  // namespace tlcv::frontend
