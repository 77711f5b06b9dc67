#include "report/html_evidence.h"

#include <fmt/format.h>

#include "frontend/wording.h"
#include "report/diagnosis.h"
#include "report/html_chart.h"
#include "report/obligation.h"
#include "report/simulation.h"

namespace tlcv::html {
namespace {

Markup obligation_badge(ObligationStatus status) {
  switch (status) {
    case ObligationStatus::Holds: return verdict_badge(Verdict::Proved, "holds");
    case ObligationStatus::Fails: return styled("span", "badge refuted", "fails");
    case ObligationStatus::Unknown: return verdict_badge(Verdict::Unproved, "unknown");
  }
  return {};
}

Markup states(const Scenario& model) {
  Markup text;
  if (model.step >= 0) text += fmt::format("The handler at fault runs in step {}. ", model.step + 1);
  for (const ScenarioState& state : model.states) {
    text += {state.after == 0 ? "At first" : fmt::format("After step {}", state.after),
             ", ",
             state.node,
             " has ",
             element("code", equations(state.fields)),
             ". "};
  }
  return text.empty() ? text : element("p", text);
}

class Evidence {
 public:
  Evidence(Links& links, const ComponentResult& component, const ClaimResult& claim)
      : links_(links), component_(component), claim_(claim), outcome_(claim.outcome) {}

  Markup all() const {
    if (claim_.counterexample) {
      // Beside an execution, a scenario adds nothing, but the handler that a lemma's rule fails on does.
      return {element("h3", claim_.claim.possibility ? "An execution that shows it" : "Counterexample"),
              chart(claim_.counterexample->view), claim_.claim.by ? obligations() : Markup()};
    }
    if (has_derivation(claim_)) return {derivation(), lemmas()};
    if (claim_.verdict == Verdict::Unproved) {
      return {element("p", {"Not proved: ", prose(outcome_.reason), "."}),
              findings(),
              obligations(),
              induction_table(),
              formulas(kSuggestionsHeading, outcome_.diagnosis.suggestions),
              formulas(kInferredHeading, outcome_.diagnosis.inferred)};
    }
    const std::string remark = simulation_remark(component_, claim_);
    return element("p", {"It held in ", counted(claim_.runs_held, "run"), remark.empty() ? "" : "; ", remark, "."});
  }

 private:
  Markup cite(const std::string& name) const { return links_.citation(component_, claim_, name); }

  Markup cite_all(const std::vector<std::string>& names) const {
    Markup list;
    for (const std::string& name : names) list += {list.empty() ? "" : ", ", cite(name)};
    return list;
  }

  Markup derivation() const {
    Markup steps;
    for (const ProofStep& step : outcome_.steps) {
      // A step is a formula, or a sentence that quotes names.
      const Markup text =
          step.text.find('`') == std::string::npos ? element("code", step.text) : element("span", prose(step.text));
      const Markup reason{element("strong", cite(step.rule)), " ", links_.place(component_, step.place)};
      steps += element("li", styled("div", "step", {text, element("span", reason)}));
    }
    const Markup grounds = outcome_.uses.empty() ? Markup() : Markup{"By ", cite_all(outcome_.uses), ". "};
    return {element("h3", "Derivation"), styled("ol", "derivation", steps),
            styled("p", "muted", {grounds, fmt::format("Ground instances: {}.", outcome_.instances)})};
  }

  Markup lemmas() const {
    if (outcome_.lemmas.empty()) return {};
    Markup items;
    for (const LemmaReport& lemma : outcome_.lemmas) {
      const Markup grounds = lemma.uses.empty() ? Markup() : Markup{", by ", cite_all(lemma.uses)};
      items += element("li", {{"id", links_.lemma_anchor(component_, claim_.claim.name, lemma.name)}},
                       {element("strong", cite(lemma.name)), " ",
                        styled("span", "muted", {lemma.inferred ? "inferred" : "from the file", grounds}),
                        element("div", element("code", lemma.formula))});
    }
    return {element("h3", "Lemmas that it rests on"), styled("ul", "lemmas", items)};
  }

  Markup findings() const {
    const Diagnosis& diagnosis = outcome_.diagnosis;
    Markup result;
    if (!diagnosis.follows_from.empty()) result += element("p", prose(follows_from_sentence(diagnosis)));
    if (diagnosis.stand_in_run) {
      result += {element("h3", "A run against stand-ins"), chart(*diagnosis.stand_in_run, kStandInSentence)};
    }
    return result;
  }

  Markup induction_table() const {
    using Cell = InductionTable::Cell;
    const InductionTable& table = outcome_.diagnosis.table;
    if (table.rows.empty()) return {};
    Markup heads = element("td", "");
    for (const NamedValue& column : table.columns)
      heads += element("th", {{"scope", "col"}}, element("code", column.value));
    Markup rows = element("tr", heads);
    for (const InductionTable::Row& row : table.rows) {
      Markup cells = element("th", {{"scope", "row"}}, row.claim);
      for (const Cell cell : row.cells) {
        const ObligationStatus status = cell == Cell::Holds   ? ObligationStatus::Holds
                                        : cell == Cell::Fails ? ObligationStatus::Fails
                                                              : ObligationStatus::Unknown;
        cells += element(
            "td", cell == Cell::NotAffected ? styled("span", "muted", cell_name(cell)) : obligation_badge(status));
      }
      rows += element("tr", cells);
    }
    return {element("h3", "Which handler keeps which claim"), styled("div", "induction", element("table", rows))};
  }

  static Markup formulas(const char* heading, const std::vector<std::string>& texts) {
    Markup items;
    for (const std::string& text : texts) items += element("li", element("code", text));
    return texts.empty() ? Markup() : Markup{element("p", heading), styled("ul", "lemmas", items)};
  }

  Markup obligations() const {
    if (outcome_.obligations.empty()) return {};
    Markup items;
    for (const ObligationReport& obligation : outcome_.obligations) {
      Markup item{obligation_badge(obligation.status), " ", element("strong", cite(obligation.rule)), " "};
      if (!obligation.handler.empty()) item += {element("code", obligation.handler), " "};
      item += {links_.place(component_, obligation.place), element("div", element("code", obligation.statement))};
      if (obligation.status != ObligationStatus::Holds) item += element("p", prose(obligation.summary));
      if (obligation.model) item += {chart(*obligation.model), states(*obligation.model)};
      if (!obligation.hint.empty())
        item += styled("p", "notice", {element("strong", "Hint: "), prose(obligation.hint)});
      items += element("li", item);
    }
    return {element("h3", "Obligations"), styled("ul", "obligations", items)};
  }

  Links& links_;
  const ComponentResult& component_;
  const ClaimResult& claim_;
  const Outcome& outcome_;
};

}  // namespace

Markup evidence(Links& links, const ComponentResult& component, const ClaimResult& claim) {
  return Evidence(links, component, claim).all();
}

}  // namespace tlcv::html
