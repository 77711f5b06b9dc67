#include "frontend/checker.h"
#include "frontend/limits.h"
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
  check_allowed(node, role);
  switch (node.op) {
    case Op::Var: return variable(node, role);
    case Op::Wildcard: return wildcard(node);
    case Op::BoolLiteral:
    case Op::NatLiteral:
    case Op::Tuple:
    case Op::None:
    case Op::Some:
    case Op::Construct: return operation(node, expected, parts_of_value(node));
    case Op::Me: return give(node, node_);
    case Op::Nodes:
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
      return operation(node, bool_, {element, set_of(element)});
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
    case Op::SetLiteral: {
      const Term element = types_.unknown();
      return operation(node, set_of(element), std::vector<Term>(node.args.size(), element));
    }
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn: return over_set(node, role);
    case Op::Select: return select(node);
    case Op::Lookup: {
      const Term key = types_.unknown();
      const Term stored = types_.unknown();
      operation(node, expected, {types_.compound(TypeKind::Map, {key, stored}), key});
      return give(node, stored);
    }
    case Op::Forall:
    case Op::Exists: return quantifier(node);
    case Op::Call:
      return node.qualifier.empty() && find_notation(node.name, Fixity::Function) ? function(node) : call(node, role);
    case Op::Event:
    case Op::Emits:
    case Op::Periodic:
    case Op::Self: return occurrence(node);
    case Op::Before:
    case Op::After: return field_at_node(node, role);
    case Op::Under: node.number = port(node.name, node.span); return give(node, bool_);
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
  const bool passes_on = node.op != Op::Or && node.op != Op::Iff;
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

void Checker::over_set(Syntax& node, Role role) {
  const Term element = types_.unknown();
  value(node.args[1], set_of(element));
  give(node, node.op == Op::Filter ? node.args[1].type : bool_);
  const std::size_t outer = mark();
  if (Syntax& bound = node.args[0]; bound.op == Op::Var && in_assertion()) {
    // Like any other quantifier of an assertion, this one plainly binds, so it may hide a name.
    bound.type = element;
    bind(bound, true);
  } else {
    pattern(bound, element);
  }
  check(node.args[2], bool_, node.op == Op::Filter ? Role::Value : role);
  leave(outer);
}

void Checker::function(Syntax& node) {
  Op op = find_notation(node.name, Fixity::Function)->op;
  if (node.args.size() == 1) op = op == Op::Max ? Op::SetMax : op == Op::Min ? Op::SetMin : op;
  check_arity(node, op == Op::Max || op == Op::Min || op == Op::Subset ? 2 : 1);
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
    case Op::Majority: return operation(node, bool_, {set_of(node_)});
    case Op::ConstMap: return operation(node, types_.compound(TypeKind::Map, {types_.unknown(), any}), {any});
    default: return operation(node, op == Op::Rank ? nat_ : bool_, {node_});
  }
}

void Checker::select(Syntax& node) {
  value(node.args[0], types_.unknown());
  types_.defer(node.span, [this, &node](bool forced) {
    const Syntax& tuple = node.args[0];
    const std::optional<TypeKind> kind = types_.kind(tuple.type);
    if (!kind && forced)
      fail(tuple.span, "cannot infer the type of this tuple; write it, as in `forall x: (Nat, Node). ...`");
    if (!kind) return false;
    const std::vector<Term> parts = types_.arguments(tuple.type);
    problems_.spend(kWorkPerAllocation * parts.size(), node.span);
    if (kind != TypeKind::Tuple || node.number >= parts.size()) {
      fail(node.span, "a value of type " + types_.describe(tuple.type) + " has no part " + std::to_string(node.number) +
                          (kind == TypeKind::Tuple ? "; parts count from 0" : ""));
    }
    give(node, parts[node.number]);
    return true;
  });
}

/// `+` and `-`, on numbers or on sets.
void Checker::sum(Syntax& node) {
  operation(node, node.type, {node.type, node.type});
  types_.defer(node.span, [this, &node](bool forced) {
    const std::optional<TypeKind> kind = types_.kind(node.type);
    if (kind && kind != TypeKind::Nat && kind != TypeKind::Set) {
      fail(node.span,
           ticked(notation_of(node.op)->text) + " works on numbers and on sets, not on " + types_.describe(node.type));
    }
    if (!kind && forced)
      fail(node.span, "cannot infer whether these are numbers or sets; write a type, as in `forall x: Nat. ...`");
    return kind.has_value();
  });
}

}  // namespace tlcv::frontend
