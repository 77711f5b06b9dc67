#include "report/html_diagnosis.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "frontend/wording.h"
#include "report/diagnosis.h"
#include "report/html_chart.h"
#include "report/obligation.h"

namespace tlcv::html {
namespace {

using TableCell = InductionTable::Cell;

Markup obligation_badge(ObligationStatus status) {
  switch (status) {
    case ObligationStatus::Holds: return verdict_badge(Verdict::Proved, "holds");
    case ObligationStatus::Fails: return styled("span", "badge refuted", "fails");
    case ObligationStatus::Unknown: return verdict_badge(Verdict::Unproved, "unknown");
  }
  return {};
}

Markup cell_badge(TableCell cell) {
  switch (cell) {
    case TableCell::Holds: return obligation_badge(ObligationStatus::Holds);
    case TableCell::Unknown: return obligation_badge(ObligationStatus::Unknown);
    case TableCell::Fails: return obligation_badge(ObligationStatus::Fails);
    case TableCell::NotAffected: break;
  }
  return styled("span", "muted", cell_name(cell));
}

Markup hint_notice(const ObligationReport& obligation) {
  if (obligation.hint.empty()) return {};
  return styled("p", "notice", {element("strong", "Hint: "), prose(obligation.hint), "."});
}

/// As they stand in a component, under the names that the terminal gives them.
Markup lemmas_to_paste(const char* title, const char* sentence, const char* stem,
                       const std::vector<std::string>& formulas) {
  if (formulas.empty()) return {};
  std::string text;
  for (std::size_t i = 0; i < formulas.size(); ++i) text += fmt::format("{}_{}: |\n  {}\n", stem, i + 1, formulas[i]);
  return {element("h3", title), element("p", sentence), styled("pre", stem, Markup::lines(text))};
}

/// A chart adds to the rows only where events happen at several nodes.
Markup induction_model(const Scenario& model) {
  Markup rows;
  for (const Page::Row& row : induction_rows(model)) {
    const Markup cells{element("th", {{"scope", "row"}}, row[0].text), element("td", element("code", row[1].text))};
    rows += row[1].tone == Tone::Strong ? styled("tr", "fault", cells) : element("tr", cells);
  }
  const bool is_spread =
      std::ranges::any_of(model.events, [&](const ScenarioEvent& event) { return event.node != model.events[0].node; });
  return {styled("table", "model", rows), styled("p", "muted", kInductionModelSentence),
          is_spread ? chart(model, "These are the same events as a chart.") : Markup()};
}

class DiagnosisView {
 public:
  DiagnosisView(Links& links, const ComponentResult& component, const ClaimResult& claim)
      : links_(links), component_(component), claim_(claim) {}

  Markup all() const {
    const bool is_by_induction = !reports_.empty() && !reports_.front().claim.empty();
    return {findings(),
            is_by_induction ? first_step() : rule_obligations(),
            lemmas_to_paste("Lemmas to try", kSuggestionsHeading, "suggested", found_.suggestions),
            lemmas_to_paste("Lemmas so far", kInferredHeading, "inferred", found_.inferred),
            induction_table(),
            is_by_induction ? other_steps() : Markup()};
  }

  Markup rule_obligations() const {
    if (reports_.empty()) return {};
    Markup items;
    for (const ObligationReport& obligation : reports_) {
      Markup item{obligation_badge(obligation.status), " ", element("strong", cite(obligation.rule)), " "};
      if (!obligation.handler.empty()) item += {element("code", obligation.handler), " "};
      item += {links_.place(component_, obligation.place), element("div", element("code", obligation.statement))};
      if (obligation.status != ObligationStatus::Holds) item += element("p", prose(obligation_sentence(obligation)));
      if (obligation.model) item += chart(*obligation.model);
      items += element("li", {item, hint_notice(obligation)});
    }
    return {element("h3", "Obligations"), styled("ul", "obligations", items)};
  }

 private:
  Markup cite(const std::string& name) const { return links_.citation(component_, claim_, name); }

  Markup findings() const {
    const std::vector<std::string>& names = found_.follows_from;
    Markup result;
    for (std::size_t i = 0; i < names.size(); ++i)
      result += {i == 0 ? "It follows from " : (i + 1 == names.size() ? " and " : ", "), cite(names[i])};
    if (!result.empty()) result = styled("p", "follows", {result, "."});
    if (found_.stand_in_run)
      result += {element("h3", "A run against stand-ins"), chart(*found_.stand_in_run, kStandInSentence)};
    return result;
  }

  std::string step_anchor(const ObligationReport& step) const {
    return fmt::format("{}:{}", links_.claim_anchor(component_, claim_.claim.name), &step - reports_.data() + 1);
  }

  Markup induction_step(const ObligationReport& step) const {
    return element(
        "div", {{"id", step_anchor(step)}, {"class", "induction-step"}},
        {element("p", prose(obligation_sentence(step))), step.model ? induction_model(*step.model) : Markup()});
  }

  Markup first_step() const {
    const ObligationReport& step = reports_.front();
    const char* title = step.model ? "Counterexample to induction " : "An open step of induction ";
    return {element("h3", {title, links_.place(component_, step.place)}), induction_step(step), hint_notice(step)};
  }

  Markup other_steps() const {
    Markup steps;
    for (const ObligationReport& step : std::span(reports_).subspan(1)) steps += induction_step(step);
    if (steps.empty()) return {};
    const std::string title = counted(reports_.size() - 1, "more counterexample") + " to induction";
    return element("details", {element("summary", title), steps});
  }

  /// A cell leads to its counterexample, if the page has one.
  Markup table_cell(const InductionTable::Row& row, std::size_t column) const {
    const NamedValue& handler = found_.table.columns[column];
    const auto step = std::ranges::find_if(reports_, [&](const ObligationReport& each) {
      return each.model && each.claim == row.claim && each.handler == handler.value &&
             (column == 0 || handler.name == fmt::format("line {}", each.place.line));
    });
    const Markup badge = cell_badge(row.cells[column]);
    return element("td", step == reports_.end() ? badge : element("a", {{"href", "#" + step_anchor(*step)}}, badge));
  }

  /// Handlers go down the page, since a component has more of them than lemmas and their patterns are wide.
  Markup induction_table() const {
    const InductionTable& table = found_.table;
    if (table.rows.empty()) return {};
    Markup heads = element("td", "");
    for (const InductionTable::Row& row : table.rows) heads += element("th", {{"scope", "col"}}, cite(row.claim));
    Markup rows = element("tr", heads);
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      const auto& [line, pattern] = table.columns[column];
      Markup cells =
          element("th", {{"scope", "row"}},
                  column == 0 ? Markup(pattern) : Markup{element("code", pattern), " ", styled("span", "muted", line)});
      for (const InductionTable::Row& row : table.rows) cells += table_cell(row, column);
      rows += element("tr", cells);
    }
    return {element("h3", "Which handler keeps which claim, given the lemmas"),
            element("div", {{"class", "induction"}, {"tabindex", "0"}}, element("table", rows))};
  }

  Links& links_;
  const ComponentResult& component_;
  const ClaimResult& claim_;
  const Diagnosis& found_ = claim_.outcome.diagnosis;
  const std::vector<ObligationReport>& reports_ = claim_.outcome.obligations;
};

}  // namespace

Markup obligations(Links& links, const ComponentResult& component, const ClaimResult& claim) {
  return DiagnosisView(links, component, claim).rule_obligations();
}

Markup diagnosis(Links& links, const ComponentResult& component, const ClaimResult& claim) {
  return DiagnosisView(links, component, claim).all();
}

}  // namespace tlcv::html
