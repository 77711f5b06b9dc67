#include "report/html_chart.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/execution.h"

namespace tlcv::html {
namespace {

using ChartData = nlohmann::json;

const std::string& value_text(const ShownBinding& binding) { return binding.value.text; }
const std::string& value_text(const NamedValue& binding) { return binding.value; }

template <typename Binding>
ChartData fields_data(const std::vector<Binding>& fields) {
  ChartData data = ChartData::array();
  for (const Binding& field : fields) data.push_back({{"name", field.name}, {"value", value_text(field)}});
  return data;
}

ChartData optional_data(const std::optional<int>& number) { return number ? ChartData(*number) : ChartData(); }

/// What the events of an execution and of a scenario have in common.
template <typename Event>
ChartData event_data(const Event& event, int node, const std::string& text) {
  return {{"node", node},
          {"text", text},
          {"before", fields_data(event.before)},
          {"after", fields_data(event.after)},
          {"emits", event.emits},
          {"cause", event.cause}};
}

const char* kind_data(ShownEvent::Kind kind) {
  switch (kind) {
    case ShownEvent::Kind::Crash: return "crash";
    case ShownEvent::Kind::Recovery: return "recovery";
    case ShownEvent::Kind::Forgery: return "forgery";
    case ShownEvent::Kind::Indication:
    case ShownEvent::Kind::SubRequest: return "output";
    default: return "handler";
  }
}

template <typename Binding>
Markup equation_list(const std::vector<Binding>& bindings) {
  Markup list;
  for (const Binding& binding : bindings) {
    list += {list.empty() ? "" : ", ", element("code", binding.name + " = " + value_text(binding))};
  }
  return list;
}

Markup blame(const ExecutionView& execution) {
  const Markup values = equation_list(execution.values);
  if (execution.conjunct.empty()) return values.empty() ? Markup() : Markup{"It fails with ", values, "."};
  return {"What fails is ", element("code", execution.conjunct), values.empty() ? "" : ", with ", values, "."};
}

/// The script's `START` stands for the initial state.
ChartData violation_data(const ExecutionView& execution) {
  if (execution.is_witness) return {};
  return execution.violated_initially ? ChartData(-1) : optional_data(execution.violating_event);
}

template <typename Binding>
Markup chart_figure(const ChartData& data, const std::vector<Binding>& variables, const Markup& remark) {
  const Markup caption = variables.empty() ? Markup() : Markup{"With ", equation_list(variables), ". "};
  // In ASCII, so that escaping for the page has no letter to replace, which could break the JSON.
  const std::string json = data.dump(-1, ' ', true, ChartData::error_handler_t::replace);
  return element("figure", {{"class", "chart"}, {"data-chart", json}},
                 {element("figcaption", {caption, remark}), element("noscript", "The chart needs JavaScript.")});
}

}  // namespace

Markup chart(const ExecutionView& execution) {
  ChartData events = ChartData::array();
  int number = 0;
  for (const ShownEvent& event : execution.events) {
    const bool idle = event.quiet && std::ssize(events) < execution.loop_start.value_or(std::ssize(execution.events));
    events.push_back(event_data(event, event.node, event.text));
    events.back().update({{"kind", kind_data(event.kind)},
                          {"round", event.round},
                          {"lostTo", event.lost_to},
                          {"lost", fields_data(event.lost)},
                          {"forgedBy", event.forged_by},
                          {"number", idle ? ChartData() : ChartData(++number)}});
  }
  ChartData stretches = ChartData::array();
  for (const ShownStretch& stretch : execution.stretches) {
    stretches.push_back({{"first", stretch.first}, {"last", stretch.last}, {"text", stretch.text}});
  }
  ChartData initial = ChartData::array();
  for (const auto& fields : execution.initial) initial.push_back(fields_data(fields));
  const ChartData data = {{"nodes", execution.nodes},
                          {"faulty", execution.crashed},
                          {"byzantine", execution.byzantine},
                          {"events", events},
                          {"initial", initial},
                          {"gst", execution.gst},
                          {"loopStart", optional_data(execution.loop_start)},
                          {"violation", violation_data(execution)},
                          {"unanswered", execution.unanswered},
                          {"stretches", stretches},
                          {"ending", execution.endless_cascade ? "and so on, without end"
                                     : execution.cut           ? "and so on, for longer than can be followed"
                                                               : ""}};

  Markup remark;
  for (const std::string& type : execution.types) remark += {element("code", type), ". "};
  for (const ShownBinding& constant : execution.constants)
    remark += {element("code", constant.name + " = " + constant.value.text), ". "};
  if (execution.drifts) remark += "The loop repeats with ever higher numbers. ";
  for (const std::string& field : execution.growing) remark += {element("code", field), " grows. "};
  if (execution.endless_cascade) remark += "The last events start a cascade that does not end. ";
  if (execution.cut) remark += {prose(cut_sentence(execution, *execution.cut)), " "};
  for (const std::string& property : execution.broken_properties) {
    remark += {"A subcomponent is at fault: it breaks ", element("code", property), ". "};
  }
  if (const Markup fault = blame(execution); !fault.empty()) remark += styled("p", "blame", fault);
  return chart_figure(data, execution.variables, remark);
}

Markup chart(const Scenario& scenario, const char* remark) {
  // A model may name dozens of nodes at which nothing happens.
  std::vector<std::string> lanes = scenario.nodes;
  std::erase_if(lanes, [&](const std::string& node) {
    return std::ranges::count(scenario.events, node, &ScenarioEvent::node) == 0;
  });
  ChartData events = ChartData::array();
  for (const ScenarioEvent& event : scenario.events) {
    const auto found = std::ranges::find(lanes, event.node);
    const int node = found == lanes.end() ? -1 : static_cast<int>(found - lanes.begin());
    events.push_back(event_data(event, node, event.event.empty() ? "(no event of this component)" : event.event));
    const bool runs_handler = !event.before.empty() || !event.emits.empty();
    events.back()["kind"] = runs_handler ? "handler" : "output";
    events.back()["number"] = events.size();
  }
  ChartData data = {{"nodes", lanes}, {"faulty", scenario.faulty}, {"events", events}};
  if (scenario.step >= 0) data["violation"] = scenario.step;
  return chart_figure(data, scenario.variables, remark);
}

}  // namespace tlcv::html
