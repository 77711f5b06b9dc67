#include "report/json.h"

#include <cmath>

#include "logic/print.h"
#include "report/diagnosis.h"
#include "report/json_value.h"
#include "report/simulation.h"

namespace tlcv {
namespace json {
namespace {

constexpr int kFormat = 1;

double rounded(double seconds) { return std::round(seconds * 1000) / 1000; }

template <typename Items, typename Convert>
Json list_of(const Items& items, Convert convert) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(convert(item));
  return list;
}

Json values_json(const std::vector<NamedValue>& values) {
  Json object = Json::object();
  for (const NamedValue& entry : values) object[entry.name] = entry.value;
  return object;
}

Json scenario_json(const Scenario& scenario) {
  const auto event_json = [](const ScenarioEvent& event) {
    return Json{{"node", event.node},
                {"event", event.event},
                {"before", values_json(event.before)},
                {"after", values_json(event.after)},
                {"emits", event.emits},
                {"cause", event.cause < 0 ? Json() : Json(event.cause)}};
  };
  const auto state_json = [](const ScenarioState& state) {
    return Json{{"node", state.node}, {"after", state.after}, {"fields", values_json(state.fields)}};
  };
  return {{"nodes", scenario.nodes},
          {"faulty", scenario.faulty},
          {"variables", values_json(scenario.variables)},
          {"events", list_of(scenario.events, event_json)},
          {"step", scenario.step < 0 ? Json() : Json(scenario.step)},
          {"states", list_of(scenario.states, state_json)}};
}

void add_diagnosis(Json& object, const Diagnosis& diagnosis) {
  if (!diagnosis.follows_from.empty()) object["follows_from"] = diagnosis.follows_from;
  if (!diagnosis.inferred.empty()) object["inferred"] = diagnosis.inferred;
  if (!diagnosis.suggestions.empty()) object["suggestions"] = diagnosis.suggestions;
  if (diagnosis.stand_in_run) object["stand_in_run"] = scenario_json(*diagnosis.stand_in_run);
  if (diagnosis.table.rows.empty()) return;
  object["table"]["handlers"] = list_of(diagnosis.table.columns, [](const NamedValue& each) { return each.value; });
  for (const InductionTable::Row& row : diagnosis.table.rows)
    object["table"]["claims"][row.claim] = list_of(row.cells, cell_name);
}

/// A worker that was killed at once leaves only the reason, and then the claim itself is what had to be shown.
Json obligation_json(const ClaimResult& claim) {
  const std::vector<ObligationReport>& obligations = claim.outcome.obligations;
  Json object{{"reason", claim.outcome.reason}, {"statement", to_string(claim.claim.as_written())}};
  add_diagnosis(object, claim.outcome.diagnosis);
  if (obligations.empty() || obligations.front().status == ObligationStatus::Holds) return object;
  const ObligationReport& first = obligations.front();
  object.update(Json{{"statement", first.statement}, {"rule", first.rule}, {"summary", first.summary}});
  if (!first.claim.empty()) object["claim"] = first.claim;
  if (!first.handler.empty()) object["handler"] = first.handler;
  if (first.place.line > 0) object["line"] = first.place.line;
  if (!first.hint.empty()) object["hint"] = first.hint;
  if (first.model) object["model"] = scenario_json(*first.model);
  return object;
}

Json execution_json(const Counterexample& counterexample) { return Json::parse(to_json(counterexample.execution)); }

Json lemma_json(const LemmaReport& lemma) {
  return {{"name", lemma.name}, {"formula", lemma.formula}, {"inferred", lemma.inferred}, {"uses", lemma.uses}};
}

Json claim_json(const ClaimResult& claim) {
  Json object{{"name", claim.claim.name},
              {"kind", kind_name(claim.claim.kind)},
              {"verdict", verdict_name(claim.verdict)},
              {"seconds", rounded(claim.seconds)},
              {"uses", claim.outcome.uses},
              {"vacuous", claim.outcome.vacuous},
              {"cached", claim.cached}};
  if (!claim.asked_for) object["asked_for"] = false;
  if (has_derivation(claim)) {
    object["assumes"] = claim.assumes;
    if (!claim.open_cascade.empty()) object["open_cascade"] = claim.open_cascade;
    object["instances"] = claim.outcome.instances;
    object["lemmas"] = list_of(claim.outcome.lemmas, lemma_json);
  }
  if (claim.counterexample) {
    object["execution"] = execution_json(*claim.counterexample);
    if (!claim.claim.possibility) object["violation"] = violation(claim.counterexample->view);
    object["broken_properties"] = claim.counterexample->view.broken_properties;
  }
  switch (claim.verdict) {
    case Verdict::Proved:
    case Verdict::Refuted: break;
    case Verdict::Unproved: object["obligation"] = obligation_json(claim); break;
    case Verdict::Held:
    case Verdict::NotJudged:
      object["runs_held"] = claim.runs_held;
      object["runs_not_judged"] = claim.runs_not_judged;
      if (claim.runs_premise_met) object["runs_premise_met"] = *claim.runs_premise_met;
      break;
  }
  return object;
}

Json diagnostic_json(const Diagnostic& diagnostic) {
  return {{"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
          {"line", diagnostic.span.line},
          {"column", diagnostic.span.column},
          {"message", diagnostic.message}};
}

Json component_json(const ComponentResult& component) {
  Json object{{"file", component.file()},
              {"name", component.component->name},
              {"interface", component.component->interface.name},
              {"claims", list_of(component.claims, claim_json)},
              {"diagnostics", list_of(component.diagnostics, diagnostic_json)}};
  const Faults faults = component.component->interface.faults;
  if (faults.recovery) object["faults"].push_back("recovery");
  if (faults.byzantine) object["faults"].push_back("byzantine");
  if (component.runs > 0) object["runs"] = component.runs;
  if (component.runs > 0) object.update(simulation_gaps(component));
  if (component.not_simulated) object["not_simulated"] = *component.not_simulated;
  if (component.endless_cascade) object["endless_cascade"] = execution_json(*component.endless_cascade);
  for (const Counterexample& fault : component.subcomponent_faults) {
    object["subcomponent_faults"].push_back({{"claim", fault.view.claim},
                                             {"broken_properties", fault.view.broken_properties},
                                             {"execution", execution_json(fault)}});
  }
  return object;
}

}  // namespace
}  // namespace json

std::string json_report(const RunResult& run) {
  return json::document({{"format", json::kFormat},
                         {"components", json::list_of(run.components, json::component_json)},
                         {"given", run.given},
                         {"seconds", json::rounded(run.seconds)}});
}

}  // namespace tlcv
