#include "tactics/progress/fair_runs.h"

#include <algorithm>

#include "simulator/fuzz/sample.h"
#include "simulator/monitor/monitor.h"
#include "simulator/monitor/premise.h"

namespace tlcv::progress {
namespace {

constexpr int kRuns = 60;
constexpr int kFewestRuns = 5;
constexpr std::int64_t kPatiencePerRun = 200'000;

}  // namespace

FairRuns::FairRuns(const std::shared_ptr<const Component>& component, const ExprRef& claim, unsigned seed) {
  if (why_not_simulable(*component)) return;
  try {
    traces_ = sample_traces(component, kRuns, seed, {.lassos = true, .against = sim::premise_denied(claim)});
  } catch (const SimulationError&) {
    return;  // No values were found for its constants, so no run says anything.
  }
  // A short one is the quickest to show a step false.
  std::ranges::stable_sort(traces_, {}, &Trace::size);
}

std::optional<bool> FairRuns::bear_out(const ExprRef& assertion) const {
  const Assertion judged(assertion);
  int held = 0;
  for (const Trace& trace : traces_) {
    const Ruling ruling = judged.judge(trace, kPatiencePerRun).ruling;
    if (ruling == Ruling::Violated) return false;
    held += ruling == Ruling::Held ? 1 : 0;
  }
  return held < kFewestRuns ? std::nullopt : std::optional(true);
}

}  // namespace tlcv::progress
