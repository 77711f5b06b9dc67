#include "tactics/vacuity.h"

#include <algorithm>
#include <vector>

#include "frontend/first_position.h"
#include "logic/syntax.h"
#include "simulator/fuzz/search.h"

namespace tlcv {
namespace {

/// Enough for the search to meet most premises that can be met, which spares the prover a false claim.
constexpr std::uint64_t kWorkToMeetPremises = 400'000;

/// For each conjunct, that its premises never hold. Empty if one has none.
std::vector<Claim> premise_denials(const Claim& claim) {
  std::vector<Claim> denials;
  for (const ExprRef& part : conjuncts(claim.formula)) {
    const ExprRef denial = denial_of_premises(part);
    if (!denial) return {};
    denials.push_back({"premises " + std::to_string(denials.size()), ClaimKind::Lemma, denial});
  }
  return denials;
}

bool speaks_of_what_must_come(const Claim& claim) {
  return contains(*claim.formula, [](const Expr& part) {
    return part.op == Op::Eventually || part.op == Op::Later || part.op == Op::Ever || part.op == Op::LeadsTo;
  });
}

bool some_run_refutes(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                      Prover::Deadline deadline) {
  auto subject = std::make_shared<Component>(*component);
  subject->lemmas = claims;
  Search search(subject, claims, {});
  while (search.findings().work + search.findings().runs < kWorkToMeetPremises && !has_passed(deadline)) {
    search.advance({.runs = 1});
    const auto is_refuted = [](const ClaimFinding& finding) { return finding.refutation.has_value(); };
    if (std::ranges::any_of(search.findings().claims, is_refuted)) return true;
  }
  return false;
}

}  // namespace

ExprRef denial_of_premises(const ExprRef& formula) {
  switch (formula->op) {
    case Op::LeadsTo:
    case Op::PrecededBy: return connect(Op::Entails, {formula->args[0], truth_expr(false)});
    case Op::Implies:
    case Op::Entails: {
      if (formula->args[1]->op == Op::BoolLiteral) return nullptr;
      const ExprRef rest = denial_of_premises(formula->args[1]);
      return with_last(*formula, rest ? rest : truth_expr(false));
    }
    case Op::Forall:
    case Op::Always:
    case Op::OnSelf: {
      const ExprRef rest = denial_of_premises(formula->args[0]);
      return rest ? with_last(*formula, rest) : nullptr;
    }
    default: return nullptr;
  }
}

bool deserves_vacuity_check(const Claim& claim) {
  return first_position_part(claim.formula) || (speaks_of_what_must_come(claim) && !premise_denials(claim).empty());
}

Vacuity find_vacuity(Prover& prover, const std::shared_ptr<const Component>& component, const Claim& claim,
                     Prover::Deadline deadline) {
  if (const ExprRef part = first_position_part(claim.formula)) {
    if (part == claim.formula || prover.prove({"at first", ClaimKind::Lemma, part}, Effort::Quick, deadline).proved) {
      return Vacuity::FirstPosition;
    }
  }
  const std::vector<Claim> denials = premise_denials(claim);
  if (denials.empty() || !speaks_of_what_must_come(claim)) return Vacuity::None;
  const bool can_run = !why_not_simulable(*component);
  if (can_run && some_run_refutes(component, denials, deadline)) return Vacuity::None;
  const auto is_proved = [&](const Claim& denial) {
    return prover.prove(denial, can_run ? Effort::Full : Effort::Quick, deadline).proved;
  };
  return std::ranges::all_of(denials, is_proved) ? Vacuity::Premise : Vacuity::None;
}

}  // namespace tlcv
