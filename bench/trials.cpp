#include "bench/trials.h"

#include <fmt/format.h>

#include <algorithm>
#include <ctime>
#include <stdexcept>

#include "bench/cross_check.h"
#include "bench/mutants.h"
#include "frontend/load.h"
#include "simulator/fuzz/search.h"
#include "simulator/semantics/stack.h"

namespace tlcv::bench {
namespace {

/// Most mutants fall within this, and then need no proof of their other properties.
constexpr double kFirstLookSeconds = 0.15;

/// Of this process, so that a busy machine does not change a figure.
double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

std::chrono::milliseconds milliseconds(double seconds) {
  return std::chrono::milliseconds(static_cast<int>(seconds * 1000));
}

/// Searches until the first finding, or until `spent` reaches `limit`.
bool search_until(Search& search, double limit, double& spent) {
  const double start = processor_seconds() - spent;
  bool found = false;
  for (; !found && spent < limit; spent = processor_seconds() - start) found = search.advance({.runs = 10});
  return found;
}

bool report_faults(const Tally& tally) {
  for (const std::string& conflict : tally.conflicts) fmt::print("both proved and refuted: {}\n", conflict);
  for (const std::string& crash : tally.crashes) fmt::print("the prover crashed: {}\n", crash);
  return tally.conflicts.empty() && tally.crashes.empty();
}

struct MutantCounts {
  int refuted = 0;
  int proved = 0;
  int unproved = 0;
  double slowest = 0;
};

void try_mutant(const Mutant& mutant, const std::string& origin, const TrialOptions& options, MutantCounts& counts,
                Tally& tally) {
  const std::vector<Claim>& properties = mutant.component->interface.properties;
  Search search(mutant.component, properties, {.seed = options.seed});
  const std::vector<ClaimFinding>& findings = search.findings().claims;
  double spent = 0;
  bool found = search_until(search, kFirstLookSeconds, spent);

  // The prover gets what has been refuted, which it must not prove, or else everything.
  std::vector<Claim> asked;
  std::vector<const ClaimFinding*> answers;
  for (std::size_t i = 0; i < properties.size(); ++i) {
    if (found && (!findings[i].refutation || !asked.empty())) continue;
    asked.push_back(properties[i]);
    answers.push_back(&findings[i]);
  }
  const double patience = found ? options.prove_seconds / 10 : options.prove_seconds;
  const std::vector<Proof> proofs = prove_apart(mutant.component, asked, {Effort::Full, true, milliseconds(patience)});
  const bool proved = !found && std::ranges::all_of(proofs, [](Proof proof) { return proof == Proof::Proved; });
  if (!found && !proved) found = search_until(search, options.search_seconds, spent);

  std::vector<Opinion> opinions;
  for (std::size_t i = 0; i < asked.size(); ++i)
    opinions.push_back({asked[i].name, proofs[i], answers[i]->refutation.has_value()});
  tally.add(opinions, origin);
  ++(found ? counts.refuted : proved ? counts.proved : counts.unproved);
  if (found) counts.slowest = std::max(counts.slowest, spent);
  if (found && spent > 1) fmt::print("  refuted in {:.1f} s: {}\n", spent, origin);
  if (!found && !proved) fmt::print("  unproved: {}\n", origin);
}

}  // namespace

std::shared_ptr<const Component> load_component(const std::string& path) {
  const LoadResult result = Loader().load(path);
  if (!result.module) throw std::runtime_error(render(result.diagnostics));
  if (!result.module->component) throw std::runtime_error(path + " has no component\n");
  return result.module->component;
}

bool trial_runs(const TrialOptions& options) {
  bool well = true;
  for (const std::string& file : options.files) {
    const std::shared_ptr<const Component> component = load_component(file);
    Search search(component, component->interface.properties, {.seed = options.seed});
    const double start = processor_seconds();
    const bool found = search.advance({.runs = options.count});
    const Findings& findings = search.findings();
    fmt::print("{}: {} runs, {} lassos, {:.0f} runs a second, {}\n", file, findings.runs, findings.lassos,
               static_cast<double>(findings.runs) / (processor_seconds() - start),
               found ? "FAULT FOUND" : "nothing refuted");
    well = well && !found;
  }
  return well;
}

bool trial_faults(const TrialOptions& options) {
  bool well = true;
  for (const std::string& file : options.files) {
    const std::shared_ptr<const Component> component = load_component(file);
    const std::vector<Claim> claims = options.claim.empty() ? component->interface.properties
                                                            : std::vector{sim::claim_named(*component, options.claim)};
    std::vector<double> times(options.count);
    int missed = 0;
    for (std::size_t i = 0; i < times.size(); ++i) {
      Search search(component, claims, {.seed = options.seed + i});
      missed += search_until(search, options.search_seconds, times[i]) ? 0 : 1;
    }
    std::sort(times.begin(), times.end());
    fmt::print("{}: median {:.2f} s, slowest {:.2f} s, missed {} of {}\n", file, times[times.size() / 2], times.back(),
               missed, times.size());
    well = well && missed == 0;
  }
  return well;
}

bool trial_mutants(const TrialOptions& options) {
  Tally tally;
  for (const std::string& file : options.files) {
    const std::vector<Mutant> mutants = mutants_of(*load_component(file));
    MutantCounts counts;
    for (const Mutant& mutant : mutants) {
      try_mutant(mutant, fmt::format("{}:{}: {}", file, mutant.line, mutant.change), options, counts, tally);
    }
    fmt::print("{}: {} mutants, {} refuted (slowest {:.2f} s), {} still proved, {} unproved\n", file, mutants.size(),
               counts.refuted, counts.slowest, counts.proved, counts.unproved);
  }
  return report_faults(tally);
}

bool trial_soundness(const TrialOptions& options) {
  Tally tally;
  for (std::uint64_t seed = options.seed; std::cmp_less(tally.claims, options.count); ++seed) {
    const std::size_t faults = tally.conflicts.size() + tally.crashes.size();
    if (!options.cascades) check_random_component(seed, milliseconds(options.prove_seconds), tally, options.faults);
    check_random_cascade(seed, milliseconds(options.prove_seconds), tally, options.faults);
    if (faults != tally.conflicts.size() + tally.crashes.size())
      fmt::print("a fault in the random component {}\n", seed);
  }
  fmt::print("{} claims: {} proved, {} refuted, {} conflicts, {} crashes\n", tally.claims, tally.proved, tally.refuted,
             tally.conflicts.size(), tally.crashes.size());
  return report_faults(tally);
}

}  // namespace tlcv::bench
