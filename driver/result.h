#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/diagnostic.h"
#include "logic/component.h"
#include "simulator/fuzz/unreached.h"
#include "simulator/replay/execution.h"
#include "simulator/replay/view.h"
#include "tactics/outcome.h"

namespace tlcv {

// What a run found, as plain data. Every `Span` in it carries the text of its file.

/// `verify` gives the first three. `simulate` gives `Refuted` and the last two.
enum class Verdict { Proved, Refuted, Unproved, Held, NotJudged };

constexpr std::string_view verdict_name(Verdict verdict) {
  switch (verdict) {
    case Verdict::Proved: return "proved";
    case Verdict::Refuted: return "refuted";
    case Verdict::Unproved: return "unproved";
    case Verdict::Held: return "held";
    case Verdict::NotJudged: return "not judged";
  }
  return {};
}

constexpr std::string_view kind_name(ClaimKind kind) {
  return kind == ClaimKind::Lemma ? "lemma" : kind == ClaimKind::Possible ? "possible" : "property";
}

/// An execution that the simulator has replayed.
struct Counterexample {
  Execution execution;
  ExecutionView view;
};

/// For a `Possible` claim the grounds change places: an execution makes it `Proved`, or in a simulation `Held`, and a
/// proof of its negation `Refuted`.
struct ClaimResult {
  Claim claim;
  Verdict verdict = Verdict::Unproved;
  double seconds = 0;
  bool cached = false;  ///< the proof or the execution came from the cache, and was checked again
  /// The proof if `Proved`. If `Unproved`, the reason and the obligations, of which there may be none.
  /// A `Refuted` claim keeps the obligations of an attempt that failed.
  Outcome outcome;
  std::optional<Counterexample> counterexample;   ///< exactly if `Refuted`
  std::uint64_t runs_held = 0;                    ///< of `simulate`
  std::uint64_t runs_not_judged = 0;              ///< likewise
  std::optional<std::uint64_t> runs_premise_met;  ///< likewise, if the claim has a premise
  /// What a proof takes for granted: `cascades`, that they end, and `rounds`, the timing of the rules Round and GST.
  std::vector<std::string> assumes;
  std::string open_cascade;  ///< with `cascades`: an event or a subcomponent that one goes through, as `e.ping`
  /// If not, `--only` left the lemma out. It is here because it is refuted, and it does not fail the run.
  bool asked_for = true;
};

/// The verdict with its condition, as ``proved, if the cascade through `e.ping` ends``.
inline std::string verdict_text(const ClaimResult& claim) {
  if (claim.open_cascade.empty()) return std::string(verdict_name(claim.verdict));
  return std::string(verdict_name(claim.verdict)) + ", if the cascade through `" + claim.open_cascade + "` ends";
}

/// Whether the outcome holds a derivation, of the claim or of its negation.
inline bool has_derivation(const ClaimResult& claim) {
  return claim.verdict == (claim.claim.kind == ClaimKind::Possible ? Verdict::Refuted : Verdict::Proved);
}

/// The component's diagnostics say why.
inline bool is_vacuous(const ClaimResult& claim) { return claim.verdict == Verdict::Proved && claim.outcome.vacuous; }

struct ComponentResult {
  std::shared_ptr<const Component> component;
  /// For each of `component->uses`, its index in `RunResult::components`. It is -1 for a basic link and for an
  /// interface that was taken as given.
  std::vector<int> subcomponents;
  std::vector<ClaimResult> claims;                ///< lemmas, properties, then possible ones, each as written
  std::optional<Counterexample> endless_cascade;  ///< then no claim is `Proved`
  std::optional<std::string> not_simulated;       ///< why no execution could be looked for
  std::uint64_t runs = 0;                         ///< of `simulate`
  std::uint64_t runs_cut_short = 0;               ///< likewise
  std::vector<Unreached> unreached;               ///< likewise
  /// Warnings: vacuous claims, handlers that never run, unused lemmas, a subcomponent that breaks its interface.
  /// Errors, which fail the run: contradictory interfaces, an endless cascade, an internal fault.
  std::vector<Diagnostic> diagnostics;
  bool internal_fault = false;  ///< a worker threw an exception, or there is a conflict
  /// Claims that were both proved and refuted, which is a fault of tlcv. They are in `claims` as `Unproved`.
  std::vector<Counterexample> conflicts;
  /// Executions against claims that follow from the interfaces, and so stay `Proved`: a subcomponent is at fault.
  std::vector<Counterexample> subcomponent_faults;
  std::vector<Statistic> statistics;  ///< of all its provers

  const std::string& file() const { return component->span.file->path; }
};

struct RunResult {
  std::vector<ComponentResult> components;  ///< each after those that it uses
  std::vector<std::string> given;           ///< the interfaces that were taken as given, sorted
  double seconds = 0;
};

inline int count_verdicts(const ComponentResult& component, Verdict verdict) {
  return static_cast<int>(std::ranges::count(component.claims, verdict, &ClaimResult::verdict));
}

inline int count_verdicts(const RunResult& run, Verdict verdict) {
  int count = 0;
  for (const ComponentResult& component : run.components) count += count_verdicts(component, verdict);
  return count;
}

template <typename Test>
int count_claims(const RunResult& run, Test test) {
  int count = 0;
  for (const ComponentResult& each : run.components)
    count += static_cast<int>(std::ranges::count_if(each.claims, test));
  return count;
}

/// Whether no claim that was asked for is refuted or unproved, and there is no error.
inline bool succeeded(const RunResult& run) {
  const auto fails = [](const ClaimResult& claim) {
    return claim.asked_for && (claim.verdict == Verdict::Refuted || claim.verdict == Verdict::Unproved);
  };
  return count_claims(run, fails) == 0 &&
         std::ranges::none_of(run.components, has_error, &ComponentResult::diagnostics);
}

}  // namespace tlcv
