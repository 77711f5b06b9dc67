#include "report/obligation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace tlcv {
namespace {

void add_row(std::vector<Page::Row>& rows, const char* label, const std::string& text) {
  if (!text.empty()) rows.push_back({{label, Tone::Faint}, text});
}

void write_handler_model(Page& page, const Scenario& model) {
  const ScenarioEvent& step = model.events.front();
  std::vector<Page::Row> rows;
  add_row(rows, "for", equations(model.variables));
  add_row(rows, "before", equations(step.before));
  if (!step.event.empty()) add_row(rows, "event", step.event + " at " + step.node);
  add_row(rows, "after", equations(step.after));
  for (const std::string& output : step.emits) add_row(rows, "emits", output);
  page.table(4, rows);
}

void write_temporal_model(Page& page, const Scenario& model) {
  std::vector<Page::Row> facts;
  add_row(facts, "for", equations(model.variables));
  add_row(facts, "nodes", fmt::to_string(fmt::join(model.nodes, ", ")));
  add_row(facts, "faulty", fmt::to_string(fmt::join(model.faulty, ", ")));
  page.table(4, facts);
  std::vector<Page::Row> rows;
  for (std::size_t index = 0; index < model.events.size(); ++index) {
    const ScenarioEvent& step = model.events[index];
    rows.push_back({{fmt::format("{:>3}", index + 1), Tone::Faint},
                    step.node,
                    (step.event.empty() ? "(no event of this component)" : step.event) +
                        (step.cause < 0 ? "" : fmt::format(", from {}", step.cause + 1))});
    const auto add_detail = [&](const std::string& label, const std::string& text) {
      if (!text.empty()) rows.push_back({"", "", {"  " + label + text, Tone::Faint}});
    };
    add_detail("before  ", equations(step.before));
    add_detail("after   ", equations(step.after, step.before));
    add_detail("emits   ", fmt::to_string(fmt::join(step.emits, ", ")));
  }
  page.table(4, rows);
}

Page::Piece status_label(ObligationStatus status) {
  if (status == ObligationStatus::Holds) return {"holds", Tone::Good};
  return status == ObligationStatus::Fails ? Page::Piece("fails", Tone::Bad) : Page::Piece("unknown", Tone::Doubtful);
}

}  // namespace

std::string equations(const std::vector<NamedValue>& values, const std::vector<NamedValue>& unchanged) {
  std::vector<std::string> parts;
  for (const NamedValue& entry : values) {
    const auto same = std::ranges::find(unchanged, entry.name, &NamedValue::name);
    if (same == unchanged.end() || same->value != entry.value) parts.push_back(entry.name + " = " + entry.value);
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

std::vector<Page::Row> induction_rows(const Scenario& model) {
  std::vector<Page::Row> rows;
  add_row(rows, "nodes", fmt::to_string(fmt::join(model.nodes, ", ")));
  add_row(rows, "faulty", fmt::to_string(fmt::join(model.faulty, ", ")));
  add_row(rows, "for", equations(model.variables));
  const int count = static_cast<int>(model.events.size());
  for (int index = 0; index <= count; ++index) {
    const char* label = model.step < 0 ? "" : (index <= model.step ? "earlier" : "later");
    for (const ScenarioState& state : model.states) {
      if (state.after == index) add_row(rows, "state", equations(state.fields) + " at " + state.node);
    }
    if (index == count) break;
    const ScenarioEvent& event = model.events[index];
    if (index == model.step) {
      add_row(rows, "before", equations(event.before));
      rows.push_back({{"event", Tone::Faint}, {event.event + " at " + event.node, Tone::Strong}});
      const std::string changes = equations(event.after, event.before);
      add_row(rows, "after", changes.empty() && !event.before.empty() ? "the same" : changes);
      add_row(rows, "emits", fmt::to_string(fmt::join(event.emits, ", ")));
      continue;
    }
    if (event.cause >= 0 && event.cause == index - 1) continue;
    const std::string outputs = fmt::to_string(fmt::join(event.emits, ", "));
    add_row(rows, model.step < 0 ? "event" : label,
            event.event + " at " + event.node + (outputs.empty() ? "" : ", which emits " + outputs));
  }
  return rows;
}

std::string obligation_sentence(const ObligationReport& obligation) {
  if (obligation.status == ObligationStatus::Unknown) {
    return obligation.summary +
           (obligation.model ? " The attempt had got as far as this scenario:" : " The solver did not settle it.");
  }
  if (!obligation.model) return obligation.summary;
  const bool is_step = !obligation.claim.empty() || obligation.model->events.size() == 1;
  return obligation.summary +
         (!obligation.handler.empty() && is_step ? " It does not here:" : " The known facts allow this scenario:");
}

void write_obligation(Page& page, const ObligationReport& obligation) {
  page.line(2, {obligation_sentence(obligation)});
  if (!obligation.claim.empty() && obligation.model) {
    page.table(4, induction_rows(*obligation.model));
    page.line(2, {kInductionModelSentence});
  } else if (!obligation.handler.empty() && obligation.model && obligation.model->events.size() == 1) {
    write_handler_model(page, *obligation.model);
  } else if (obligation.model) {
    write_temporal_model(page, *obligation.model);
  }
  if (!obligation.hint.empty()) page.line(2, {{"Hint: ", Tone::Strong}, obligation.hint});
}

void write_all_obligations(Page& page, const std::vector<ObligationReport>& obligations) {
  if (obligations.empty()) return;
  std::vector<Page::Row> rows;
  for (const ObligationReport& obligation : obligations) {
    const std::string line = obligation.place.line == 0 ? "" : fmt::format("line {}", obligation.place.line);
    rows.push_back({status_label(obligation.status),
                    obligation.rule,
                    obligation.handler,
                    {line, Tone::Faint},
                    obligation.statement});
  }
  page.blank();
  page.line(2, {{"Obligations", Tone::Strong}});
  page.table(4, rows);
  for (const ObligationReport& obligation : obligations) {
    if (obligation.status == ObligationStatus::Holds) continue;
    page.blank();
    write_obligation(page, obligation);
  }
}

}  // namespace tlcv
