#include "tactics/mining/circumstances.h"

#include <algorithm>

#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/mining/templates.h"

namespace tlcv {
namespace {

bool names_variable(const Expr& expr, const std::string& name) {
  const bool is_call = expr.op == Op::Call;
  if (!is_call && std::ranges::count(expr.binders, name, &Binder::name) > 0) return false;
  return (expr.op == Op::Var && expr.name == name) ||
         std::any_of(expr.args.begin(), expr.args.end() - (is_call ? 1 : 0),
                     [&](const ExprRef& arg) { return names_variable(*arg, name); });
}

}  // namespace

Circumstances::Circumstances(const ExprRef& claim) {
  contains(*claim, [&](const Expr& part) {
    names_.insert(part.name);
    return false;
  });
  std::vector<Binder> binders;
  std::vector<ExprRef> given;
  ExprRef rest = claim;
  for (; rest->op == Op::Forall || rest->op == Op::Implies; rest = rest->args.back()) {
    std::ranges::copy(rest->binders, std::back_inserter(binders));
    if (rest->op == Op::Implies) std::ranges::copy(and_operands(rest->args[0]), std::back_inserter(given));
  }
  const ExprRef cause = rest->op == Op::Entails || rest->op == Op::LeadsTo ? rest->args[0] : nullptr;
  if (cause) trigger = "(" + to_string(cause) + ")";
  for (const Binder& binder : binders) {
    const auto is_correctness = [&](const ExprRef& premise) {
      return premise->op == Op::IsCorrect && premise->args[0]->op == Op::Var && premise->args[0]->name == binder.name;
    };
    const auto says_more = [&](const ExprRef& premise) {
      return premise && !is_correctness(premise) && names_variable(*premise, binder.name);
    };
    if (says_more(cause) || std::ranges::any_of(given, says_more)) {
      variables.push_back({binder.name, binder.type, ""});
    } else {
      std::erase_if(given, is_correctness);
    }
  }
  for (const ExprRef& premise : given) premises_.push_back("(" + to_string(premise) + ")");
  for (Variable& variable : variables) {
    const std::string wanted = correctness(variable.name);
    variable.may_be_faulty =
        variable.type.is(TypeKind::Node) && !wanted.empty() && std::ranges::count(premises_, "(" + wanted + ")") == 0;
  }
}

std::string Circumstances::fresh(std::string name) {
  while (!names_.insert(name).second) name += name.back();
  return name;
}

std::string Circumstances::correctness(const std::string& node) const {
  return std::ranges::count(premises_, "(Correct == Nodes)") > 0 ? "" : "correct(" + node + ")";
}

std::string Circumstances::lemma(const std::vector<std::string>& guards, const std::string& conclusion) const {
  std::vector<std::string> parts = premises_;
  parts.insert(parts.end(), guards.begin(), guards.end());
  const std::string premise = conjunction(parts);
  return (premise.empty() ? "" : premise + " -> ") + (trigger.empty() ? "" : trigger + " => ") + conclusion;
}

}  // namespace tlcv
