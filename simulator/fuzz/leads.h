#pragma once

#include <deque>
#include <vector>

#include "simulator/fuzz/search.h"
#include "simulator/fuzz/workload.h"

namespace tlcv::sim {

/// The start of a run that no random one is likely to make: some requests, then the same thing very many times.
struct Soak {
  struct Request {
    int node = 0;
    RequestPattern pattern;
  };
  Setting setting;
  std::vector<Request> opening;
  std::vector<Request> repeated;
  bool rounds = true;  ///< each repetition is followed by a round
  std::uint64_t count = 0;

  /// Takes the steps on sound links, from the start of a run, or as many as are affordable.
  void play(Run& run, Random& random) const;
};

/// Turns leads into soaks: first one for each way to follow each lead, and then random ones.
class Leads {
 public:
  /// Adds a lead of its own, from the literals of the stack.
  Leads(std::shared_ptr<const Stack> stack, const SearchOptions& options);

  /// Whether there is anything to follow.
  bool any() const { return !leads_.empty(); }
  /// Whether a lead of the caller, or any lead, has a way that has not been tried.
  bool has_given() const { return given_ > 0; }
  bool has_untried() const { return !untried_.empty(); }
  Soak next(Random& random);

 private:
  Soak opening_of(const Lead& lead, int nodes) const;
  void add_ways(const Lead& lead);

  std::shared_ptr<const Stack> stack_;
  std::optional<int> nodes_;
  Dispatch dispatch_;
  int requests_;  ///< how many the interface has
  std::vector<Lead> leads_;
  std::deque<Soak> untried_;
  std::size_t given_ = 0;  ///< of `untried_`
};

}  // namespace tlcv::sim
