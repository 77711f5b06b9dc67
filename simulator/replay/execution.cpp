#include "simulator/replay/execution.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

namespace tlcv {
namespace {

using Json = nlohmann::json;

constexpr std::array<std::string_view, 6> kStepNames{"round", "periodic", "request", "deliver", "crash", "recover"};
constexpr std::array<std::string_view, 2> kDispatchNames{"fifo", "depth-first"};
constexpr int kMaxJsonDepth = 8;

Json step_json(const Execution::Step& step) {
  Json json{{"step", kStepNames.at(static_cast<std::size_t>(step.kind))}};
  if (step.kind != StepKind::Round) json["node"] = step.node;
  if (step.bottom_up) json["bottom_up"] = true;
  if (!step.choices.empty()) json["choices"] = step.choices;
  if (step.kind == StepKind::Deliver)
    json.update({{"link", step.link}, {"from", step.from}, {"message", step.message}});
  for (const Execution::Request& request : step.requests) {
    json["requests"].push_back({{"name", request.name}, {"arguments", request.arguments}, {"after", request.after}});
  }
  return json;
}

/// A JSON value that knows where it is. The members of an object are taken one by one, so that `finish` can refuse any
/// that are left.
class JsonPlace {
 public:
  JsonPlace(const Json& json, std::string place) : json_(json), place_(std::move(place)) {}

  [[noreturn]] void fail(std::string_view problem) const {
    throw SimulationError(fmt::format("{} {}", place_, problem));
  }

  bool has(const std::string& key) const { return object().contains(key); }

  JsonPlace take(const std::string& key) {
    if (!has(key)) fail(fmt::format("has no `{}`", key));
    taken_.insert(key);
    return {json_[key], place_ + "." + key};
  }

  std::vector<std::string> keys() const {
    std::vector<std::string> keys;
    for (const auto& member : object().items()) keys.push_back(member.key());
    return keys;
  }

  void finish() const {
    for (const std::string& key : keys()) {
      if (!taken_.contains(key)) fail(fmt::format("has the unknown key `{}`", key));
    }
  }

  std::vector<JsonPlace> elements() const {
    if (!json_.is_array()) fail("must be a list");
    std::vector<JsonPlace> elements;
    for (const Json& element : json_) elements.emplace_back(element, fmt::format("{}[{}]", place_, elements.size()));
    return elements;
  }

  std::string text() const {
    if (!json_.is_string()) fail("must be a string");
    return json_.get<std::string>();
  }

  int count() const {
    constexpr int kMost = 1'000'000'000;
    if (!json_.is_number_unsigned() || json_ > kMost) fail(fmt::format("must be a whole number from 0 to {}", kMost));
    return json_.get<int>();
  }

  bool flag() const {
    if (!json_.is_boolean()) fail("must be true or false");
    return json_.get<bool>();
  }

  template <typename Enum, std::size_t N>
  Enum one_of(const std::array<std::string_view, N>& names) const {
    const auto found = std::find(names.begin(), names.end(), text());
    if (found == names.end()) fail(fmt::format("cannot be `{}`", text()));
    return static_cast<Enum>(found - names.begin());
  }

 private:
  const Json& object() const {
    if (!json_.is_object()) fail("must be an object");
    return json_;
  }

  const Json& json_;
  std::string place_;
  std::set<std::string> taken_;
};

Execution::Request read_request(JsonPlace& json) {
  Execution::Request request{.name = json.take("name").text()};
  for (const JsonPlace& argument : json.take("arguments").elements()) request.arguments.push_back(argument.text());
  request.after = json.take("after").count();
  json.finish();
  return request;
}

Execution::Step read_step(JsonPlace& json) {
  Execution::Step step{.kind = json.take("step").one_of<StepKind>(kStepNames)};
  if (step.kind != StepKind::Round) step.node = json.take("node").text();
  if (step.kind == StepKind::Periodic && json.has("bottom_up")) step.bottom_up = json.take("bottom_up").flag();
  if (step.kind == StepKind::Deliver) {
    step.link = json.take("link").text();
    step.from = json.take("from").text();
    step.message = json.take("message").text();
  }
  if (json.has("choices")) {
    for (const JsonPlace& choice : json.take("choices").elements()) step.choices.push_back(choice.count());
  }
  if (json.has("requests")) {
    for (JsonPlace& request : json.take("requests").elements()) step.requests.push_back(read_request(request));
  }
  json.finish();
  return step;
}

/// The library keeps the last of two equal keys, and nests as deep as the text does.
Json parse_strictly(std::string_view text) {
  std::vector<std::set<std::string>> open;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > kMaxJsonDepth) throw SimulationError("the execution is nested too deeply");
    if (event == Json::parse_event_t::object_start) open.emplace_back();
    if (event == Json::parse_event_t::object_end) open.pop_back();
    if (event == Json::parse_event_t::key && !open.back().insert(parsed.get<std::string>()).second) {
      throw SimulationError(fmt::format("the execution repeats the key `{}`", parsed.get<std::string>()));
    }
    // With a callback, building a list of objects takes quadratic time, so this pass keeps no list.
    return event != Json::parse_event_t::object_end;
  };
  try {
    std::ignore = Json::parse(text, watch);
    return Json::parse(text);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw SimulationError(fmt::format("the execution is not JSON: {}", what.substr(what.find(' ') + 1)));
  }
}

}  // namespace

std::string to_json(const Execution& execution) {
  Json json{{"format", Execution::kFormat},
            {"component", execution.component},
            {"claim", execution.claim},
            {"nodes", execution.universe.nodes},
            {"types", execution.universe.type_sizes},
            {"dispatch", kDispatchNames.at(static_cast<std::size_t>(execution.dispatch))},
            {"gst", execution.gst},
            {"steps", Json::array()}};
  for (const Execution::Step& step : execution.steps) json["steps"].push_back(step_json(step));
  if (execution.loop_start) json["loop_start"] = *execution.loop_start;
  if (execution.drifts) json["drifts"] = true;
  if (!execution.constants.empty()) json["constants"] = execution.constants;
  for (const std::string& node : execution.byzantine) json["byzantine"].push_back(node);
  return json.dump();
}

Execution execution_from_json(std::string_view text) {
  const Json parsed = parse_strictly(text);
  JsonPlace json(parsed, "execution");
  if (const int format = json.take("format").count(); format != Execution::kFormat) {
    json.fail(fmt::format("has format {}, and this version of tlcv reads format {}", format, Execution::kFormat));
  }
  Execution execution{.component = json.take("component").text(), .claim = json.take("claim").text()};
  execution.universe.nodes = json.take("nodes").count();
  JsonPlace types = json.take("types");
  for (const std::string& name : types.keys()) execution.universe.type_sizes[name] = types.take(name).count();
  if (json.has("constants")) {
    JsonPlace constants = json.take("constants");
    for (const std::string& name : constants.keys()) execution.constants[name] = constants.take(name).text();
  }
  if (json.has("byzantine")) {
    for (const JsonPlace& node : json.take("byzantine").elements()) execution.byzantine.push_back(node.text());
  }
  execution.dispatch = json.take("dispatch").one_of<Dispatch>(kDispatchNames);
  execution.gst = json.take("gst").count();
  for (JsonPlace& step : json.take("steps").elements()) execution.steps.push_back(read_step(step));
  if (json.has("loop_start")) execution.loop_start = json.take("loop_start").count();
  if (json.has("drifts")) execution.drifts = json.take("drifts").flag();
  json.finish();
  return execution;
}

}  // namespace tlcv
