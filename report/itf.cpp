#include "report/itf.h"

#include <algorithm>
#include <set>

#include "report/json_value.h"

// The format is Apalache's ADR-015. Sum types are written as Quint writes them, with `tag` and `value`.

namespace tlcv {
namespace json {
namespace {

// No field can have these names, and in Quint they read as those of a module `tlcv`.
constexpr const char* kEventVariable = "tlcv::event";
constexpr const char* kCrashedVariable = "tlcv::crashed";

Json itf_integer(const std::string& digits) { return {{"#bigint", digits}}; }

Json itf_value(const ShownValue& value);

Json itf_values(const std::vector<ShownValue>& values) {
  Json list = Json::array();
  for (const ShownValue& value : values) list.push_back(itf_value(value));
  return list;
}

Json itf_tuple(const std::vector<ShownValue>& parts) { return {{"#tup", itf_values(parts)}}; }

/// A map of ours is total, and one of ITF lists all its keys.
Json itf_map(const ShownValue& map) {
  Json entries = Json::array();
  for (std::size_t index = 1; index < map.parts.size(); ++index) entries.push_back(itf_values(map.parts[index].parts));
  return {{"default", itf_value(map.parts.at(0))}, {"entries", {{"#map", entries}}}};
}

Json itf_value(const ShownValue& value) {
  switch (value.kind) {
    case ShownValue::Kind::Bool: return value.text == "true";
    case ShownValue::Kind::Nat: return itf_integer(value.text);
    case ShownValue::Kind::Tuple: return itf_tuple(value.parts);
    case ShownValue::Kind::Variant:
      return {{"tag", value.tag},
              {"value", value.parts.size() == 1 ? itf_value(value.parts[0]) : itf_tuple(value.parts)}};
    case ShownValue::Kind::Set: return {{"#set", itf_values(value.parts)}};
    case ShownValue::Kind::Map: return itf_map(value);
    case ShownValue::Kind::Atom: break;
  }
  return value.text;
}

/// The states of an execution, one event after another.
class ItfStates {
 public:
  explicit ItfStates(const ExecutionView& view) : view_(view), fields_(view.initial) { add_idle(); }

  void add(const ShownEvent& event) {
    const std::string& node = view_.nodes.at(event.node);
    fields_.at(event.node) = event.after;
    if (event.kind == ShownEvent::Kind::Crash) crashed_.insert(node);
    add_state(event.name, node, event.arguments, {{"round", event.round}});
  }

  void add_idle() { add_state("", "", {}, Json::object()); }

  const Json& states() const { return states_; }

 private:
  void add_state(const std::string& name, const std::string& node, const std::vector<ShownValue>& arguments,
                 Json meta) {
    meta["index"] = states_.size();
    Json state{{"#meta", meta},
               {kEventVariable, {{"name", name}, {"node", node}, {"arguments", itf_tuple(arguments)}}},
               {kCrashedVariable, {{"#set", crashed_}}}};
    for (std::size_t index = 0; index < fields_.size(); ++index) {
      for (const ShownBinding& field : fields_[index]) {
        state[field.name]["#map"].push_back(Json::array({view_.nodes.at(index), itf_value(field.value)}));
      }
    }
    states_.push_back(std::move(state));
  }

  const ExecutionView& view_;
  std::vector<std::vector<ShownBinding>> fields_;  ///< by node
  std::set<std::string> crashed_;
  Json states_ = Json::array();
};

}  // namespace
}  // namespace json

std::string itf_trace(const ExecutionView& view, const std::string& source) {
  json::ItfStates states(view);
  for (const ShownEvent& event : view.events) states.add(event);
  if (view.loop_start == std::ssize(view.events)) states.add_idle();

  std::vector<std::string> variables{json::kEventVariable, json::kCrashedVariable};
  for (const ShownBinding& field : view.initial.at(0)) variables.push_back(field.name);
  json::Json meta{{"format", "ITF"}, {"source", source}, {"component", view.component}, {"claim", view.claim}};
  if (view.violating_event) meta["violating_state"] = *view.violating_event + 1;
  if (view.loop_start && view.drifts) meta["drifting_loop"] = *view.loop_start + 1;
  json::Json trace{{"#meta", meta}, {"vars", variables}, {"states", states.states()}};
  if (view.loop_start && !view.drifts) trace["loop"] = *view.loop_start + 1;
  return json::document(trace);
}

}  // namespace tlcv
