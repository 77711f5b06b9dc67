#include "report/itf.h"

#include <algorithm>
#include <set>

#include "report/itf_values.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace tlcv {
namespace json {
namespace {

// No field can have these names, and in Quint they read as those of a module `tlcv`.
constexpr const char* kEventVariable = "tlcv::event";
constexpr const char* kCrashedVariable = "tlcv::crashed";

/// The events of the component and of its subcomponents, each with the types of its arguments.
std::vector<Constructor> event_forms(const Component& component) {
  std::vector<Constructor> forms;
  for (const EventSignature& event : component.interface.events) forms.push_back({event.name, event.parameters});
  for (const Use& use : component.uses) {
    for (const EventSignature& event : use.interface.events) {
      forms.push_back({use.name + "." + event.name, event.parameters});
    }
  }
  return forms;
}

class ItfWriter {
 public:
  ItfWriter(const Component& component, const ExecutionView& view, ItfStyle style)
      : component_(component), view_(view), style_(style), events_(event_forms(component)), fields_(view.initial) {}

  Json trace() {
    add_idle();
    for (const ShownEvent& event : view_.events) add(event);
    if (view_.loop_start == std::ssize(view_.events)) add_idle();

    std::vector<std::string> variables{kEventVariable, kCrashedVariable};
    for (const Field& field : component_.fields) variables.push_back(field.name);
    Json trace{{"#meta", trace_meta()}, {"vars", variables}, {"states", std::move(states_)}};
    for (const ShownBinding& constant : view_.constants) trace["params"].push_back(constant.name);
    if (view_.loop_start && !view_.drifts) trace["loop"] = *view_.loop_start + 1;
    return trace;
  }

 private:
  /// itf-rs reads every key of `#meta` that it does not know as a string.
  Json meta_number(int number) const { return style_ == ItfStyle::Typed ? Json(std::to_string(number)) : Json(number); }

  Json trace_meta() const {
    Json meta{{"format", "ITF"},
              {"source", component_.span.file->path},
              {"component", view_.component},
              {"claim", view_.claim}};
    if (!view_.byzantine.empty()) meta["byzantine"] = fmt::to_string(fmt::join(view_.byzantine, " "));
    if (view_.violating_event) meta["violating_state"] = meta_number(*view_.violating_event + 1);
    if (view_.loop_start && view_.drifts) meta["drifting_loop"] = meta_number(*view_.loop_start + 1);
    if (style_ == ItfStyle::Typed) meta["varTypes"] = variable_types();
    return meta;
  }

  Json variable_types() const {
    Json types{{kEventVariable, "[name: Str, node: Str" + itf_alternative_types(events_) + "]"},
               {kCrashedVariable, "Set(Str)"}};
    for (const Field& field : component_.fields) types[field.name] = "Str -> " + itf_type(field.type);
    for (const Constant& constant : component_.interface.constants) types[constant.name] = itf_type(constant.type);
    return types;
  }

  void add(const ShownEvent& event) {
    const std::string& node = view_.nodes.at(event.node);
    fields_.at(event.node) = event.after;
    const bool crash = event.kind == ShownEvent::Kind::Crash;
    if (crash) crashed_.insert(node);
    Json meta{{"round", meta_number(event.round)}};
    if (event.forged_by >= 0) meta["forged_by"] = view_.nodes.at(event.forged_by);
    if (event.kind == ShownEvent::Kind::Recovery) {
      crashed_.erase(node);
      std::vector<std::string> names;
      for (const ShownBinding& field : event.lost) names.push_back(field.name);
      meta["lost"] = fmt::to_string(fmt::join(names, " "));
    }
    // An interface may have an event called `crash` or `forgery` too.
    const std::string declared = crash || event.kind == ShownEvent::Kind::Forgery ? "" : event.name;
    add_state(event_value(event.name, node, declared, event.arguments), std::move(meta));
  }

  void add_idle() { add_state(event_value("", "", "", {}), Json::object()); }

  Json event_value(const std::string& name, const std::string& node, const std::string& declared,
                   const std::vector<ShownValue>& arguments) const {
    if (style_ == ItfStyle::Typed) {
      Json record{{"name", itf_string(name)}, {"node", node}};
      record.update(itf_alternatives(events_, declared, arguments));
      return record;
    }
    const auto form = std::ranges::find(events_, declared, &Constructor::name);
    const Type type = Type::tuple(form == events_.end() ? std::vector<Type>() : form->arguments);
    const ShownValue tuple{.kind = ShownValue::Kind::Tuple, .parts = arguments};
    return {{"name", name}, {"node", node}, {"arguments", itf_value(tuple, type, style_)}};
  }

  void add_state(const Json& event, Json meta) {
    meta["index"] = states_.size();
    Json state{{"#meta", meta}, {kEventVariable, event}, {kCrashedVariable, {{"#set", crashed_}}}};
    for (std::size_t node = 0; node < fields_.size(); ++node) {
      for (std::size_t i = 0; i < component_.fields.size(); ++i) {
        const Field& field = component_.fields[i];
        const Json value = itf_value(fields_[node].at(i).value, field.type, style_);
        state[field.name]["#map"].push_back(Json::array({view_.nodes.at(node), value}));
      }
    }
    for (std::size_t i = 0; i < view_.constants.size(); ++i)
      state[view_.constants[i].name] =
          itf_value(view_.constants[i].value, component_.interface.constants[i].type, style_);
    states_.push_back(std::move(state));
  }

  const Component& component_;
  const ExecutionView& view_;
  ItfStyle style_;
  std::vector<Constructor> events_;
  std::vector<std::vector<ShownBinding>> fields_;  ///< by node
  std::set<std::string> crashed_;
  Json states_ = Json::array();
};

}  // namespace
}  // namespace json

std::string itf_trace(const Component& component, const ExecutionView& view, ItfStyle style) {
  return json::document(json::ItfWriter(component, view, style).trace());
}

}  // namespace tlcv
