#include "frontend/instantiate.h"

#include <algorithm>
#include <set>

#include "frontend/limits.h"
#include "frontend/measure.h"
#include "logic/syntax.h"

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

/// The bodies of the definitions, the conditions and the properties.
std::vector<ExprRef*> formulas_of(Interface& interface) {
  std::vector<ExprRef*> formulas;
  for (Definition& definition : interface.definitions) formulas.push_back(&definition.body);
  for (Claim& condition : interface.conditions) formulas.push_back(&condition.formula);
  for (Claim& property : interface.properties) formulas.push_back(&property.formula);
  return formulas;
}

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
  }
  for (Constant& constant : result.constants) fill(constant.type);
  for (ExprRef* formula : formulas_of(result)) *formula = rewrite(*formula);
  return result;
}

// The values have no free variables, so nothing is captured.
void bind_constants(Interface& interface, const std::vector<ExprRef>& values, const Span& span, Problems& problems) {
  const auto bind = [&](Expr& expr) {
    if (expr.op == Op::Constant) expr = *values.at(expr.number);
  };
  Rewriter rewrite(bind, span, problems);
  for (ExprRef* formula : formulas_of(interface)) measure(*(*formula = rewrite(*formula)), span, problems);
}

void share_recovery(Interface& interface, const Span& span, Problems& problems) {
  const std::optional<EventRef> recovery = recovery_event(interface);
  if (!recovery) return;
  const auto share = [&](Expr& expr) {
    if (expr.op == Op::Event && expr.event == recovery) expr.op = Op::Recovers;
  };
  Rewriter rewrite(share, span, problems);
  for (ExprRef* formula : formulas_of(interface)) *formula = rewrite(*formula);
  interface.events.pop_back();
}

Binder add_index(Interface& interface, const Type& type, const Span& span, Problems& problems) {
  std::set<std::string> taken;
  const auto note_names = [&](Expr& expr) {
    taken.insert(expr.name);
    for (const Binder& binder : expr.binders) taken.insert(binder.name);
  };
  Rewriter survey(note_names, span, problems);
  for (const ExprRef* formula : formulas_of(interface)) survey(*formula);
  for (const Definition& definition : interface.definitions) {
    for (const Binder& parameter : definition.parameters) taken.insert(parameter.name);
  }
  Binder index{"k", type};
  for (int suffix = 2; taken.contains(index.name); ++suffix) index.name = "k_" + std::to_string(suffix);

  const ExprRef variable = make_expr({.op = Op::Var, .type = type, .name = index.name});
  const auto pass_index = [&](Expr& expr) {
    if (expr.op != Op::Event && expr.op != Op::Call) return;
    expr.indexed = true;
    expr.args.insert(expr.args.begin() + (expr.op == Op::Event ? 1 : 0), variable);
    if (expr.op == Op::Call) expr.binders.insert(expr.binders.begin(), index);
  };
  Rewriter rewrite(pass_index, span, problems);
  for (EventSignature& event : interface.events) event.parameters.insert(event.parameters.begin(), type);
  for (Definition& definition : interface.definitions) {
    definition.parameters.insert(definition.parameters.begin(), index);
    definition.body = rewrite(definition.body);
  }
  for (Claim& property : interface.properties) {
    const ExprRef body = rewrite(property.formula);
    Expr closed =
        body->op == Op::Forall ? *body : Expr{.op = Op::Forall, .args = {body}, .implicit = true, .span = body->span};
    closed.binders.insert(closed.binders.begin(), index);
    property.formula = make_expr(std::move(closed));
  }
  return index;
}

ExprRef push_to_port(const ExprRef& body, int port, const std::string& use, const Span& span, Problems& problems) {
  const auto push = [&](Expr& expr) {
    if (expr.op == Op::Event) expr.event.port = port;
    if (expr.op == Op::Event || expr.op == Op::Call) expr.name = use + "." + expr.name;
  };
  return Rewriter(push, span, problems)(body);
}

}  // namespace tlcv::frontend
