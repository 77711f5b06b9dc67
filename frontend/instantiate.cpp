#include "frontend/instantiate.h"

#include "frontend/limits.h"
#include "frontend/tokens.h"

namespace tlcv::frontend {
namespace {

void count_nodes(const Type& type, std::size_t depth, std::size_t& count, const Span& span) {
  count += 1 + type.constructors().size();
  if (depth > kMaxTypeDepth)
    fail(span, "this type is nested deeper than the limit of " + std::to_string(kMaxTypeDepth));
  if (count > kMaxTypeSize)
    fail(span, "written out, this type has more parts than the limit of " + std::to_string(kMaxTypeSize));
  for (const Type& argument : type.arguments()) count_nodes(argument, depth + 1, count, span);
  for (const Constructor& constructor : type.constructors()) {
    for (const Type& argument : constructor.arguments) count_nodes(argument, depth + 1, count, span);
  }
}

void count_nodes(const Expr& expr, std::size_t depth, std::size_t& count, const Span& span) {
  check_depth(depth, span);
  if (++count > kMaxAssertionSize) {
    fail(span, "with its definitions written out, this assertion has more parts than the limit of " +
                   std::to_string(kMaxAssertionSize));
  }
  for (const ExprRef& arg : expr.args) count_nodes(*arg, depth + 1, count, span);
}

/// Copies a tree and changes each node. The body of a definition stays shared between its calls.
class Rewriter {
 public:
  Rewriter(std::function<void(Expr&)> change, const Span& span, Problems& problems)
      : change_(std::move(change)), span_(span), problems_(problems) {}

  ExprRef operator()(const ExprRef& expr) {
    ExprRef& result = done_[expr];
    if (result) return result;
    problems_.spend(2 * kWorkPerAllocation + expr->name.size(), span_);
    Expr copy = *expr;
    for (ExprRef& arg : copy.args) arg = (*this)(arg);
    change_(copy);
    return result = make_expr(std::move(copy));
  }

 private:
  std::function<void(Expr&)> change_;
  const Span& span_;
  Problems& problems_;
  std::map<ExprRef, ExprRef> done_;
};

}  // namespace

std::size_t measure(const Type& type, const Span& span, Problems& problems) {
  std::size_t count = 0;
  count_nodes(type, 1, count, span);
  problems.spend(count, span);
  return count;
}

std::size_t measure(const Expr& assertion, const Span& span, Problems& problems) {
  std::size_t count = 0;
  count_nodes(assertion, 1, count, span);
  problems.spend(count, span);
  return count;
}

Type instantiate(const Type& type, const TypeSubstitution& substitution, const Span& span, Problems& problems) {
  if (substitution.empty()) return type;
  problems.spend(kWorkPerAllocation * measure(type, span, problems), span);
  Type result = substitute(type, substitution);
  measure(result, span, problems);
  return result;
}

Interface instantiate(const Interface& generic, const std::vector<Type>& arguments, const Span& span,
                      Problems& problems) {
  problems.spend(
      2 * kWorkPerAllocation * (generic.events.size() + generic.definitions.size() + generic.properties.size()), span);
  Interface result = generic;
  if (arguments == generic.type_arguments) return result;
  result.type_arguments = arguments;
  TypeSubstitution substitution;
  for (std::size_t i = 0; i < arguments.size(); ++i) substitution[generic.type_arguments[i].name()] = arguments[i];
  const auto fill = [&](Type& type) { type = instantiate(type, substitution, span, problems); };
  const auto fill_node = [&](Expr& expr) {
    fill(expr.type);
    for (Binder& binder : expr.binders) fill(binder.type);
  };
  Rewriter rewrite(fill_node, span, problems);
  for (EventSignature& event : result.events) {
    for (Type& parameter : event.parameters) fill(parameter);
  }
  for (Definition& definition : result.definitions) {
    for (Binder& parameter : definition.parameters) fill(parameter.type);
    definition.body = rewrite(definition.body);
  }
  for (Claim& property : result.properties) property.formula = rewrite(property.formula);
  return result;
}

ExprRef push_to_port(const ExprRef& body, int port, const std::string& use, const Span& span, Problems& problems) {
  const auto push = [&](Expr& expr) {
    if (expr.op == Op::Event) expr.event.port = port;
    if (expr.op == Op::Event || expr.op == Op::Call) expr.name = use + "." + expr.name;
  };
  return Rewriter(push, span, problems)(body);
}

}  // namespace tlcv::frontend
