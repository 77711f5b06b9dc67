#include "report/simulation.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "frontend/wording.h"

namespace tlcv {
namespace {

/// The JSON has them all.
constexpr std::size_t kMaxListedGaps = 20;

json::Json bindings_json(const std::vector<ShownBinding>& bindings) {
  json::Json object = json::Json::object();
  for (const ShownBinding& binding : bindings) object[binding.name] = binding.value.text;
  return object;
}

json::Json shown_event_json(const ExecutionView& view, int index) {
  const ShownEvent& event = view.events.at(index);
  const auto stem = std::span(view.events).first(std::min(index, view.loop_start.value_or(index)));
  return {{"number", index + 1 - std::ranges::count(stem, true, &ShownEvent::quiet)},
          {"node", view.nodes.at(event.node)},
          {"round", event.round},
          {"text", event.text}};
}

}  // namespace

const char* gap_kind(Unreached::Kind kind) {
  switch (kind) {
    case Unreached::Kind::Handler: return "handler";
    case Unreached::Kind::Branch: return "branch";
    case Unreached::Kind::Indication: return "indication";
  }
  return "";
}

std::string simulation_remark(const ComponentResult& component, const ClaimResult& claim) {
  const std::string runs = counted(component.runs, "run");
  if (claim.claim.kind == ClaimKind::Possible) return claim.counterexample ? "a run shows it" : "no run shows it";
  std::vector<std::string> parts;
  if (claim.runs_premise_met) {
    parts.push_back(*claim.runs_premise_met == 0
                        ? "no run met its premise"
                        : fmt::format("{} of {} met its premise", *claim.runs_premise_met, runs));
  }
  if (claim.runs_not_judged > 0) {
    parts.push_back(
        fmt::format("{} of {} showed no violation but could not rule one out", claim.runs_not_judged, runs));
  }
  return fmt::to_string(fmt::join(parts, "; "));
}

void write_simulation_gaps(Page& page, const ComponentResult& component) {
  if (component.runs_cut_short > 0) {
    page.line(2, {{fmt::format("{} of {} grew too large and {} cut short.", component.runs_cut_short,
                               counted(component.runs, "run"), component.runs_cut_short == 1 ? "was" : "were"),
                   Tone::Doubtful}});
  }
  if (component.unreached.empty()) return;
  page.line(2, {{"Never ran:", Tone::Doubtful}});
  const std::size_t listed = std::min(component.unreached.size(), kMaxListedGaps);
  std::vector<Page::Row> rows;
  for (const Unreached& part : std::span(component.unreached).first(listed)) {
    const bool here = part.span.file == component.component->span.file;
    rows.push_back({gap_kind(part.kind),
                    {here ? fmt::format("line {}", part.span.line) : location(part.span), Tone::Faint},
                    part.text});
  }
  if (listed < component.unreached.size())
    rows.push_back({fmt::format("and {} more", component.unreached.size() - listed)});
  page.table(4, rows);
}

json::Json json::simulation_gaps(const ComponentResult& component) {
  Json parts = Json::array();
  for (const Unreached& part : component.unreached) {
    parts.push_back({{"kind", gap_kind(part.kind)},
                     {"text", part.text},
                     {"file", part.span.file ? part.span.file->path : component.file()},
                     {"line", part.span.line}});
  }
  return {{"runs_cut_short", component.runs_cut_short}, {"never_ran", parts}};
}

json::Json json::violation(const ExecutionView& view) {
  Json object{{"variables", bindings_json(view.variables)},
              {"conjunct", view.conjunct.empty() ? Json() : Json(view.conjunct)},
              {"values", bindings_json(view.values)},
              {"event", nullptr},
              {"unanswered", view.unanswered}};
  if (view.violating_event) object["event"] = shown_event_json(view, *view.violating_event);
  for (int index = 0; index < std::ssize(view.events); ++index) {
    const ShownEvent& event = view.events[index];
    if (event.kind == ShownEvent::Kind::Recovery) {
      object["recoveries"].push_back(shown_event_json(view, index));
      object["recoveries"].back()["lost"] = bindings_json(event.lost);
    }
    if (event.forged_by >= 0) {
      object["forgeries"].push_back(shown_event_json(view, index));
      object["forgeries"].back()["from"] = view.nodes.at(event.forged_by);
    }
  }
  for (std::size_t node = 0; view.violated_initially && node < view.nodes.size(); ++node) {
    object["initial"][view.nodes[node]] = bindings_json(view.initial[node]);
  }
  return object;
}

}  // namespace tlcv
