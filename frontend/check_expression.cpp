#include <span>

#include "frontend/checker.h"
#include "frontend/limits.h"
#include "frontend/tokens.h"
#include "logic/notation.h"

namespace tlcv::frontend {

void Checker::check(Syntax& node, Term expected, Role role) {
  const std::size_t outer = mark();
  visit(node, expected, role);
  leave(outer);
}

/// Only `is`, and an `and` around it, leave variables in scope.
void Checker::visit(Syntax& node, Term expected, Role role) {
  node.type = expected;
  resolve_fault_word(node);
  check_allowed(node, role);
  check_depth(++depth_, node.span);
  dispatch(node, role);
  --depth_;
}

void Checker::dispatch(Syntax& node, Role role) {
  const Term expected = node.type;
  if (node.form == Form::Default) {
    note_rewriting();
    return operation(node, expected, {types_.compound(TypeKind::Option, {expected}), expected});
  }
  switch (node.op) {
    case Op::Var: return variable(node, role);
    case Op::Wildcard: return wildcard(node);
    case Op::BoolLiteral:
    case Op::NatLiteral:
    case Op::Tuple:
    case Op::None:
    case Op::Some:
    case Op::Construct: return operation(node, expected, parts_of_value(node, wildcards_ != nullptr));
    case Op::Me: return own_node(node);
    case Op::Nodes:
    case Op::ByzantineSet:
    case Op::CorrectSet: return give(node, set_of(node_));
    case Op::Round:
    case Op::Gst: return give(node, nat_);
    case Op::If: return conditional(node, role);
    case Op::Equal:
    case Op::NotEqual:
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual: return operation(node, bool_, std::vector<Term>(2, types_.unknown()));
    case Op::In:
    case Op::NotIn: {
      const Term element = types_.unknown();
      operation(node, bool_, {element});
      return elements(node.args[1], element);
    }
    case Op::Is:
      give(node, bool_);
      value(node.args[0], types_.unknown());
      return pattern(node.args[1], node.args[0].type);
    case Op::Add:
    case Op::Subtract: return sum(node);
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return operation(node, nat_, {nat_, nat_});
    case Op::Intersection: return operation(node, set_of(types_.unknown()), {expected, expected});
    case Op::Range: return operation(node, set_of(nat_), {nat_, nat_});
    case Op::SeqLiteral:
    case Op::SetLiteral: {
      const Term element = types_.unknown();
      return operation(node, node.op == Op::SetLiteral ? set_of(element) : sequence_of(element),
                       std::vector<Term>(node.args.size(), element));
    }
    case Op::Slice: return operation(node, sequence_of(types_.unknown()), {expected, nat_, nat_});
    case Op::Image:
    case Op::Sum: return comprehension(node);
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn: return over_set(node, role);
    case Op::Select: return select(node);
    case Op::Lookup: return subscript(node);
    case Op::Store: {
      const Term key = types_.unknown();
      const Term stored = types_.unknown();
      return operation(node, types_.compound(TypeKind::Map, {key, stored}), {expected, key, stored});
    }
    case Op::Forall:
    case Op::Exists: return quantifier(node);
    case Op::Call: return named_call(node, role);
    case Op::Event:
    case Op::Emits:
    case Op::Periodic:
    case Op::Recovers:
    case Op::Self: return occurrence(node);
    case Op::Before:
    case Op::After: return member(node, role);
    case Op::Under: return under(node);
    default: return connective(node, role);
  }
}

void Checker::give(Syntax& node, Term type) { types_.unify(node.type, type, node.span); }

void Checker::operation(Syntax& node, Term result, const std::vector<Term>& operands) {
  give(node, result);
  for (std::size_t i = 0; i < operands.size(); ++i) value(node.args[i], operands[i]);
}

/// The Boolean and the temporal operators.
void Checker::connective(Syntax& node, Role role) {
  give(node, bool_);
  const bool passes_on = node.op != Op::Or && node.op != Op::Iff && node.op != Op::Until && node.op != Op::Since;
  const std::size_t outer = mark();
  for (Syntax& operand : node.args) {
    visit(operand, bool_, role);
    if (!passes_on) leave(outer);
  }
  if (node.op != Op::And) leave(outer);
}

void Checker::conditional(Syntax& node, Role role) {
  const std::size_t outer = mark();
  visit(node.args[0], bool_, role);
  check(node.args[1], node.type, role);
  leave(outer);
  check(node.args[2], node.type, role);
}

/// Like any other quantifier of an assertion, one over a set plainly binds, so it may hide a name.
void Checker::bind_element(Syntax& node, Term element) {
  if (node.op != Op::Var || !in_assertion()) return pattern(node, element);
  node.type = element;
  bind(node, true);
}

void Checker::over_set(Syntax& node, Role role) {
  const bool several = node.form == Form::Several;
  Syntax& set = node.args[several ? 0 : 1];
  const Term element = types_.unknown();
  node.op == Op::Filter ? value(set, set_of(element)) : elements(set, element);
  give(node, node.op == Op::Filter ? set.type : bool_);
  const std::size_t outer = mark();
  if (several) {
    note_rewriting();
    check_no_wildcard(set);
    for (Syntax& bound : std::span(node.args).subspan(2)) {
      if (bound.op == Op::Var && find_variable(bound.name, bound.span) >= static_cast<int>(outer))
        fail(bound.span, ticked(bound.name) + " is declared twice");
      bind_element(bound, element);
    }
  } else {
    bind_element(node.args[0], element);
  }
  check(node.args[several ? 1 : 2], bool_, node.op == Op::Filter ? Role::Value : role);
  leave(outer);
}

void Checker::function(Syntax& node) {
  const Notation* reserved = find_notation(node.name, Fixity::Function);
  Op op = (reserved ? reserved : find_notation(node.name, Fixity::FreeFunction))->op;
  if (node.args.size() == 1) op = op == Op::Max ? Op::SetMax : op == Op::Min ? Op::SetMin : op;
  check_arity(node, op == Op::Max || op == Op::Min || op == Op::Subset || op == Op::Prefix ? 2 : 1);
  node.op = op;
  node.name.clear();
  check_allowed(node, Role::Value);
  const Term any = types_.unknown();
  switch (op) {
    case Op::Max:
    case Op::Min: return operation(node, any, {any, any});
    case Op::SetMax:
    case Op::SetMin: return operation(node, types_.compound(TypeKind::Option, {any}), {set_of(any)});
    case Op::Size: return operation(node, nat_, {set_of(any)});
    case Op::Subset: return operation(node, bool_, {set_of(any), set_of(any)});
    case Op::Length: return operation(node, nat_, {sequence_of(any)});
    case Op::Prefix: return operation(node, bool_, {sequence_of(any), sequence_of(any)});
    case Op::Majority: return operation(node, bool_, {set_of(node_)});
    case Op::ConstMap: return operation(node, types_.compound(TypeKind::Map, {types_.unknown(), any}), {any});
    default: return operation(node, op == Op::Rank ? nat_ : bool_, {node_});
  }
}

void Checker::select(Syntax& node) {
  value(node.args[0], types_.unknown());
  const auto step = [this, &node](bool forced) {
    const Syntax& tuple = node.args[0];
    const std::optional<TypeKind> kind = types_.kind(tuple.type);
    if (!kind && forced)
      fail(tuple.span, "cannot infer the type of this tuple; write it, as in `forall x: (Nat, Node). ...`");
    if (!kind) return false;
    const std::vector<Term> parts = types_.arguments(tuple.type);
    problems_.spend(kWorkPerAllocation * parts.size(), node.span);
    if (kind != TypeKind::Tuple || node.number >= parts.size()) {
      fail(node.span, "a value of type " + types_.describe(tuple.type) + " has no part " + std::to_string(node.number) +
                          (kind == TypeKind::Tuple                      ? "; parts count from 0"
                           : types_.enumeration(tuple.type).is_record() ? "; a record's parts go by name"
                                                                        : ""));
    }
    give(node, parts[node.number]);
    return true;
  };
  defer({node.span, step, node.type});
}

/// `+` and `-` on numbers or on sets, and `+` on sequences.
void Checker::sum(Syntax& node) {
  operation(node, node.type, {node.type, node.type});
  const auto step = [this, &node](bool forced) {
    const std::optional<TypeKind> kind = types_.kind(node.type);
    const bool joins = node.op == Op::Add;
    if (kind && kind != TypeKind::Nat && kind != TypeKind::Set && !(joins && kind == TypeKind::Seq)) {
      fail(node.span,
           std::string(joins ? "`+` works on numbers, sets and sequences" : "`-` works on numbers and on sets") +
               ", not on " + types_.describe(node.type));
    }
    if (!kind && forced)
      fail(node.span, "cannot infer whether these are numbers or sets; write a type, as in `forall x: Nat. ...`");
    return kind.has_value();
  };
  defer({node.span, step, bool_});
}

}  // namespace tlcv::frontend
