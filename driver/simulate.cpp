#include "driver/simulate.h"

#include "driver/selection.h"
#include "driver/verdicts.h"
#include "frontend/wording.h"
#include "simulator/monitor/conditions.h"
#include "simulator/monitor/monitor.h"
#include "simulator/monitor/premise.h"
#include "simulator/replay/replay.h"

namespace tlcv {
namespace {

/// A simulation's result, from what it found for each of the component's claims.
RunResult simulation_result(const std::shared_ptr<const Component>& component, const driver::WorkerFindings& found,
                            driver::Clock::time_point start) {
  const Findings& findings = found.findings;
  const auto shown = [&](const Execution& execution) {
    return Counterexample{execution, view_execution(component, execution)};
  };
  ComponentResult result{.component = component,
                         .subcomponents = std::vector<int>(component->uses.size(), -1),
                         .claims = driver::claims_of(*component, true),
                         .runs = findings.runs,
                         .runs_cut_short = findings.cut_short,
                         .unreached = findings.unreached};
  // Where most runs were cut short, the rest are those in which little happened.
  const bool played_out = 2 * findings.cut_short <= findings.runs;
  const double seconds = driver::Seconds(driver::Clock::now() - start).count();
  for (std::size_t index = 0; index < result.claims.size(); ++index) {
    ClaimResult& claim = result.claims[index];
    const ClaimFinding& finding = findings.claims.at(index);
    claim.verdict = finding.refutation               ? Verdict::Refuted
                    : finding.held > 0 && played_out ? Verdict::Held
                                                     : Verdict::NotJudged;
    claim.seconds = seconds;
    claim.runs_held = finding.held;
    claim.runs_not_judged = finding.not_judged;
    claim.runs_premise_met = finding.premise_met;
    if (finding.refutation) claim.counterexample = shown(*finding.refutation);
    if (claim.claim.kind != ClaimKind::Possible) continue;
    // The search has looked for runs that violate its negation, and no number of others says that there is none.
    claim.verdict = finding.refutation ? Verdict::Held : Verdict::NotJudged;
    claim.runs_held = finding.refutation ? 1 : 0;
    claim.runs_not_judged = 0;
    claim.runs_premise_met.reset();
  }
  if (findings.endless_cascade) {
    result.endless_cascade = shown(*findings.endless_cascade);
    result.diagnostics.push_back(driver::endless_cascade_error(*component));
    result.endless_cascade->view.endless_cascade = true;
  }
  if (findings.long_cascade && !findings.endless_cascade) {
    result.diagnostics.push_back({.severity = Severity::Warning,
                                  .span = component->span,
                                  .message = "a cascade was too long to follow, and may not end"});
  }
  if (!found.failure.empty()) {
    // Whoever gives a time-out wants the runs that fit into it.
    const bool is_enough = found.failure == "time-out" && findings.runs > 0;
    result.diagnostics.push_back(
        {is_enough ? Severity::Warning : Severity::Error, component->span,
         "the simulation stopped after " + counted(findings.runs, "run") + ": " + found.failure});
  }
  return {.components = {std::move(result)}, .seconds = seconds};
}

Execution aimed_at(Execution execution, const std::string& claim) {
  execution.claim = claim;
  return execution;
}

}  // namespace

RunResult simulate(const std::shared_ptr<const Component>& component, const SearchOptions& options, std::uint64_t runs,
                   const SimulationLimits& limits) {
  const auto start = driver::Clock::now();
  const std::vector<Claim> claims = driver::plain_claims(driver::claims_of(*component, true));
  if (const std::optional<std::string> reason = sim::why_no_constants(component, options.constants, options.nodes))
    throw SimulationError(*reason);
  SearchOptions counting = options;
  counting.statistics = true;
  return simulation_result(component, driver::search_in_worker(component, claims, counting, runs, limits), start);
}

RunResult simulate(const std::shared_ptr<const Component>& component, const Execution& execution,
                   const SimulationLimits& limits) {
  const auto start = driver::Clock::now();
  const Replay replayed = replay(component, execution);
  Findings findings{.runs = 1};
  if (replayed.endless_cascade) findings.endless_cascade = aimed_at(execution, "");
  if (replayed.cut && !replayed.endless_cascade) findings.long_cascade = aimed_at(execution, "");
  for (const ClaimResult& claim : driver::claims_of(*component, true)) {
    ClaimFinding& finding = findings.claims.emplace_back();
    if (const ExprRef denial = sim::premise_denied(claim.claim.formula)) {
      finding.premise_met = judge(replayed.trace, denial).ruling == Ruling::Violated ? 1 : 0;
    }
    switch (judge(replayed.trace, claim.claim.formula).ruling) {
      case Ruling::Held: finding.held = 1; break;
      case Ruling::NotJudged: finding.not_judged = 1; break;
      case Ruling::Violated: finding.refutation = aimed_at(execution, claim.claim.name); break;
    }
  }
  return simulation_result(component, driver::settle_in_worker(component, findings, limits), start);
}

}  // namespace tlcv
