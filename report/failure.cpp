#include "report/failure.h"

#include <fmt/format.h>

#include "report/diagnosis.h"
#include "report/execution.h"
#include "report/obligation.h"

namespace tlcv {

Page::Piece verdict_piece(const ClaimResult& claim) {
  const bool is_doubtful = is_vacuous(claim) || !claim.open_cascade.empty();
  return {verdict_text(claim), is_doubtful ? Tone::Doubtful : tone_of(claim.verdict)};
}

void write_headline(Page& page, const ClaimResult& claim) {
  page.line(0, {{location(claim.claim.span) + ": ", Tone::Strong},
                verdict_piece(claim),
                {fmt::format(": {} `{}`", kind_name(claim.claim.kind), claim.claim.name), Tone::Strong}});
}

void write_failure(Page& page, const ComponentResult& component, const ClaimResult& claim, Detail detail) {
  const std::vector<ObligationReport>& obligations = claim.outcome.obligations;
  if (has_derivation(claim)) return page.line(2, {"No execution shows it: its negation is proved."});
  if (claim.counterexample) {
    write_execution(page, claim.counterexample->view);
    // Beside an execution, a scenario adds nothing, but the handler that a lemma's rule fails on does.
    if (!claim.claim.by) return;
  } else {
    page.line(2, {fmt::format("Reason: {}.", claim.outcome.reason)});
    write_findings(page, claim.outcome.diagnosis);
  }
  const bool is_by_induction = !obligations.empty() && !obligations.front().claim.empty();
  if (is_by_induction || !claim.outcome.diagnosis.table.rows.empty()) {
    write_diagnosis(page, claim.outcome, detail == Detail::Full);
  } else if (detail == Detail::Full) {
    write_all_obligations(page, obligations);
  } else if (!obligations.empty() && obligations.front().status != ObligationStatus::Holds) {
    write_obligation(page, obligations.front());
  }
  if (!claim.counterexample && component.not_simulated) {
    page.line(2, {fmt::format("Could not simulate, so it may be false: {}.", *component.not_simulated)});
  }
}

}  // namespace tlcv
