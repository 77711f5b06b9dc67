#include "tactics/vacuity.h"

#include <algorithm>
#include <memory>

#include "frontend/first_position.h"
#include "frontend/load.h"
#include "logic/syntax.h"
#include "simulator/fuzz/search.h"
#include "simulator/monitor/premise.h"
#include "tactics/analysis/claims.h"

namespace tlcv {
namespace {

/// Enough for the search to meet most premises that can be met, which spares the prover a false claim.
constexpr std::uint64_t kWorkToMeetPremises = 100'000;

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
    return part.op == Op::Eventually || part.op == Op::Later || part.op == Op::Ever || part.op == Op::LeadsTo ||
           part.op == Op::Until;
  });
}

bool some_run_refutes(const Component& component, const std::vector<Claim>& claims, Prover::Deadline deadline) {
  auto subject = std::make_shared<Component>(component);
  subject->lemmas = claims;
  Search search(subject, claims, {});
  while (search.findings().work + search.findings().runs < kWorkToMeetPremises && !has_passed(deadline)) {
    search.advance({.runs = 1});
    const auto is_refuted = [](const ClaimFinding& finding) { return finding.refutation.has_value(); };
    if (std::ranges::any_of(search.findings().claims, is_refuted)) return true;
  }
  return false;
}

/// The same denial, ending in `eventually false`. The prover chooses its search by the conclusion, and premises about
/// the limit of an execution need the one for liveness.
Claim as_liveness(Claim denial) {
  const auto delay = [](const auto& self, const ExprRef& part) -> ExprRef {
    if (part->op == Op::BoolLiteral) return connect(Op::Eventually, {part});
    Expr copy = *part;
    copy.args.back() = self(self, part->args.back());
    if (part->op == Op::And) copy.args.front() = self(self, part->args.front());
    return make_expr(std::move(copy));
  };
  denial.formula = delay(delay, denial.formula);
  return denial;
}

bool is_proved_with(const Component& component, const Claim& claim, const std::vector<std::string>& lemmas,
                    Prover::Deadline deadline) {
  const auto subject = std::make_shared<Component>(component);
  subject->interface.properties.clear();
  subject->lemmas.clear();
  for (const std::string& text : lemmas) {
    const ExprRef formula = parse_assertion(component, text).formula;
    // A step of liveness leads from the premises to the conclusion, and says little against them for what it costs.
    if (formula && !is_liveness(*formula))
      subject->lemmas.push_back({"lemma " + std::to_string(subject->lemmas.size()), ClaimKind::Lemma, formula});
  }
  return Prover(subject, {}).prove(claim, Effort::Quick, deadline).proved;
}

}  // namespace

ExprRef denial_of_premises(const ExprRef& formula) {
  ExprRef denial = sim::premise_denied(formula);
  // A claim that already ends in `false` means to say that its premises never hold.
  return denial && !same_expr(*denial, *formula) ? denial : nullptr;
}

bool deserves_vacuity_check(const Claim& claim) {
  return first_position_part(claim.formula) || (speaks_of_what_must_come(claim) && !premise_denials(claim).empty());
}

Vacuity find_vacuity(const Component& component, const Claim& claim, const std::vector<std::string>& lemmas,
                     Prover::Deadline deadline) {
  if (const ExprRef part = first_position_part(claim.formula)) {
    if (part == claim.formula || is_proved_with(component, {"at first", ClaimKind::Lemma, part}, {}, deadline)) {
      return Vacuity::FirstPosition;
    }
  }
  const std::vector<Claim> denials = premise_denials(claim);
  if (denials.empty() || !speaks_of_what_must_come(claim)) return Vacuity::None;
  if (!why_not_simulable(component) && some_run_refutes(component, denials, deadline)) return Vacuity::None;
  const auto holds = [&](const Claim& denial) {
    return is_proved_with(component, denial, lemmas, deadline) ||
           is_proved_with(component, as_liveness(denial), lemmas, deadline);
  };
  return std::ranges::all_of(denials, holds) ? Vacuity::Premise : Vacuity::None;
}

}  // namespace tlcv
