#pragma once

#include <doctest/doctest.h>

#include "bench/mutants.h"
#include "bench/trials.h"
#include "frontend/load.h"
#include "simulator/fuzz/search.h"
#include "simulator/monitor/monitor.h"
#include "simulator/replay/replay.h"

namespace tlcv::simulated {

using ComponentRef = std::shared_ptr<const Component>;
using Step = Execution::Step;

inline ComponentRef from_file(const std::string& path) { return bench::load_component(TLCV_SOURCE_DIR "/" + path); }

inline ComponentRef from_text(const std::string& text, LoadOptions options = {}) {
  const LoadResult result = Loader(std::move(options)).load_text("/nowhere/test.yaml", text);
  REQUIRE_MESSAGE(result.module, render(result.diagnostics));
  return result.module->component;
}

/// `change` is as `tlcv_trials mutants` prints it.
inline ComponentRef mutant_of(const std::string& path, const std::string& change) {
  for (const bench::Mutant& mutant : bench::mutants_of(*from_file(path))) {
    if (mutant.change == change) return mutant.component;
  }
  FAIL("there is no such mutant: ", change);
  return nullptr;
}

/// Of the first property to fall.
inline Execution any_refutation(const ComponentRef& component, std::uint64_t runs) {
  Search search(component, component->interface.properties, {});
  search.advance({.runs = runs});
  for (const ClaimFinding& finding : search.findings().claims) {
    if (finding.refutation) return *finding.refutation;
  }
  FAIL("nothing is refuted");
  return {};
}

/// Sends numbers over a bare link, and keeps those that come.
inline ComponentRef courier() {
  return from_text(R"(
interface:
  name: Courier
  requests: ['post(Node, Nat)', 'square(Nat)']
  indications: [got(Nat)]
component:
  name: Bare
  implements: Courier
  uses: {link: Link<Nat>}
  state:
    seen: Set<Nat> = {}
    last: Nat = 0
  handlers:
    post(to, n): emit link.send(to, n)
    square(n): last := n * n
    link.deliver(from, n): |
      seen := seen + {n}
      last := n
      emit got(n)
      if n == 9:
        emit link.send(from, 0)
)");
}

inline Step round() { return {StepKind::Round}; }
inline Step tick(const std::string& node) { return {StepKind::Periodic, node}; }
inline Step crash(const std::string& node) { return {StepKind::Crash, node}; }
inline Step request(const std::string& node, const std::string& name, std::vector<std::string> arguments = {}) {
  return {.kind = StepKind::Request, .node = node, .requests = {{name, std::move(arguments)}}};
}
inline Step post(const std::string& from, const std::string& to, const std::string& number) {
  return request(from, "post", {to, number});
}
inline Step arrive(const std::string& from, const std::string& to, const std::string& message) {
  return {StepKind::Deliver, to, false, "link", from, message};
}

/// Of `courier` on two nodes. An empty `loop` makes a prefix.
inline Execution courier_run(int gst, std::vector<Step> stem, const std::vector<Step>& loop = {}) {
  Execution execution{.component = "Bare", .universe = {2}, .gst = gst, .steps = std::move(stem)};
  if (!loop.empty()) execution.loop_start = static_cast<int>(execution.steps.size());
  execution.steps.insert(execution.steps.end(), loop.begin(), loop.end());
  return execution;
}

inline std::vector<Step> quiet_round() { return {round(), tick("n1"), tick("n2")}; }

inline ExprRef assertion_on(const Component& component, const std::string& text) {
  const ParsedAssertion parsed = parse_assertion(component, text);
  REQUIRE_MESSAGE(parsed.formula, render(parsed.diagnostics));
  return parsed.formula;
}

/// The message of the `SimulationError` that the call throws, or "accepted".
template <typename Call>
std::string refusal(const Call& call) {
  try {
    call();
  } catch (const SimulationError& error) {
    return error.what();
  }
  return "accepted";
}

inline void check_mentions(const std::string& text, const std::string& part) {
  CHECK_MESSAGE(text.find(part) != std::string::npos, text, " lacks: ", part);
}

}  // namespace tlcv::simulated
