#include "driver/saved.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>
#include <vector>

namespace tlcv {
namespace {

/// Far more than a report has. Writing JSON out again takes a stack frame a level.
constexpr int kDeepestReport = 32;

/// Adds the executions that a report, one of its components or one of its claims holds.
void add_saved_executions(const nlohmann::json& part, std::vector<Execution>& executions) {
  if (!part.is_object()) return;
  for (const char* key : {"components", "claims", "subcomponent_faults"}) {
    if (!part.contains(key)) continue;
    for (const nlohmann::json& inner : part[key]) add_saved_executions(inner, executions);
  }
  for (const char* key : {"execution", "endless_cascade"}) {
    if (part.contains(key)) executions.push_back(execution_from_json(part[key].dump()));
  }
}

std::string label_of(const Execution& execution) {
  return execution.claim.empty() ? "endless_cascade" : execution.claim;
}

}  // namespace

Execution saved_execution(const std::string& text, const std::string& component, const std::string& claim) {
  const auto limit_depth = [](int depth, nlohmann::json::parse_event_t /*event*/, nlohmann::json& /*value*/) {
    if (depth > kDeepestReport) throw SimulationError("it is nested too deeply");
    return true;
  };
  const nlohmann::json saved = nlohmann::json::parse(text, limit_depth, false);
  const auto has = [&](const char* key) { return saved.is_object() && saved.contains(key); };
  if (!has("components") && !has("claims") && !has("verdict")) return execution_from_json(text);

  std::vector<Execution> executions;
  add_saved_executions(saved, executions);
  std::erase_if(executions, [&](const Execution& execution) { return execution.component != component; });
  if (executions.empty()) throw SimulationError(fmt::format("the report has no execution of `{}`", component));
  if (executions.size() == 1 && claim.empty()) return executions.front();
  std::vector<std::string> labels;
  for (const Execution& execution : executions) {
    if (label_of(execution) == claim) return execution;
    labels.push_back(label_of(execution));
  }
  throw SimulationError(
      fmt::format("the report has executions for `{}`; choose one with --claim", fmt::join(labels, "`, `")));
}

}  // namespace tlcv
