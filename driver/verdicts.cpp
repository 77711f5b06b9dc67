#include "driver/verdicts.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "driver/blame.h"
#include "frontend/first_position.h"
#include "frontend/library.h"
#include "logic/print.h"

namespace tlcv::driver {
namespace {

void warn(ComponentResult& result, const Span& span, std::string message) {
  result.diagnostics.push_back({Severity::Warning, span, std::move(message)});
}

void withhold(ClaimResult& claim, std::string reason) {
  claim.verdict = Verdict::Unproved;
  claim.outcome = {.reason = std::move(reason)};
  claim.assumes.clear();
  claim.open_cascade.clear();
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

void report_conflict(ComponentResult& result, ClaimResult& claim, const Counterexample& counterexample) {
  report_internal_fault(result, claim.claim.span, fmt::format("`{}` was both proved and refuted", claim.claim.name));
  result.conflicts.push_back(counterexample);
  withhold(claim, "the prover and the simulator disagree");
  withhold_proofs(result, "the prover and the simulator disagree on another claim");
}

void weigh(ClaimResult& claim) {
  claim.verdict = claim.outcome.proved ? Verdict::Proved : claim.counterexample ? Verdict::Refuted : Verdict::Unproved;
}

/// A proof from the interfaces and an execution of the stack agree only if some code does not keep its interface.
void explain_executions_against_proofs(ComponentResult& result) {
  std::vector<std::pair<ClaimResult*, Counterexample>> conflicts;
  for (ClaimResult& claim : result.claims) {
    if (claim.verdict != Verdict::Proved || !claim.counterexample) continue;
    const Counterexample shown = with_broken_properties(result.component, *claim.counterexample);
    claim.counterexample.reset();
    const bool is_known = !shown.view.broken_properties.empty();
    const std::vector<std::string> suspects =
        is_known ? shown.view.broken_properties : cited_properties(*result.component, claim.outcome);
    if (suspects.empty()) {
      conflicts.emplace_back(&claim, shown);
      continue;
    }
    result.subcomponent_faults.push_back(shown);
    warn(result, place_of_use(*result.component, suspects.front()),
         fmt::format("`{}` follows from the interfaces, yet the stack violates it: the fault is in the subcomponent, "
                     "whose code breaks `{}`{}",
                     claim.claim.name, fmt::join(suspects, is_known ? "`, `" : "` or `"),
                     is_known ? "" : "; --deep verifies it"));
  }
  for (const auto& [claim, counterexample] : conflicts) report_conflict(result, *claim, counterexample);
}

void assume(ClaimResult& claim, const std::string& assumption) {
  if (std::ranges::count(claim.assumes, assumption) == 0) claim.assumes.push_back(assumption);
  std::ranges::sort(claim.assumes);
}

void note_assumptions(ComponentResult& result, const Grounds& grounds) {
  const std::optional<OpenCascade>& open = grounds.open_cascade;
  for (ClaimResult& claim : result.claims) {
    if (claim.verdict != Verdict::Proved) continue;
    const std::set<std::string> cited = citations(claim.outcome);
    if (cited.contains("Round") || cited.contains("StableRound") || cited.contains("GST")) assume(claim, "rounds");
    if (!open) continue;
    assume(claim, "cascades");
    claim.open_cascade = open->through;
  }
  if (!open || open->lacks_code || result.endless_cascade) return;
  const std::string reason =
      grounds.cascade_failure.empty()
          ? "no rank was found that falls along it, and no execution in which it goes on for ever"
          : "the check did not finish (" + grounds.cascade_failure + ")";
  warn(result, open->span,
       fmt::format("proofs hold only if the cascade through `{}` ends, which is not shown: {}", open->through, reason));
}

/// A lemma that was not asked for is shown only if it is false, and if a claim that was may have needed it.
void drop_lemmas_not_asked_for(ComponentResult& result) {
  const bool may_matter = std::ranges::any_of(
      result.claims, [](const ClaimResult& claim) { return claim.asked_for && claim.verdict != Verdict::Refuted; });
  std::erase_if(result.claims, [&](const ClaimResult& claim) {
    return !claim.asked_for && (!may_matter || claim.verdict != Verdict::Refuted);
  });
}

/// The claim that a name such as `sl.no_forge` stands for, with its component. Null unless the run has it.
std::pair<const ComponentResult*, const ClaimResult*> property_in_run(const RunResult& run, const ComponentResult& user,
                                                                      const std::string& name) {
  for (std::size_t port = 0; port < user.subcomponents.size(); ++port) {
    if (user.subcomponents[port] < 0) continue;
    const ComponentResult& owner = run.components[user.subcomponents[port]];
    for (const ClaimResult& claim : owner.claims) {
      if (name == user.component->uses[port].name + "." + claim.claim.name) return {&owner, &claim};
    }
  }
  return {};
}

/// Whether the run proves the properties, and all that their proofs cite.
bool are_established(const RunResult& run, const ComponentResult& user, const std::vector<std::string>& properties) {
  return std::ranges::all_of(properties, [&](const std::string& name) {
    const auto [owner, claim] = property_in_run(run, user, name);
    return claim != nullptr && claim->verdict == Verdict::Proved && claim->open_cascade.empty() &&
           are_established(run, *owner, cited_properties(*owner->component, claim->outcome));
  });
}

/// Not in the built-in library, which the user cannot change.
void warn_of_unused_lemmas(ComponentResult& result) {
  const Component& component = *result.component;
  if (component.span.file && component.span.file->path.starts_with(kLibraryFolder)) return;
  const std::size_t properties = component.interface.properties.size();
  // With a claim left out or without a proof, a lemma may be just what it needs.
  const auto is_proved = [](const ClaimResult& claim) {
    return claim.verdict == Verdict::Proved && claim.claim.kind != ClaimKind::Possible;
  };
  if (properties == 0 ||
      std::cmp_not_equal(std::ranges::count_if(result.claims, is_proved), properties + component.lemmas.size()))
    return;
  std::set<std::string> used;
  for (const ClaimResult& claim : result.claims) {
    if (claim.claim.kind == ClaimKind::Lemma) continue;
    for (const LemmaReport& lemma : claim.outcome.lemmas) used.insert(lemma.name);
  }
  for (const Claim& lemma : component.lemmas) {
    if (!used.contains(lemma.name)) {
      warn(result, lemma.span, fmt::format("no proof of a property uses the lemma `{}`", lemma.name));
    }
  }
}

/// Says whether the audit found the component's own conditions contradictory.
bool report_conditions(ComponentResult& result, const Grounds& grounds) {
  const Interface& interface = result.component->interface;
  std::vector<std::string> names;
  Span span = interface.span;
  for (const Claim& condition : interface.conditions) {
    if (std::ranges::count(grounds.audit.contradictory, "requires." + condition.name) == 0) continue;
    if (names.empty()) span = condition.span;
    names.push_back(condition.name);
  }
  if (names.empty()) {
    if (grounds.no_constants) warn(result, span, *grounds.no_constants + "; if there are none, its proofs say nothing");
    return false;
  }
  result.diagnostics.push_back(
      {Severity::Error, span,
       fmt::format("the conditions are contradictory, so anything follows from them: no nodes and constants meet `{}`",
                   fmt::join(names, "` and `"))});
  withhold_proofs(result, "the conditions are contradictory");
  return true;
}

/// Up to here, a `Possible` claim has had the verdict of its negation.
void turn_round(ClaimResult& claim) {
  if (claim.claim.kind != ClaimKind::Possible) return;
  if (claim.verdict == Verdict::Proved) {
    claim.verdict = Verdict::Refuted;
  } else if (claim.verdict == Verdict::Refuted) {
    claim.verdict = Verdict::Proved;
    claim.outcome = {};
  } else {
    claim.outcome = {.reason = "no execution was found that shows it, and no proof that there is none"};
  }
}

void warn_of_empty_grounds(ComponentResult& result, const Grounds& grounds) {
  for (ClaimResult& claim : result.claims) {
    if (claim.verdict != Verdict::Proved) continue;
    const auto found = grounds.vacuous.find(claim.claim.name);
    claim.outcome.vacuous |= found != grounds.vacuous.end();
    if (found != grounds.vacuous.end() && found->second == Vacuity::FirstPosition) {
      result.diagnostics.push_back(first_position_warning(claim.claim));
    } else if (claim.outcome.vacuous) {
      warn(result, claim.claim.span, fmt::format("`{}` is vacuous: its premise never holds", claim.claim.name));
    }
  }
  for (const int index : grounds.audit.dead_handlers) {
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

void give_verdicts(ComponentResult& result, const Grounds& grounds) {
  std::ranges::for_each(result.claims, weigh);
  drop_lemmas_not_asked_for(result);
  explain_executions_against_proofs(result);
  if (result.endless_cascade) {
    result.diagnostics.push_back(endless_cascade_error(*result.component));
    withhold_proofs(result, "a proof assumes that cascades end, and one does not");
    if (!grounds.open_cascade) {
      report_internal_fault(result, result.component->span, "cascades were proved to end, and yet one does not");
    }
  }
  const Audit& audit = grounds.audit;
  if (!report_conditions(result, grounds) && !audit.contradictory.empty()) {
    result.diagnostics.push_back(
        {Severity::Error, place_of_use(*result.component, audit.contradictory.front()),
         fmt::format(
             "the imported interfaces are contradictory, so anything follows from them: no components can keep `{}`",
             fmt::join(audit.contradictory, "` and `"))});
    withhold_proofs(result, "the imported interfaces are contradictory");
  }
  note_assumptions(result, grounds);
  warn_of_empty_grounds(result, grounds);
  warn_of_unused_lemmas(result);
  std::ranges::for_each(result.claims, turn_round);
}

void add_verdicts_of_subcomponents(RunResult& run, std::size_t component) {
  ComponentResult& result = run.components.at(component);
  for (ClaimResult& claim : result.claims) {
    const std::vector<std::string> cited = cited_properties(*result.component, claim.outcome);
    for (const std::string& name : cited) {
      const ClaimResult* property = property_in_run(run, result, name).second;
      if (property == nullptr) continue;
      for (const std::string& assumption : property->assumes) assume(claim, assumption);
      if (claim.open_cascade.empty() && !property->open_cascade.empty()) {
        claim.open_cascade = name.substr(0, name.find('.') + 1) + property->open_cascade;
      }
    }
    for (const Counterexample& fault : result.subcomponent_faults) {
      const bool is_against = fault.execution.claim == claim.claim.name && claim.verdict == Verdict::Proved;
      if (is_against && are_established(run, result, cited)) report_conflict(result, claim, fault);
    }
  }
}

}  // namespace tlcv::driver
