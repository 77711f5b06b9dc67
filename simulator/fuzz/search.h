#pragma once

#include <chrono>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulator/fuzz/unreached.h"
#include "simulator/replay/execution.h"
#include "simulator/replay/shrink.h"

namespace tlcv {

/// Where a fault may lie, as a solver's model suggests. It only steers the search, so it may be wrong or partial.
struct Lead {
  struct Request {
    std::string name;
    /// As `to_string` writes them. The search chooses those that are missing or are no values of their types.
    std::vector<std::string> arguments;
    int node = 0;
  };
  std::optional<int> nodes;
  std::vector<Request> requests;       ///< to be made in this order
  std::vector<std::uint64_t> numbers;  ///< to be given as arguments, or reached by repeating rounds or requests
};

struct SearchOptions {
  static constexpr int kMaxNodes = kMaxSimulatedNodes;
  std::uint64_t seed = 0;
  std::optional<int> nodes;  ///< otherwise each run picks its own number
  Dispatch dispatch = Dispatch::Fifo;
  std::vector<Lead> leads;  ///< they come before those that the literals of the stack and the claims suggest
  bool statistics = false;  ///< fill in `premise_met` and `unreached`, which takes some time
  std::map<std::string, std::string> constants =
      {};  ///< by name, as `to_string` writes them; each run picks the others
};

/// A call stops at whichever limit comes first. The runs do not depend on where calls stop.
struct SearchLimit {
  std::uint64_t runs = std::numeric_limits<std::uint64_t>::max();
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::time_point::max();
};

struct ClaimFinding {
  std::string name;
  std::uint64_t held = 0;                    ///< runs of which the claim was true
  std::uint64_t not_judged = 0;              ///< runs that did not settle it
  std::optional<Execution> refutation;       ///< replayed, but not yet shrunk
  std::optional<std::uint64_t> premise_met;  ///< runs in which its premise came true; empty if it has none
};

struct Findings {
  std::vector<ClaimFinding> claims;          ///< in the order given
  std::optional<Execution> endless_cascade;  ///< its last step brings a node back to the same states and queue
  std::optional<Execution> long_cascade;     ///< its last step starts a cascade that was cut off, and may yet end
  std::uint64_t runs = 0;
  std::uint64_t lassos = 0;          ///< runs that came back to an earlier state
  std::uint64_t work = 0;            ///< about the number of events, at all levels of the stack
  std::uint64_t cut_short = 0;       ///< runs that grew too large to be played to their end
  std::vector<Unreached> unreached;  ///< in the order written, without what lies inside another
  std::uint64_t judging = 0;         ///< the patience that judging the runs has used
};

/// Looks for executions that violate claims. It repeats exactly from its seed.
class Search {
 public:
  /// Throws `SimulationError` if the component cannot be simulated.
  Search(std::shared_ptr<const Component> component, const std::vector<Claim>& claims, const SearchOptions& options);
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

}  // namespace tlcv
