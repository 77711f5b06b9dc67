#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulator/execution.h"

namespace tlcv {

struct SearchOptions {
  static constexpr int kMaxNodes = 64;

  std::uint64_t seed = 0;
  std::optional<int> nodes;  ///< otherwise each run picks from 1 to 5
  Dispatch dispatch = Dispatch::Fifo;
};

/// A call stops at whichever limit comes first. The runs do not depend on where calls stop.
struct SearchLimit {
  std::uint64_t runs = std::numeric_limits<std::uint64_t>::max();
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
};

struct ClaimFinding {
  std::string name;
  std::uint64_t held = 0;               ///< runs of which the claim was true
  std::uint64_t not_judged = 0;         ///< runs that did not settle it
  std::optional<Execution> refutation;  ///< replayed, but not yet shrunk
};

struct Findings {
  std::vector<ClaimFinding> claims;  ///< in the order given
  std::optional<Execution> endless_cascade;
  std::uint64_t runs = 0;
  std::uint64_t lassos = 0;  ///< runs that came back to an earlier state
  std::uint64_t work = 0;    ///< about the number of events, at all levels of the stack
};

/// Looks for executions that violate claims. It repeats exactly from its seed.
class Search {
 public:
  /// Throws `SimulationError` if the component cannot be simulated.
  Search(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, SearchOptions options);
  Search(Search&&) noexcept;
  Search& operator=(Search&&) noexcept;
  ~Search();

  /// Makes more runs. Returns true early, after a run that finds something new.
  bool advance(SearchLimit limit);

  /// Stops looking at a claim, which leaves more effort for the others.
  void drop(const std::string& claim);

  /// Whether there were claims, and each is refuted or dropped.
  bool finished() const;

  const Findings& findings() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// A fixed, small amount of search, some tens of milliseconds, for endless cascades and as a check on proofs.
Findings smoke_test(std::shared_ptr<const Component> component, const std::vector<Claim>& claims,
                    std::uint64_t seed = 0);

/// An execution that shows the same as `execution`, with as few nodes, faults and events and as small values as a
/// bounded effort finds. The result has been replayed.
Execution shrink(const std::shared_ptr<const Component>& component, const Execution& execution,
                 std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max());

}  // namespace tlcv
