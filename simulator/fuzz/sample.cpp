#include "simulator/fuzz/sample.h"

#include <algorithm>
#include <unordered_set>

#include "simulator/fuzz/fuzzer.h"
#include "simulator/monitor/monitor.h"

namespace tlcv {
namespace {

constexpr int kRunsPerSample = 12;
constexpr std::uint64_t kEventsPerSample = 20'000;
constexpr std::int64_t kSamplePatience = 10'000;
/// What a trace costs its user beyond its length.
constexpr int kTraceOverhead = 150;

struct Candidate {
  Trace trace;
  std::vector<std::uint64_t> shows;
};

/// The ways through the handlers, and how each handler run moved each field.
std::vector<std::uint64_t> behaviour_of(const sim::Machine& machine) {
  sim::Coverage coverage(machine);
  std::vector<sim::Feature> features = coverage.new_paths();
  coverage.add_state(features);
  std::vector<std::uint64_t> shows;
  for (const sim::Feature& feature : features) shows.push_back(feature.hash);
  // Rare milestones and moves are what falsifies a wrong lemma, so each counts several times.
  const auto add_weighty = [&](std::uint64_t feature) {
    for (std::uint64_t copy = 0; copy < 8; ++copy) shows.push_back(mix_hash(feature, copy));
  };
  for (const std::uint64_t milestone : coverage.milestones()) add_weighty(milestone);
  add_weighty(mix_hash(machine.nodes(), machine.trace().gst > machine.round() ? 0 : 1));
  const Trace& trace = machine.trace();
  for (std::size_t i = 0; i < machine.paths().size(); ++i) {
    const Position& position = trace.positions()[trace.handler_runs()[i]];
    std::uint64_t moves = machine.paths()[i];
    for (std::size_t field = 0; field < position.before.size(); ++field) {
      const Value& before = position.before[field];
      const Value& after = position.after[field];
      if (before != after) moves = mix_hash(moves, field * 4 + (before < after ? 2 : 0) + (before == Value() ? 1 : 0));
    }
    add_weighty(moves);
  }
  std::sort(shows.begin(), shows.end());
  shows.erase(std::unique(shows.begin(), shows.end()), shows.end());
  return shows;
}

/// Greedy set cover, which starts afresh when all is covered.
std::vector<Trace> pick_varied(std::vector<Candidate> candidates, std::size_t count) {
  std::vector<Trace> picked;
  std::unordered_set<std::uint64_t> covered;
  while (picked.size() < count && !candidates.empty()) {
    auto best = candidates.end();
    double best_gain = 0;
    for (auto each = candidates.begin(); each != candidates.end(); ++each) {
      const auto added =
          std::count_if(each->shows.begin(), each->shows.end(), [&](auto x) { return !covered.contains(x); });
      const double gain = static_cast<double>(added) / (each->trace.size() + kTraceOverhead);
      if (gain > best_gain) std::tie(best, best_gain) = std::pair(each, gain);
    }
    if (best == candidates.end()) {
      covered.clear();
      continue;
    }
    covered.insert(best->shows.begin(), best->shows.end());
    picked.push_back(std::move(best->trace));
    candidates.erase(best);
  }
  return picked;
}

}  // namespace

std::vector<Trace> sample_traces(const std::shared_ptr<const Component>& component, int count, std::uint64_t seed,
                                 SampleOptions options) {
  sim::Fuzzer fuzzer(sim::build_stack(component), {.seed = seed, .dispatch = options.dispatch});
  sim::Objective objective{.lassos = options.lassos,
                           .lasso_percent = 100,
                           .recording = options.internal_positions ? sim::Recording::Full : sim::Recording::Visible};
  const std::optional<Assertion> against = options.against ? std::optional<Assertion>(options.against) : std::nullopt;
  const auto ruling = [&](sim::Run& run) { return against->judge(run.trace(false), kSamplePatience).ruling; };
  if (against) objective.open_claims = [&](sim::Run& run) { return ruling(run) == Ruling::Held ? 0 : 1; };
  std::vector<Candidate> candidates;
  std::uint64_t events = 0;
  for (int i = 0; i < count * kRunsPerSample && events < count * kEventsPerSample; ++i) {
    sim::Run run = fuzzer.next(objective);
    events += run.work();
    if (run.machine().health() == sim::Health::Fine && !run.machine().has_huge_numbers() && run.is_legal() &&
        (!against || (run.is_lasso() && ruling(run) == Ruling::Violated)))
      candidates.push_back({run.trace(false), behaviour_of(run.machine())});
  }
  const auto is_prefix = [](const Candidate& each) { return !each.trace.ending.loop_start; };
  if (options.lassos && !std::all_of(candidates.begin(), candidates.end(), is_prefix)) {
    // Lassos are preferred for as long as there are enough.
    const auto lassos = std::stable_partition(candidates.begin(), candidates.end(), std::not_fn(is_prefix));
    if (lassos - candidates.begin() >= count) candidates.erase(lassos, candidates.end());
  }
  return pick_varied(std::move(candidates), count);
}

}  // namespace tlcv
