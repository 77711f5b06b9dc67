#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "frontend/load.h"
#include "simulator/fuzz/sample.h"
#include "simulator/monitor/monitor.h"
#include "tests/theorems/attempt.h"
#include "tests/theorems/support.h"

namespace tlcv::theorems {

/// Lassos with every position, on which liveness, `next` and `under` can be judged.
inline std::vector<Trace> full_traces(const ComponentRef& component, int count) {
  return sample_traces(component, count, 1, {.lassos = true, .internal_positions = true});
}

/// On how many traces an assertion has each ruling.
struct Tally {
  int held = 0;
  int violated = 0;

  Tally(const Assertion& assertion, const std::vector<Trace>& traces) {
    constexpr std::int64_t kPatience = 300'000;
    for (const Trace& trace : traces) {
      const Ruling ruling = assertion.judge(trace, kPatience).ruling;
      held += ruling == Ruling::Held ? 1 : 0;
      violated += ruling == Ruling::Violated ? 1 : 0;
    }
  }
};

inline Claim lemma_of(const Component& component, const std::string& text) {
  const ParsedAssertion parsed = parse_assertion(component, text);
  REQUIRE_MESSAGE(parsed.formula != nullptr, render(parsed.diagnostics));
  return {.name = "lemma", .kind = ClaimKind::Lemma, .formula = parsed.formula};
}

inline bool cites(const Outcome& outcome, const std::string& rule) {
  return std::ranges::count(outcome.uses, rule) > 0;
}

}  // namespace tlcv::theorems
