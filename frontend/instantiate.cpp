#include "frontend/instantiate.h"

#include <algorithm>

#include "frontend/limits.h"
#include "frontend/measure.h"

namespace tlcv::frontend {
namespace {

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

Type Instances::of(const Type& generic, const TypeSubstitution& substitution, const Span& span) {
  if (substitution.empty()) return generic;
  problems_.spend(kWorkPerAllocation * substitution.size(), span);
  std::size_t hash = generic.hash();
  for (const auto& [name, type] : substitution) hash = hash * 31 + type.hash();
  for (auto [entry, end] = instances_.equal_range(hash); entry != end; ++entry) {
    problems_.spend(kWorkPerAllocation, span);
    if (entry->second.generic == generic && entry->second.substitution == substitution) return entry->second.type;
  }
  problems_.spend(kWorkPerAllocation * generic.size(), span);
  Type type = substitute(generic, substitution);
  measure(type, span);
  instances_.emplace(hash, Instance{generic, substitution, type});
  return type;
}

bool Instances::are_alike(const Type& left, const Type& right) {
  if (left.name() != right.name()) return false;
  Comparison& known = comparisons_[{left.hash(), right.hash()}];
  if (known.left != left || known.right != right) {
    known = {left, right,
             std::ranges::equal(left.constructors(), right.constructors(), {}, &Constructor::name, &Constructor::name)};
  }
  return known.alike;
}

Interface instantiate(const Interface& generic, const std::vector<Type>& arguments, const Span& span,
                      Instances& instances, Problems& problems) {
  problems.spend(
      2 * kWorkPerAllocation * (generic.events.size() + generic.definitions.size() + generic.properties.size()), span);
  Interface result = generic;
  if (arguments == generic.type_arguments) return result;
  result.type_arguments = arguments;
  TypeSubstitution substitution;
  for (std::size_t i = 0; i < arguments.size(); ++i) substitution[generic.type_arguments[i].name()] = arguments[i];
  const auto fill = [&](Type& type) { type = instances.of(type, substitution, span); };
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
