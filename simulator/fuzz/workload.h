#pragma once

#include <map>
#include <string>
#include <vector>

#include <optional>
#include "simulator/lasso/run.h"
#include "simulator/values/random.h"

namespace tlcv::sim {

/// A request that the client means to make at a node.
struct PlacedRequest {
  int node = 0;
  Request request;
};

/// A request of which only some arguments are given.
struct RequestPattern {
  int event = 0;
  std::vector<std::optional<Value>> arguments;  ///< may stop short
};

/// The requests that the formula says, or asks whether they, come again and again.
std::vector<RequestPattern> recurring_requests(const Component& component, const Expr& formula);

/// Plays the client: invents requests. Properties often hold only for a client that is orderly in some way, and faults
/// often need one that repeats itself, so each workload has a few habits and keeps to them.
class Workload {
 public:
  /// `habits` seeds the habits. It carries on from the requests that the run has had.
  Workload(Run& run, std::uint64_t habits, Random& random);
  /// One without quirks: it mostly brings new, higher values, and may tell several nodes the same.
  static Workload orderly(Run& run, std::uint64_t habits, Random& random);

  /// One request at one node, or one at each of several. Empty if the interface has none.
  std::vector<PlacedRequest> invent();
  /// Likewise, or a series at one node; but if it can find one, a request whose handler does something.
  std::vector<PlacedRequest> invent_effective();
  /// Requests to be made in every round for ever, in this order: some for each pattern, and perhaps others.
  std::vector<PlacedRequest> recur(const std::vector<RequestPattern>& patterns);
  /// Some of the requests that the run has had, at the same nodes and naming the same, but with other data.
  std::vector<PlacedRequest> renew();
  Request complete(const RequestPattern& pattern, int node);
  /// A request at every node, as when each brings an input. Empty for most workloads.
  std::vector<PlacedRequest> open();
  /// What it answers to the indications that have come since the last call.
  std::vector<PlacedRequest> react();

 private:
  enum class Draw { Rising, Recent, Small, Any };

  std::vector<PlacedRequest> spread(PlacedRequest first);
  std::vector<PlacedRequest> series(PlacedRequest first);
  RequestPattern naming_the_same(const Request& request) const;
  PlacedRequest candidate(int event);
  void add_everywhere(const RequestPattern& pattern, std::vector<PlacedRequest>& placed);
  Value arguments(int event, int node);
  Value value(const Type& type, int node);
  std::uint64_t ordered(const Type& type);
  std::uint64_t& fresh(const Type& type) { return fresh_[type.name()]; }
  Draw draw_of(const Type& type) const;

  Run& run_;
  const Interface& interface_;
  Random& random_;
  std::uint64_t habits_;
  std::vector<int> weights_;   ///< by event
  std::vector<int> together_;  ///< by event: the chance that many nodes make the request together
  std::vector<int> alike_;     ///< by event: the chance that they then have the same arguments
  std::vector<int> answers_;   ///< by indication: the request that answers it, or -1
  int opening_ = -1;
  int self_ = 0;                                ///< the chance that a node names itself
  int absent_ = 0;                              ///< the chance that a node stays out of a joint request
  int repeat_ = 0;                              ///< the chance of an earlier request again
  int series_ = 0;                              ///< the chance of a series of like requests
  int stray_ = 0;                               ///< the chance of a value that is drawn against the habit
  std::map<std::string, std::uint64_t> fresh_;  ///< by type parameter, and "" for Nat: above all values used so far
  std::vector<Request> history_;
  int seen_ = 0;
  int last_node_ = -1;          ///< that has had a request
  std::optional<int> novelty_;  ///< of an orderly one: the chance that a value is new
};

}  // namespace tlcv::sim
