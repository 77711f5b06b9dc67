#include "frontend/checker.h"

#include "frontend/limits.h"
#include "frontend/measure.h"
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
  if (expr.op == Op::Add && expr.type.is(TypeKind::Seq)) expr.op = Op::Concat;
  if (expr.op == Op::Subtract && expr.type.is(TypeKind::Set)) expr.op = Op::Difference;
  if (expr.op == Op::Construct) expr.number = expr.type.find_constructor(expr.name).value_or(0);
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
      types_(problems_, scope.instances()),
      naming_([this](const std::string& name) { return is_taken(name); }),
      frame_{&scope},
      bool_(types_.known(Type::boolean())),
      nat_(types_.known(Type::nat())),
      node_(types_.known(Type::node())) {}

void Checker::defer(Inference::Deferred deferred) {
  if (frame_.call) {
    deferred.step = [call = frame_.call, step = std::move(deferred.step)](bool forced) {
      bool done = false;
      blame(call, [&] { done = step(forced); });
      return done;
    };
  }
  types_.defer(std::move(deferred));
}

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
  for (const Variable& declared : declared_) {
    const BinderSyntax& variable = declared.binder;
    if (declared.may_stay_open || types_.is_determined(variable.type, variable.span)) continue;
    const bool annotatable = in_assertion() && variable.name[0] != '_' && !declared.call;
    blame(declared.call, [&] {
      fail(variable.span,
           "cannot infer the type of " + ticked(variable.name[0] == '_' ? "_" : variable.name) +
               (annotatable ? "; write it where the variable is bound, as in `forall x: Nat. ...`" : ""));
    });
  }
  types_.check_enums();
  if (!rewritten_) return;
  for (Variable& variable : declared_) variable.placeholder = naming_.placeholder(variable.binder.name, !variable.call);
}

bool Checker::is_taken(const std::string& name) {
  return find_named(component_.interface.constants, name) >= 0 || find_named(component_.fields, name) >= 0 ||
         find_named(component_.uses, name) >= 0 || scope_.has_function(name, true, component_.span);
}

std::string Checker::name_of(int variable) const {
  return rewritten_ ? declared_[variable].placeholder : declared_[variable].binder.name;
}

std::vector<Binder> Checker::build(const std::vector<BinderSyntax>& binders) {
  std::vector<Binder> result;
  for (const BinderSyntax& binder : binders) {
    result.push_back(
        {binder.variable < 0 ? binder.name : name_of(binder.variable), types_.resolve(binder.type, binder.span)});
  }
  return result;
}

ExprRef Checker::build(const Syntax& node) {
  if (node.form == Form::Default) return build_default(node);
  if (node.form == Form::Several) return build_several(node);
  if (node.form == Form::Function) return build_call(node);
  if (node.form == Form::Comprehension) return build_comprehension(node);
  if (node.op == Op::Var && declared_[node.variable].value) return declared_[node.variable].value;
  Expr expr{.op = node.op,
            .type = types_.resolve(node.type, node.span),
            .name = node.op == Op::Var ? name_of(node.variable) : node.full_name(),
            .number = node.number,
            .event = node.event,
            .binders = build(node.binders),
            .implicit = node.implicit,
            .span = node.span,
            .indexed = node.indexed};
  for (const Syntax& arg : node.args) expr.args.push_back(build(arg));
  if (node.body) expr.args.push_back(node.body);
  specialise(expr);
  return without_sequence(std::move(expr));
}

/// `if o is some(v) then v else d`
ExprRef Checker::build_default(const Syntax& node) {
  const ExprRef option = build(node.args[0]);
  const ExprRef content = naming_.variable("v", option->type.argument(0), {});
  const ExprRef pattern = make_expr({.op = Op::Some, .type = option->type, .args = {content}});
  const ExprRef test = make_expr({.op = Op::Is, .args = {option, pattern}, .span = node.args[0].span});
  return make_expr({.op = Op::If,
                    .type = content->type,
                    .args = {test, content, build(node.args[1])},
                    .implicit = true,
                    .span = node.span});
}

ExprRef Checker::build_several(const Syntax& node) {
  const ExprRef set = build(node.args[0]);
  ExprRef result = build(node.args[1]);
  for (std::size_t i = node.args.size() - 1; i >= 2; --i)
    result = without_sequence({.op = node.op, .args = {build(node.args[i]), set, result}, .span = node.span});
  measure(*result, node.span, problems_);
  return result;
}

void Checker::substitute(int variable, ExprRef value, const Span& span) {
  measure(*value, span, problems_);
  declared_[variable].value = std::move(value);
}

ExprRef Checker::complete(std::vector<Binder>& parameters, const ExprRef& expr, const Span& span) {
  const std::size_t size = rewritten_ || is_claim() ? measure(*expr, span, problems_) : 0;
  if (!rewritten_) return expr;
  problems_.spend(kWorkPerAllocation * size, span);
  return naming_.settle(parameters, expr);
}

void Checker::complete(Handler& handler) {
  if (!rewritten_) return;
  problems_.spend(kWorkPerAllocation * measure(handler.body, handler.span, problems_), handler.span);
  naming_.settle(handler);
}

void check_arity(const Syntax& node, std::size_t expected) {
  const bool at_node = node.op == Op::Event || node.op == Op::Emits || node.op == Op::Before || node.op == Op::After;
  const std::size_t given = node.args.size() - (at_node ? 1 : 0);
  if (given == expected) return;
  const std::size_t index = node.indexed ? 1 : 0;
  fail(node.span, ticked(node.full_name()) + " takes " + counted(expected - index, "argument") + ", not " +
                      std::to_string(given - index));
}

}  // namespace tlcv::frontend
