#include "frontend/checker.h"

#include "frontend/wording.h"
#include "logic/notation.h"

namespace tlcv::frontend {
namespace {

bool needs_order(Op op) {
  return op == Op::Less || op == Op::LessEqual || op == Op::Greater || op == Op::GreaterEqual || op == Op::Max ||
         op == Op::Min;
}

/// Settles what depends on the final types.
void specialise(Expr& expr) {
  if (expr.op == Op::Add && expr.type.is(TypeKind::Set)) expr.op = Op::Union;
  if (expr.op == Op::Subtract && expr.type.is(TypeKind::Set)) expr.op = Op::Difference;
  if (expr.op == Op::Construct) expr.number = find_named(expr.type.constructors(), expr.name);
  if (!needs_order(expr.op)) return;
  const Type& type = expr.args[0]->type;
  if (type.is(TypeKind::Set) || type.is(TypeKind::Map)) {
    fail(expr.span, ticked(notation_of(expr.op)->text) +
                        " cannot compare sets or maps, since their order is unspecified" +
                        (type.is(TypeKind::Set) ? "; for inclusion, write `subset(A, B)`" : ""));
  }
}

}  // namespace

Checker::Checker(const Scope& scope, const Component& component, Context context)
    : scope_(scope),
      problems_(scope.problems()),
      component_(component),
      context_(context),
      types_(problems_),
      bool_(types_.known(Type::boolean())),
      nat_(types_.known(Type::nat())),
      node_(types_.known(Type::node())) {}

void Checker::finish() {
  for (const BinderSyntax& variable : matched_) {
    const int free = find(free_, variable.name, variable.span);
    if (free < 0) continue;
    const Span& use = free_[free].span;
    fail(variable.span, "this pattern binds " + ticked(variable.name) + ", which is also a free variable (line " +
                            std::to_string(use.line) + ", column " + std::to_string(use.column) +
                            "); give it another name, and compare the two with `==` if they are meant to be equal");
  }
  types_.settle();
  for (const BinderSyntax& variable : declared_) {
    if (types_.is_determined(variable.type, variable.span)) continue;
    const bool annotatable = in_assertion() && variable.name[0] != '_';
    fail(variable.span, "cannot infer the type of " + ticked(variable.name[0] == '_' ? "_" : variable.name) +
                            (annotatable ? "; write it where the variable is bound, as in `forall x: Nat. ...`" : ""));
  }
  types_.check_enums();
}

std::vector<Binder> Checker::build(const std::vector<BinderSyntax>& binders) {
  std::vector<Binder> result;
  for (const BinderSyntax& binder : binders) result.push_back({binder.name, types_.resolve(binder.type, binder.span)});
  return result;
}

ExprRef Checker::build(const Syntax& node) {
  Expr expr{.op = node.op,
            .type = types_.resolve(node.type, node.span),
            .name = node.full_name(),
            .number = node.number,
            .event = node.event,
            .binders = build(node.binders),
            .implicit = node.implicit,
            .span = node.span};
  for (const Syntax& arg : node.args) expr.args.push_back(build(arg));
  if (node.body) expr.args.push_back(node.body);
  specialise(expr);
  return make_expr(std::move(expr));
}

void check_arity(const Syntax& node, std::size_t expected) {
  const std::size_t given = node.args.size() - (node.op == Op::Event || node.op == Op::Emits ? 1 : 0);
  if (given == expected) return;
  fail(node.span,
       ticked(node.full_name()) + " takes " + counted(expected, "argument") + ", not " + std::to_string(given));
}

}  // namespace tlcv::frontend
