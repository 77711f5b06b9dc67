#include "report/log_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "frontend/wording.h"
#include "logic/print.h"
#include "report/html.h"
#include "report/html_markup.h"
#include "report/json_value.h"
#include "report/log_text.h"
#include "report/page.h"

namespace tlcv {
namespace {

const char* kind_of_entry(const runtime::Log& log, const runtime::LogEntry& entry) {
  if (entry.event.index == runtime::LogEntry::kCrash) return "crash";
  const Direction direction = log.interface().events[entry.event.index].direction;
  return direction == Direction::Request ? "handler" : direction == Direction::Indication ? "output" : "recovery";
}

using html::element;
using html::Markup;
using html::styled;

/// A chart has so many events on either side of each one that matters.
constexpr std::size_t kChartReach = 25;
constexpr std::size_t kChartOfStart = 200;

/// In the form that html_chart.js declares. `marked` is an entry, or beyond them all.
Markup log_chart(const runtime::Log& log, const std::set<std::size_t>& shown, std::size_t marked, bool owed) {
  json::Json data{{"nodes", json::Json::array()}, {"faulty", json::Json::array()}, {"events", json::Json::array()}};
  std::map<int, std::size_t> lanes;
  for (const std::size_t index : shown) lanes[log.entries()[index].node];
  for (auto& [node, lane] : lanes) {
    lane = data["nodes"].size();
    data["nodes"].push_back(printable(log.atoms().node_name(node)));
  }
  json::Json& events = data["events"];
  std::optional<std::size_t> violation;
  for (const std::size_t index : shown) {
    const runtime::LogEntry& entry = log.entries()[index];
    if (index == marked) violation = events.size();
    events.push_back({{"node", lanes[entry.node]},
                      {"kind", kind_of_entry(log, entry)},
                      {"text", printable(log.event_text(entry) + ", " + log.place_text(entry.place))},
                      {"before", json::Json::array()},
                      {"after", json::Json::array()},
                      {"emits", json::Json::array()},
                      {"cause", -1},
                      {"number", events.size() + 1}});
  }
  if (violation) data["violation"] = *violation;
  data["unanswered"] = owed;
  const std::string caption = fmt::format("{} of the log's {}.", shown.size(), counted(log.entries().size(), "event"));
  return element("figure", {{"class", "chart"}, {"data-chart", data.dump(-1, ' ', /*ensure_ascii=*/true)}},
                 {element("figcaption", caption), element("noscript", "The chart needs JavaScript.")});
}

Markup finding_chart(const runtime::Log& log, const runtime::LogFinding& finding, bool owed) {
  if (finding.entries.empty()) return {};
  std::set<std::size_t> shown;
  for (const std::size_t centre : finding.entries) {
    const std::size_t end = std::min(centre + kChartReach + 1, log.entries().size());
    for (std::size_t index = centre - std::min(centre, kChartReach); index < end; ++index) shown.insert(index);
  }
  return log_chart(log, shown, finding.entries.back(), owed);
}

Markup log_property(const runtime::Log& log, const runtime::LogVerdict& verdict) {
  const std::string finding = finding_text(log, verdict, false);
  Markup content{element("summary", {html::verdict_badge(nearest_verdict(verdict), standing_name(verdict)), " ",
                                     element("strong", verdict.claim.name)}),
                 element("pre", Markup::lines(finding.empty() ? to_string(verdict.claim.formula) : finding))};
  if (verdict.violation) content += finding_chart(log, *verdict.violation, false);
  if (!verdict.owed.empty()) content += finding_chart(log, verdict.owed.front(), true);
  std::vector<html::Attribute> attributes{{"id", verdict.claim.name}, {"class", "claim"}};
  if (!finding.empty()) attributes.push_back({"open", ""});
  return element("details", attributes, content);
}

}  // namespace

std::string log_page(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts) {
  Markup content = element("h2", interface_title(log.interface()));
  for (const runtime::LogVerdict& verdict : verdicts) content += log_property(log, verdict);
  const bool violated = std::ranges::any_of(verdicts, [](auto& verdict) { return verdict.violation.has_value(); });
  if (!violated && !log.entries().empty()) {
    std::set<std::size_t> start;
    while (start.size() < std::min(kChartOfStart, log.entries().size())) start.insert(start.size());
    content += {element("h2", "The log"), log_chart(log, start, log.entries().size(), false)};
  }
  const Markup header{element("h1", "tlcv monitor"), styled("span", "muted", log_summary(log, verdicts))};
  return html::page(violated ? "tlcv: failed" : "tlcv: passed", {element("header", header), element("main", content)});
}

}  // namespace tlcv
