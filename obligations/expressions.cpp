// The meaning of expressions and patterns.
#include "obligations/translator.h"

namespace tlcv {

TermList Translator::row(const std::vector<ExprRef>& exprs, std::size_t first, const Scope& scope) {
  TermList result;
  for (std::size_t i = first; i < exprs.size(); ++i) result = joined(result, value(*exprs[i], scope));
  return result;
}

Term Translator::match(const Expr& pattern, const TermList& matched, Scope& scope) {
  if (pattern.op == Op::Var) scope.variables[pattern.name] = matched;
  if (pattern.op == Op::Var || pattern.op == Op::Wildcard) return terms_.truth(true);
  if (pattern.op == Op::BoolLiteral || pattern.op == Op::NatLiteral)
    return terms_.equal(matched, value(pattern, scope));
  TermList conditions;
  std::vector<TermList> parts;
  if (pattern.op == Op::Tuple) {
    parts = values_.split(pattern.type.arguments(), matched);
  } else {
    const std::size_t index = pattern.op == Op::Construct ? pattern.number : (pattern.op == Op::Some ? 1 : 0);
    conditions.push_back(values_.is(pattern.type, matched, index));
    parts =
        values_.split(alternatives(pattern.type).at(index).arguments, values_.arguments(pattern.type, matched, index));
  }
  for (std::size_t i = 0; i < parts.size(); ++i) conditions.push_back(match(*pattern.args.at(i), parts[i], scope));
  return terms_.all(conditions);
}

/// As `formula`, and leaves in `scope` what the expression binds with `is`.
Term Translator::condition(const Expr& expr, Scope& scope) {
  if (expr.op == Op::Is) return match(*expr.args[1], value(*expr.args[0], scope), scope);
  if (expr.op != Op::And) return formula(expr, scope);
  const Term left = condition(*expr.args[0], scope);
  return terms_.all({left, condition(*expr.args[1], scope)});
}

Term Translator::comparison(const Expr& expr, const Scope& scope) {
  // That two sets meet, as quorums do, is of use only by way of an element that they share.
  const bool is_meeting = expr.op == Op::NotEqual && expr.args[0]->op == Op::Intersection &&
                          expr.args[1]->op == Op::SetLiteral && expr.args[1]->args.empty();
  if (is_meeting) {
    const TermList element = values_.variables(expr.args[0]->type.argument(0));
    return terms_.exists(element, words_.member(formula(*expr.args[0], scope), element));
  }
  const TermList left = value(*expr.args[0], scope);
  const TermList right = value(*expr.args[1], scope);
  const Type& type = expr.args[0]->type;
  const auto equal = [&] {
    return type.is(TypeKind::Seq) ? words_.sequences.equal(type, left[0], right[0]) : terms_.equal(left, right);
  };
  switch (expr.op) {
    case Op::Less: return values_.less(type, left, right);
    case Op::LessEqual: return terms_.negate(values_.less(type, right, left));
    case Op::Greater: return values_.less(type, right, left);
    case Op::GreaterEqual: return terms_.negate(values_.less(type, left, right));
    case Op::In: return words_.member(right[0], left);
    case Op::NotIn: return terms_.negate(words_.member(right[0], left));
    case Op::NotEqual: return terms_.negate(equal());
    default: return equal();
  }
}

Term Translator::arithmetic(const Expr& expr, const Scope& scope) {
  const Term left = formula(*expr.args[0], scope);
  const Term right = formula(*expr.args[1], scope);
  switch (expr.op) {
    case Op::Add: return terms_.add(left, right);
    case Op::Subtract: return terms_.monus(left, right);
    case Op::Multiply: return words_.product(left, right);
    case Op::Divide: return words_.quotient(left, right);
    default: return words_.remainder(left, right);
  }
}

Term Translator::set_operation(const Expr& expr, const Scope& scope) {
  const bool literal = expr.op == Op::SetLiteral;
  Term set = literal ? words_.empty(expr.type) : formula(*expr.args[0], scope);
  if (expr.op == Op::Intersection) return words_.combine("intersection", set, value(*expr.args[1], scope));
  const bool removes = expr.op == Op::Difference;
  const Expr& other = literal ? expr : *expr.args[1];
  if (other.op != Op::SetLiteral) return words_.combine(removes ? "difference" : "union", set, value(other, scope));
  for (const ExprRef& element : other.args)
    set = words_.combine(removes ? "remove" : "insert", set, value(*element, scope));
  return set;
}

Term Translator::over_elements(const Expr& expr, const Scope& scope) {
  const Expr& set_expr = *expr.args[expr.op == Op::Subset ? 0 : 1];
  const Type& type = set_expr.type.argument(0);
  const Term set = formula(set_expr, scope);
  const TermList element = values_.variables(type);
  const Term inside = terms_.all({values_.well_formed(type, element), words_.member(set, element)});
  if (expr.op == Op::Subset) {
    return terms_.forall(element, terms_.implies(inside, words_.member(formula(*expr.args[1], scope), element)));
  }
  Scope inner = scope;
  const Term matches = match(*expr.args[0], element, inner);
  if (expr.op == Op::Image) {
    const Type& option = expr.args[2]->type;
    const TermList given = value(*expr.args[2], inner);
    const TermList yield =
        joined({terms_.all({matches, values_.is(option, given, 1)})}, values_.arguments(option, given, 1));
    return words_.definitions.image(set, element, yield, values_.layout(expr.type)[0]);
  }
  const Term body = formula(*expr.args[2], inner);
  if (expr.op == Op::Sum) return words_.definitions.sum(set, element, terms_.ite(matches, body, terms_.number(0)));
  if (expr.op == Op::Filter) return words_.definitions.filter(set, element, terms_.all({matches, body}));
  if (expr.op == Op::ExistsIn) return terms_.exists(element, terms_.all({inside, matches, body}));
  return terms_.forall(element, terms_.implies(terms_.all({inside, matches}), body));
}

TermList Translator::sequence_operation(const Expr& expr, const Scope& scope) {
  Sequences& sequences = words_.sequences;
  const auto operand = [&](std::size_t index) { return formula(*expr.args.at(index), scope); };
  const auto with_items = [&](Term sequence, const Expr& literal) {
    for (const ExprRef& element : literal.args) sequence = sequences.push(sequence, value(*element, scope));
    return sequence;
  };
  if (expr.op == Op::SeqLiteral) return {with_items(sequences.nil(expr.type), expr)};
  const Type& type = expr.args[0]->type;
  const Term first = operand(0);
  if (expr.op == Op::Length) return {sequences.length(first)};
  if (expr.op == Op::Concat && expr.args[1]->op == Op::SeqLiteral) return {with_items(first, *expr.args[1])};
  const Term second = operand(1);
  switch (expr.op) {
    case Op::Concat: return {sequences.concat(first, second)};
    case Op::Slice: return {sequences.drop(sequences.take(first, operand(2)), second)};
    case Op::Prefix: return {sequences.is_prefix(type, first, second)};
    default:
      return terms_.ite(terms_.less(second, sequences.length(first)),
                        values_.construct(expr.type, 1, sequences.item(type, first, second)),
                        values_.construct(expr.type, 0, {}));
  }
}

TermList Translator::value(const Expr& expr, const Scope& scope) {
  const auto operand = [&](std::size_t index) { return value(*expr.args.at(index), scope); };
  switch (expr.op) {
    case Op::BoolLiteral: return {terms_.truth(expr.number != 0)};
    case Op::NatLiteral: return {terms_.number(expr.number)};
    case Op::Var: return scope.variables.at(expr.name);
    case Op::Tuple: return row(expr.args, 0, scope);
    case Op::None: return values_.construct(expr.type, 0, {});
    case Op::Some: return values_.construct(expr.type, 1, operand(0));
    case Op::Construct: return values_.construct(expr.type, expr.number, row(expr.args, 0, scope));
    case Op::Me: return {scope.me};
    case Op::Field: return scope.fields.at(expr.number);
    case Op::Constant: return words_.constant(expr.number);
    case Op::Nodes: return {words_.nodes()};
    case Op::Not: return {terms_.negate(operand(0)[0])};
    case Op::Or: return {terms_.any(row(expr.args, 0, scope))};
    case Op::And:
    case Op::Is: {
      Scope inner = scope;
      return {condition(expr, inner)};
    }
    case Op::Implies:
    case Op::If: {
      Scope inner = scope;
      const Term test = condition(*expr.args[0], inner);
      const TermList then = value(*expr.args[1], inner);
      return expr.op == Op::If ? terms_.ite(test, then, operand(2)) : TermList{terms_.implies(test, then[0])};
    }
    case Op::Iff:
    case Op::Equal:
    case Op::NotEqual:
    case Op::Less:
    case Op::LessEqual:
    case Op::Greater:
    case Op::GreaterEqual:
    case Op::In:
    case Op::NotIn: return {comparison(expr, scope)};
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Divide:
    case Op::Modulo: return {arithmetic(expr, scope)};
    case Op::Max:
    case Op::Min: {
      const TermList left = operand(0);
      const TermList right = operand(1);
      const Term below = values_.less(expr.type, left, right);
      return expr.op == Op::Max ? terms_.ite(below, right, left) : terms_.ite(below, left, right);
    }
    case Op::SetLiteral:
    case Op::Union:
    case Op::Difference:
    case Op::Intersection: return {set_operation(expr, scope)};
    case Op::Filter:
    case Op::ForallIn:
    case Op::ExistsIn:
    case Op::Image:
    case Op::Sum:
    case Op::Subset: return {over_elements(expr, scope)};
    case Op::Range: {
      const Term from = operand(0)[0];
      return {words_.range(from, operand(1)[0])};
    }
    case Op::Choice: return choose(expr, scope);
    case Op::SeqLiteral:
    case Op::Concat:
    case Op::Length:
    case Op::Index:
    case Op::Slice:
    case Op::Prefix: return sequence_operation(expr, scope);
    case Op::Store: {
      const Term map = operand(0)[0];
      return {words_.combine("store", map, row(expr.args, 1, scope))};
    }
    case Op::Size: return {words_.size(operand(0)[0])};
    case Op::Majority: return {words_.majority(operand(0)[0])};
    case Op::SetMax:
    case Op::SetMin: {
      const Term set = operand(0)[0];
      const TermList best = words_.extreme(expr.op == Op::SetMax, expr.args[0]->type, set);
      return terms_.ite(words_.holds(set, best), values_.construct(expr.type, 1, best),
                        values_.construct(expr.type, 0, {}));
    }
    case Op::Select: return values_.split(expr.args[0]->type.parts(), operand(0)).at(expr.number);
    case Op::Lookup: {
      const Term map = operand(0)[0];
      return words_.lookup(expr.args[0]->type, map, operand(1));
    }
    case Op::ConstMap: return {words_.constant_map(expr.type, operand(0))};
    case Op::Rank: return {values_.rank(operand(0)[0])};
    default: return assertion(expr, scope);
  }
}

}  // namespace tlcv
