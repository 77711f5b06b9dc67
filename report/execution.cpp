#include "report/execution.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "frontend/wording.h"
#include "report/obligation.h"

namespace tlcv {
namespace {

/// The rest of an endless cascade is more of the same.
constexpr int kCascadeEvents = 24;

std::vector<NamedValue> as_text(const std::vector<ShownBinding>& bindings) {
  std::vector<NamedValue> values;
  for (const ShownBinding& binding : bindings) values.push_back({binding.name, binding.value.text});
  return values;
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

}  // namespace tlcv
