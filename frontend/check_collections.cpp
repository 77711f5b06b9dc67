// Subscripts, images and sums, and what sequences share with sets.
#include <optional>
#include <utility>

#include "frontend/checker.h"
#include "frontend/measure.h"
#include "logic/syntax.h"

namespace tlcv::frontend {
namespace {

ExprRef spanned(Op op, const Type& type, std::vector<ExprRef> operands, const Span& span) {
  return make_expr({.op = op, .type = type, .args = std::move(operands), .span = span});
}

}  // namespace

void Checker::elements(Syntax& node, Term element) {
  if (node.op == Op::SetLiteral || node.op == Op::Filter) return value(node, set_of(element));
  value(node, types_.unknown());
  const auto step = [this, &node, element](bool forced) {
    const std::optional<TypeKind> kind = types_.kind(node.type);
    if (!kind && !forced) return false;
    if (kind == TypeKind::Seq) {
      note_rewriting();
      check_no_wildcard(node);
    }
    types_.unify(kind == TypeKind::Seq ? sequence_of(element) : set_of(element), node.type, node.span);
    return true;
  };
  defer({.span = node.span, .step = step, .result = element, .collection = node.type});
}

/// `m[k]` or `s[i]`.
void Checker::subscript(Syntax& node) {
  const Term key = types_.unknown();
  const Term stored = types_.unknown();
  value(node.args[0], types_.unknown());
  const auto step = [this, &node, key, stored](bool forced) {
    const Syntax& whole = node.args[0];
    const std::optional<TypeKind> kind = types_.kind(whole.type);
    if (!kind && !forced) return false;
    if (kind != TypeKind::Seq) {
      types_.unify(types_.compound(TypeKind::Map, {key, stored}), whole.type, whole.span);
      return true;
    }
    node.op = Op::Index;
    types_.unify(nat_, key, node.args[1].span);
    types_.unify(stored, types_.compound(TypeKind::Option, types_.arguments(whole.type)), node.span);
    return true;
  };
  defer({.span = node.span, .step = step, .result = stored, .collection = node.args[0].type});
  value(node.args[1], key);
  give(node, stored);
}

void Checker::comprehension(Syntax& node) {
  const Term element = types_.unknown();
  const Term result = node.op == Op::Sum ? nat_ : types_.unknown();
  give(node, node.op == Op::Sum ? nat_ : set_of(result));
  value(node.args[1], set_of(element));
  const std::size_t outer = mark();
  bind_element(node.args[0], element);
  if (node.args.size() > 3) condition(node.args[3]);
  value(node.args[2], result);
  leave(outer);
}

ExprRef Checker::build_comprehension(const Syntax& node) {
  ExprRef body = build(node.args[2]);
  if (node.op == Op::Image) body = spanned(Op::Some, Type::option(body->type), {body}, body->span);
  if (node.args.size() > 3) {
    const ExprRef nothing = spanned(node.op == Op::Image ? Op::None : Op::NatLiteral, body->type, {}, {});
    body =
        make_expr({.op = Op::If, .type = body->type, .args = {build(node.args[3]), body, nothing}, .implicit = true});
  }
  return spanned(node.op, types_.resolve(node.type, node.span), {build(node.args[0]), build(node.args[1]), body},
                 node.span);
}

Checker::Items Checker::items_of(const ExprRef& sequence, const Span& span) {
  const ExprRef index = naming_.variable("i", Type::nat(), {});
  const ExprRef length = spanned(Op::Length, Type::nat(), {sequence}, {});
  return {index,
          spanned(Op::Range, Type::set(Type::nat()), {spanned(Op::NatLiteral, Type::nat(), {}, {}), length}, span),
          spanned(Op::Index, Type::option(sequence->type.argument(0)), {sequence, index}, {})};
}

/// Writes `in` and the quantifiers over a sequence with a quantifier over its indices.
ExprRef Checker::without_sequence(Expr expr) {
  const bool is_test = expr.op == Op::In || expr.op == Op::NotIn;
  if ((!is_test && expr.op != Op::ForallIn && expr.op != Op::ExistsIn) || !expr.args[1]->type.is(TypeKind::Seq))
    return make_expr(std::move(expr));
  const auto [index, range, item] = items_of(expr.args[1], expr.args[1]->span);
  ExprRef body = connect(is_test ? Op::Equal : Op::Is, {item, spanned(Op::Some, item->type, {expr.args[0]}, {})});
  if (!is_test) body = connect(expr.op == Op::ForallIn ? Op::Implies : Op::And, {body, expr.args[2]});
  ExprRef result = spanned(expr.op == Op::ForallIn ? Op::ForallIn : Op::ExistsIn, {}, {index, range, body}, expr.span);
  if (expr.op == Op::NotIn) result = spanned(Op::Not, {}, {result}, expr.span);
  measure(*result, expr.span, problems_);
  return result;
}

}  // namespace tlcv::frontend
