#include "report/diagnosis.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/obligation.h"

namespace tlcv {
namespace {

constexpr std::size_t kInferredInBrief = 5;

/// As they stand in a component. A block scalar takes any formula as it is.
void write_to_paste(Page& page, const char* heading, const std::string& stem, const std::vector<std::string>& formulas,
                    std::size_t most) {
  if (formulas.empty()) return;
  page.line(2, {heading});
  for (std::size_t i = 0; i < std::min(most, formulas.size()); ++i) {
    page.line(4, {{fmt::format("{}_{}", stem, i + 1), Tone::Strong}, ": |"});
    page.lines(6, formulas[i]);
  }
  if (formulas.size() > most)
    page.line(4, {{fmt::format("# and {} more, which `tlcv explain` lists", formulas.size() - most), Tone::Faint}});
}

Tone tone_of_cell(InductionTable::Cell cell) {
  switch (cell) {
    case InductionTable::Cell::Holds: return Tone::Good;
    case InductionTable::Cell::Unknown: return Tone::Doubtful;
    case InductionTable::Cell::Fails: return Tone::Bad;
    case InductionTable::Cell::NotAffected: break;
  }
  return Tone::Faint;
}

/// Patterns are too wide for columns, which go by line.
void write_induction_table(Page& page, const InductionTable& table) {
  if (table.rows.empty()) return;
  std::vector<Page::Row> rows(1, Page::Row{""});
  std::vector<Page::Row> legend;
  for (const NamedValue& column : table.columns) {
    rows[0].emplace_back(column.name, Tone::Strong);
    legend.push_back({{column.name, Tone::Faint}, {column.value, Tone::Faint}});
  }
  legend.push_back({{"-", Tone::Faint}, {cell_name(InductionTable::Cell::NotAffected), Tone::Faint}});
  for (const InductionTable::Row& row : table.rows) {
    rows.push_back({{row.claim, Tone::Strong}});
    for (const InductionTable::Cell cell : row.cells)
      rows.back().emplace_back(cell == InductionTable::Cell::NotAffected ? "-" : cell_name(cell), tone_of_cell(cell));
  }
  page.blank();
  page.line(2, {"Which handler keeps which claim, given the lemmas:"});
  page.table(4, rows);
  page.blank();
  page.table(4, legend);
}

std::string follows_from_sentence(const Diagnosis& diagnosis) {
  const std::vector<std::string>& names = diagnosis.follows_from;
  std::string text = "It follows from ";
  for (std::size_t i = 0; i < names.size(); ++i)
    text += fmt::format("{}`{}`", i == 0 ? "" : (i + 1 == names.size() ? " and " : ", "), names[i]);
  return text + ".";
}

}  // namespace

const char* cell_name(InductionTable::Cell cell) {
  switch (cell) {
    case InductionTable::Cell::Holds: return "holds";
    case InductionTable::Cell::Unknown: return "unknown";
    case InductionTable::Cell::Fails: return "fails";
    case InductionTable::Cell::NotAffected: break;
  }
  return "not affected";
}

void write_findings(Page& page, const Diagnosis& diagnosis) {
  if (!diagnosis.follows_from.empty()) page.line(2, {follows_from_sentence(diagnosis)});
  if (!diagnosis.stand_in_run) return;
  const Scenario& run = *diagnosis.stand_in_run;
  page.line(2, {kStandInSentence});
  std::vector<Page::Row> facts{{{"nodes", Tone::Faint}, fmt::to_string(fmt::join(run.nodes, ", "))}};
  if (!run.variables.empty()) facts.push_back({{"for", Tone::Faint}, equations(run.variables)});
  page.table(4, facts);
  std::vector<Page::Row> rows;
  for (const ScenarioEvent& event : run.events) {
    std::vector<std::string> effects;
    if (!event.after.empty()) effects.push_back(equations(event.after));
    if (!event.emits.empty()) effects.push_back(fmt::format("emits {}", fmt::join(event.emits, ", ")));
    rows.push_back({{fmt::format("{:>3}", rows.size() + 1), Tone::Faint},
                    event.node,
                    event.event,
                    {fmt::to_string(fmt::join(effects, "; ")), Tone::Faint}});
  }
  page.table(4, rows);
}

void write_diagnosis(Page& page, const Outcome& failure, bool in_full) {
  const Diagnosis& diagnosis = failure.diagnosis;
  if (!failure.obligations.empty()) write_obligation(page, failure.obligations.front());
  write_to_paste(page, kSuggestionsHeading, "suggested", diagnosis.suggestions, diagnosis.suggestions.size());
  write_to_paste(page, kInferredHeading, "inferred", diagnosis.inferred,
                 in_full ? diagnosis.inferred.size() : kInferredInBrief);
  if (!in_full) return;
  write_induction_table(page, diagnosis.table);
  for (std::size_t i = 1; i < failure.obligations.size(); ++i) {
    page.blank();
    write_obligation(page, failure.obligations[i]);
  }
}

}  // namespace tlcv
