#include "report/execution.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "frontend/wording.h"
#include "report/obligation.h"

namespace tlcv {
namespace {

/// A field that grows in a cascade may have thousands of elements when that is cut off.
constexpr std::size_t kWidthOfCutValue = 60;

std::vector<NamedValue> as_text(const std::vector<ShownBinding>& bindings) {
  std::vector<NamedValue> values;
  for (const ShownBinding& binding : bindings) values.push_back({binding.name, binding.value.text});
  return values;
}

std::string remarks_on(const ExecutionView& view, const ShownEvent& event) {
  std::vector<std::string> remarks;
  if (event.forged_by >= 0) remarks.push_back("forged by " + view.nodes.at(event.forged_by));
  if (event.kind == ShownEvent::Kind::Recovery)
    remarks.push_back(event.lost.empty() ? "loses nothing" : "loses " + equations(as_text(event.lost)));
  if (const std::string changes = equations(as_text(event.after), as_text(event.before)); !changes.empty()) {
    remarks.push_back((event.kind == ShownEvent::Kind::Recovery ? "now " : "") + changes);
  }
  for (const int node : event.lost_to) remarks.push_back("does not reach " + view.nodes.at(node));
  return fmt::to_string(fmt::join(remarks, "; "));
}

std::string round_heading(const ExecutionView& view, int first, int last) {
  if (first != last) return fmt::format("rounds {} to {}", first, last);
  return fmt::format("round {}{}", first, first == view.gst && first > 0 ? " (GST)" : "");
}

std::vector<Page::Row> initial_rows(const ExecutionView& view) {
  std::vector<Page::Row> rows;
  for (std::size_t node = 0; node < view.nodes.size() && !view.initial[node].empty(); ++node) {
    rows.push_back({"    ", view.nodes[node], {equations(as_text(view.initial[node])), Tone::Bad}});
  }
  rows.insert(rows.begin(),
              {{rows.empty() ? "from the start, before anything happens" : "in the initial state", Tone::Strong}});
  return rows;
}

std::vector<Page::Row> event_rows(const ExecutionView& view) {
  const int size = static_cast<int>(view.events.size());
  std::vector<Page::Row> rows;
  const char* loop_heading =
      view.drifts ? "from here on, repeated for ever with ever higher numbers:" : "from here on, repeated for ever:";
  int round = -1;
  int number = 0;
  auto stretch = view.stretches.begin();
  for (int index = 0; index < size; ++index) {
    const ShownEvent& event = view.events[index];
    const bool marked = view.violating_event == index;
    if (view.loop_start == index) rows.push_back({{loop_heading, Tone::Strong}});
    if (event.quiet && index < view.loop_start.value_or(size)) continue;
    const bool folded = stretch != view.stretches.end() && stretch->first == index;
    const int last_round = folded ? view.events[stretch->last].round : event.round;
    if (std::exchange(round, last_round) != last_round) {
      rows.push_back({{round_heading(view, event.round, last_round), Tone::Faint}});
    }
    if (folded) {
      const int first = number + 1;
      for (; index <= stretch->last; ++index) number += view.events[index].quiet ? 0 : 1;
      rows.push_back({fmt::format("{:>4} to {}: {}", first, number, stretch->text)});
      index = stretch++->last;
      continue;
    }
    rows.push_back({{fmt::format("{:>4}", ++number), Tone::Faint},
                    view.nodes.at(event.node),
                    {event.text, marked && !view.is_witness ? Tone::Bad : Tone::Plain},
                    {remarks_on(view, event), Tone::Faint}});
    if (marked && !view.is_witness)
      rows.push_back({"", "", {view.unanswered ? "^ never answered" : "^ the violating event", Tone::Bad}});
  }
  if (view.endless_cascade) rows.push_back({{"and so on, without end", Tone::Strong}});
  if (view.cut && !view.endless_cascade) rows.push_back({{"and so on, for longer than can be followed", Tone::Strong}});
  if (view.loop_start == size) rows.push_back({{"and nothing more happens, for ever", Tone::Strong}});
  return rows;
}

void write_conjunct(Page& page, const ExecutionView& view) {
  const std::string values = equations(as_text(view.values));
  if (!view.conjunct.empty()) {
    page.line(
        2, {"What fails is ", {"`" + view.conjunct + "`", Tone::Bad}, values.empty() ? "." : ", with " + values + "."});
  } else if (!values.empty()) {
    page.line(2, {"It fails with " + values + "."});
  }
}

}  // namespace

std::string cut_sentence(const ExecutionView& view, const ShownCut& cut) {
  std::vector<NamedValue> fields = as_text(cut.fields);
  for (NamedValue& field : fields) field.value = cut_short(field.value, kWidthOfCutValue);
  const std::uint64_t more = cut.waiting - cut.queue.size();
  return fmt::format("After {} of the cascade, {} still has to run `{}`{}{}.", counted(cut.events, "event"),
                     view.nodes.at(cut.node), fmt::join(cut.queue, "`, `"),
                     more == 0 ? "" : fmt::format(" and {} more", more),
                     fields.empty() ? "" : ", with " + equations(fields));
}

void write_execution(Page& page, const ExecutionView& view) {
  std::string setting = "this execution on " + counted(view.nodes.size(), "node");
  const auto add_faulty = [&](const std::vector<std::string>& nodes, const char* one, const char* several) {
    if (!nodes.empty())
      setting += fmt::format(", where {} {}", fmt::join(nodes, " and "), nodes.size() == 1 ? one : several);
  };
  add_faulty(view.byzantine, "is Byzantine", "are Byzantine");
  add_faulty(view.crashed, "crashes", "crash");
  if (!view.constants.empty()) setting += ", with " + equations(as_text(view.constants));
  const std::string variables = view.variables.empty() ? "" : " for " + equations(as_text(view.variables));
  page.line(2, {view.violated ? fmt::format("It is {}{} in {}:", view.is_witness ? "true" : "false", variables, setting)
                              : "It happens in " + setting + ":"});
  page.table(4, view.violated_initially ? initial_rows(view) : event_rows(view));
  if (!view.is_witness) write_conjunct(page, view);
  if (view.cut) page.line(2, {cut_sentence(view, *view.cut)});
  if (!view.growing.empty()) page.line(2, {fmt::format("Each turn adds to `{}`.", fmt::join(view.growing, "`, `"))});
  if (view.broken_properties.empty()) return;
  page.line(2, {fmt::format("The fault is a subcomponent's: this execution breaks `{}`.",
                            fmt::join(view.broken_properties, "`, `"))});
}

}  // namespace tlcv
