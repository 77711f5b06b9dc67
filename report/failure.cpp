#include "report/failure.h"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/wording.h"

namespace tlcv {
namespace {

/// The rest of an endless cascade is more of the same.
constexpr int kCascadeEvents = 24;

std::vector<NamedValue> as_text(const std::vector<ShownBinding>& bindings) {
  std::vector<NamedValue> values;
  for (const ShownBinding& binding : bindings) values.push_back({binding.name, binding.value.text});
  return values;
}

/// `p = n1, m = m2`, without those that `unchanged` has too.
std::string equations(const std::vector<NamedValue>& values, const std::vector<NamedValue>& unchanged = {}) {
  std::vector<std::string> parts;
  for (const NamedValue& entry : values) {
    const auto same = std::ranges::find(unchanged, entry.name, &NamedValue::name);
    if (same == unchanged.end() || same->value != entry.value) parts.push_back(entry.name + " = " + entry.value);
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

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

void write_obligation(Page& page, const ObligationReport& obligation) {
  const bool of_handler = !obligation.handler.empty() && obligation.model && obligation.model->events.size() == 1;
  std::string text = obligation.summary;
  if (obligation.status == ObligationStatus::Unknown) {
    text += obligation.model ? " The attempt had got as far as this scenario:" : " The solver did not settle it.";
  } else if (obligation.model) {
    text += of_handler ? " It does not here:" : " The known facts allow this scenario:";
  }
  page.line(2, {text});
  if (of_handler) {
    write_handler_model(page, *obligation.model);
  } else if (obligation.model) {
    write_temporal_model(page, *obligation.model);
  }
  if (!obligation.hint.empty()) page.line(2, {{"Hint: ", Tone::Strong}, obligation.hint});
}

Page::Piece status_label(ObligationStatus status) {
  if (status == ObligationStatus::Holds) return {"holds", Tone::Good};
  return status == ObligationStatus::Fails ? Page::Piece("fails", Tone::Bad) : Page::Piece("unknown", Tone::Doubtful);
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

std::string remarks_on(const ExecutionView& view, const ShownEvent& event) {
  std::vector<std::string> remarks;
  if (std::string changes = equations(as_text(event.after), as_text(event.before)); !changes.empty()) {
    remarks.push_back(std::move(changes));
  }
  for (const int node : event.lost_to) remarks.push_back("does not reach " + view.nodes.at(node));
  return fmt::to_string(fmt::join(remarks, "; "));
}

std::vector<Page::Row> event_rows(const ExecutionView& view) {
  const int size = static_cast<int>(view.events.size());
  std::vector<Page::Row> rows;
  const char* loop_heading =
      view.drifts ? "from here on, repeated for ever with ever higher numbers:" : "from here on, repeated for ever:";
  int round = -1;
  int number = 0;
  for (int index = 0; index < size; ++index) {
    const ShownEvent& event = view.events[index];
    const bool violating = view.violating_event == index;
    if (view.loop_start == index) rows.push_back({{loop_heading, Tone::Strong}});
    if (event.quiet && !violating && index < view.loop_start.value_or(size)) continue;
    if (view.endless_cascade && number >= kCascadeEvents && event.round == view.events.back().round) break;
    if (std::exchange(round, event.round) != event.round) {
      rows.push_back({{fmt::format("round {}{}", round, round == view.gst && round > 0 ? " (GST)" : ""), Tone::Faint}});
    }
    rows.push_back({{fmt::format("{:>4}", ++number), Tone::Faint},
                    view.nodes.at(event.node),
                    {event.text, violating ? Tone::Bad : Tone::Plain},
                    {remarks_on(view, event), Tone::Faint}});
    if (violating) rows.push_back({"", "", {"^ the violating event", Tone::Bad}});
  }
  if (view.endless_cascade) rows.push_back({{"and so on, without end", Tone::Strong}});
  if (view.loop_start == size) rows.push_back({{"and nothing more happens, for ever", Tone::Strong}});
  return rows;
}

}  // namespace

void write_execution(Page& page, const ExecutionView& view) {
  std::string setting = "this execution on " + counted(view.nodes.size(), "node");
  if (!view.crashed.empty()) {
    setting +=
        fmt::format(", where {} {}", fmt::join(view.crashed, " and "), view.crashed.size() == 1 ? "crashes" : "crash");
  }
  const std::string variables = view.variables.empty() ? "" : " for " + equations(as_text(view.variables));
  page.line(
      2, {view.violated ? fmt::format("It is false{} in {}:", variables, setting) : "It happens in " + setting + ":"});
  page.table(4, event_rows(view));
  if (!view.growing.empty()) page.line(2, {fmt::format("Each turn adds to `{}`.", fmt::join(view.growing, "`, `"))});
  if (view.broken_properties.empty()) return;
  page.line(2, {fmt::format("The fault is a subcomponent's: this execution breaks `{}`.",
                            fmt::join(view.broken_properties, "`, `"))});
}

void write_headline(Page& page, const ClaimResult& claim) {
  page.line(0, {{location(claim.claim.span) + ": ", Tone::Strong},
                {std::string(verdict_name(claim.verdict)), tone_of(claim.verdict)},
                {fmt::format(": {} `{}`", kind_name(claim.claim.kind), claim.claim.name), Tone::Strong}});
}

void write_failure(Page& page, const ComponentResult& component, const ClaimResult& claim, Detail detail) {
  const std::vector<ObligationReport>& obligations = claim.outcome.obligations;
  if (claim.counterexample) {
    write_execution(page, claim.counterexample->view);
    // Beside an execution, a scenario adds nothing, but the handler that a lemma's rule fails on does.
    if (!claim.claim.by) return;
  } else {
    page.line(2, {fmt::format("Reason: {}.", claim.outcome.reason)});
  }
  if (detail == Detail::Full) {
    write_all_obligations(page, obligations);
  } else if (!obligations.empty() && obligations.front().status != ObligationStatus::Holds) {
    write_obligation(page, obligations.front());
  }
  if (!claim.counterexample && component.not_simulated) {
    page.line(2, {fmt::format("Could not simulate, so it may be false: {}.", *component.not_simulated)});
  }
}

}  // namespace tlcv
