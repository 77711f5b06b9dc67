#include "driver/verdicts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "logic/print.h"

namespace tlcv::driver {
namespace {

void warn(ComponentResult& result, const Span& span, std::string message) {
  result.diagnostics.push_back({Severity::Warning, span, std::move(message)});
}

void withhold(ClaimResult& claim, std::string reason) {
  claim.verdict = Verdict::Unproved;
  claim.outcome = {.reason = std::move(reason)};
}

void withhold_proofs(ComponentResult& result, const std::string& reason) {
  for (ClaimResult& claim : result.claims) {
    if (claim.verdict == Verdict::Proved) withhold(claim, reason);
  }
}

/// The place where the component uses the owner of a property such as `sl.no_forge`.
Span place_of_use(const Component& component, const std::string& property) {
  const auto use = std::ranges::find(component.uses, property.substr(0, property.find('.')), &Use::name);
  return use == component.uses.end() ? component.span : use->span;
}

void weigh(ComponentResult& result, ClaimResult& claim) {
  if (!claim.outcome.proved) {
    claim.verdict = claim.counterexample ? Verdict::Refuted : Verdict::Unproved;
    return;
  }
  claim.verdict = Verdict::Proved;
  if (!claim.counterexample) return;
  const std::vector<std::string>& broken = claim.counterexample->view.broken_properties;
  if (broken.empty()) {
    report_internal_fault(result, claim.claim.span, fmt::format("`{}` was both proved and refuted", claim.claim.name));
    result.conflicts.push_back(*claim.counterexample);
    withhold(claim, "the prover and the simulator disagree");
  } else {
    warn(result, place_of_use(*result.component, broken.front()),
         fmt::format("`{}` follows from the interfaces, yet the stack violates it: the fault is in the subcomponent, "
                     "whose code breaks `{}`",
                     claim.claim.name, fmt::join(broken, "`, `")));
  }
  claim.counterexample.reset();
}

void warn_of_unused_lemmas(ComponentResult& result) {
  const Component& component = *result.component;
  const std::size_t properties = component.interface.properties.size();
  // With a claim left out or without a proof, a lemma may be just what it needs.
  if (properties == 0 ||
      count_verdicts(result, Verdict::Proved) != static_cast<int>(properties + component.lemmas.size()))
    return;
  std::set<std::string> used;
  for (const ClaimResult& claim : result.claims) {
    if (claim.claim.kind != ClaimKind::Property) continue;
    for (const LemmaReport& lemma : claim.outcome.lemmas) used.insert(lemma.name);
  }
  for (const Claim& lemma : component.lemmas) {
    if (!used.contains(lemma.name)) {
      warn(result, lemma.span, fmt::format("no proof of a property uses the lemma `{}`", lemma.name));
    }
  }
}

void warn_of_empty_grounds(ComponentResult& result, const Audit& audit) {
  for (const ClaimResult& claim : result.claims) {
    if (claim.verdict != Verdict::Proved || !claim.outcome.vacuous) continue;
    warn(result, claim.claim.span, fmt::format("`{}` is vacuous: its premise never holds", claim.claim.name));
  }
  for (const int index : audit.dead_handlers) {
    const Handler& handler = result.component->handlers.at(index);
    warn(result, handler.span, fmt::format("the handler `{}` can never run", handler_head(*result.component, handler)));
  }
}

}  // namespace

void report_internal_fault(ComponentResult& result, const Span& span, const std::string& what) {
  result.internal_fault = true;
  result.diagnostics.push_back({Severity::Error, span, fmt::format("internal fault: {}; please report it", what)});
}

Diagnostic endless_cascade_error(const Component& component) {
  return {Severity::Error, component.span,
          fmt::format("`{}` can start a cascade of handlers that never ends", component.name)};
}

void give_verdicts(ComponentResult& result, const Audit& audit) {
  for (ClaimResult& claim : result.claims) weigh(result, claim);
  if (!result.conflicts.empty()) withhold_proofs(result, "the prover and the simulator disagree on another claim");
  if (result.endless_cascade) {
    result.diagnostics.push_back(endless_cascade_error(*result.component));
    withhold_proofs(result, "a proof assumes that cascades end, and one does not");
  }
  if (!audit.contradictory.empty()) {
    result.diagnostics.push_back(
        {Severity::Error, place_of_use(*result.component, audit.contradictory.front()),
         fmt::format(
             "the imported interfaces are contradictory, so anything follows from them: no components can keep `{}`",
             fmt::join(audit.contradictory, "` and `"))});
    withhold_proofs(result, "the imported interfaces are contradictory");
  }
  warn_of_empty_grounds(result, audit);
  warn_of_unused_lemmas(result);
}

}  // namespace tlcv::driver
