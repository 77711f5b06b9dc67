#include "tactics/progress/ranks.h"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/load.h"
#include "logic/print.h"
#include "logic/syntax.h"
#include "tactics/analysis/exprs.h"

namespace tlcv::progress {
namespace {

/// The claim with `body` in the place of its conclusion, for as long as that conclusion is not met.
ExprRef while_outstanding(const ExprRef& claim, const ExprRef& body) {
  if (claim->op == Op::Forall || claim->op == Op::Implies)
    return with_last(*claim, while_outstanding(claim->args.back(), body));
  const ExprRef always = connect(Op::Always, {body});
  if (claim->op != Op::LeadsTo && claim->op != Op::Entails)
    return connect(Op::Implies, {connect(Op::Not, {claim}), always});
  const ExprRef conclusion = claim->op == Op::LeadsTo ? connect(Op::Eventually, {claim->args[1]}) : claim->args[1];
  return connect(Op::Entails, {connect(Op::And, {claim->args[0], connect(Op::Not, {conclusion})}), always});
}

std::vector<ExprRef> parts_of_rank(const Claim& lemma) {
  std::vector<ExprRef> parts;
  for (const ExprRef& part : lemma.decreases)
    parts.push_back(part->type.is(TypeKind::Set) ? typed(Op::Size, Type::nat(), {part}) : part);
  return parts;
}

/// Variables for the values of the parts, with names that the lemma does not use.
std::vector<ExprRef> values_of_rank(const Claim& lemma) {
  std::string stem = "rank_";
  const auto is_taken = [&](const Expr& part) { return part.name.starts_with(stem); };
  const auto is_in_rank = [&](const ExprRef& part) { return contains(*part, is_taken); };
  while (contains(*lemma.formula, is_taken) || std::ranges::any_of(lemma.decreases, is_in_rank)) stem += "_";
  std::vector<ExprRef> values;
  for (const ExprRef& part : parts_of_rank(lemma))
    values.push_back(variable_expr(stem + std::to_string(values.size() + 1), part->type));
  return values;
}

/// Of the first `count` of each.
ExprRef compared(Op op, const std::vector<ExprRef>& left, const std::vector<ExprRef>& right, std::size_t count) {
  const auto first = [&](const std::vector<ExprRef>& parts) {
    return count == 1 ? parts.front()
                      : typed(Op::Tuple, {}, {parts.begin(), parts.begin() + static_cast<std::ptrdiff_t>(count)});
  };
  return connect(op, {first(left), first(right)});
}

/// The claim, for all values of some further variables.
std::string closed_text(const ExprRef& claim, const std::vector<ExprRef>& variables) {
  if (claim->op == Op::Forall && claim->implicit) return to_string(claim);
  Expr closed{.op = Op::Forall, .args = {claim}};
  for (const ExprRef& variable : variables) closed.binders.push_back({variable->name, variable->type});
  return to_string(make_expr(std::move(closed)));
}

}  // namespace

std::string name_of_fall(const Claim& lemma) { return lemma.name + ".falls"; }

std::string never_rises(const Claim& lemma) {
  const std::vector<ExprRef> parts = parts_of_rank(lemma);
  const std::vector<ExprRef> values = values_of_rank(lemma);
  const std::function<ExprRef(const ExprRef&)> primed = [&](const ExprRef& part) -> ExprRef {
    if (part->op != Op::Before) return nullptr;
    Expr next = *part;
    next.op = Op::After;
    return make_expr(std::move(next));
  };
  std::vector<ExprRef> after;
  for (const ExprRef& part : parts) after.push_back(rewritten(part, primed));
  const ExprRef stays = compared(Op::LessEqual, after, values, parts.size());
  return closed_text(
      while_outstanding(lemma.formula, connect(Op::Implies, {compared(Op::Equal, parts, values, parts.size()), stays})),
      values);
}

std::shared_ptr<const Component> with_rank_lemmas(std::shared_ptr<const Component> component) {
  if (std::ranges::all_of(component->lemmas, [](const Claim& lemma) { return lemma.decreases.empty(); }))
    return component;
  auto result = std::make_shared<Component>(*component);
  result->lemmas.clear();
  for (const Claim& lemma : component->lemmas) {
    const std::vector<ExprRef> parts = parts_of_rank(lemma);
    const std::vector<ExprRef> values = values_of_rank(lemma);
    const auto add = [&](const std::string& name, std::size_t held, std::size_t lowered) {
      const ExprRef is_held = compared(Op::Equal, parts, values, held);
      const ExprRef body =
          lowered == 0
              ? connect(Op::Not, {is_held})
              : connect(Op::Implies, {is_held, connect(Op::Eventually, {compared(Op::Less, parts, values, lowered)})});
      const std::vector<ExprRef> used(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(held));
      if (const ExprRef formula =
              parse_assertion(*component, closed_text(while_outstanding(lemma.formula, body), used)).formula)
        result->lemmas.push_back({.name = name, .kind = ClaimKind::Lemma, .formula = formula, .span = lemma.span});
    };
    if (!parts.empty()) add(name_of_fall(lemma), parts.size(), parts.size());
    for (std::size_t held = parts.size(); held > 0; --held)
      add(fmt::format("{}.runs_out{}", lemma.name, parts.size() == 1 ? "" : fmt::format("_{}", held)), held, held - 1);
    result->lemmas.push_back(lemma);
  }
  return result;
}

}  // namespace tlcv::progress
