#pragma once

#include <map>
#include <string>
#include <vector>

#include "simulator/lasso/run.h"
#include "simulator/values/random.h"

namespace tlcv::sim {

/// A request that the client means to make at a node.
struct Wish {
  int node = 0;
  Request request;
};

/// Invents requests. Properties often hold only for a client that is orderly in some way, and faults often need one
/// that repeats itself, so each client has a few habits and keeps to them.
class Client {
 public:
  /// `habits` seeds the habits. The client carries on from the requests that the run has had.
  Client(const Run& run, std::uint64_t habits, Random& random);
  /// One without quirks: it mostly brings new, higher values, and tells several nodes the same.
  static Client orderly(const Run& run, Random& random);

  /// One request at one node, or one at each of several. Empty if the interface has none.
  std::vector<Wish> invent();
  /// A request at every node, as when each brings an input. Empty for most clients.
  std::vector<Wish> open();
  /// What it answers to the indications that have come since the last call.
  std::vector<Wish> react();

 private:
  enum class Taste { Rising, Recent, Small, Any };

  Value arguments(int event, int node);
  Value value(const Type& type, int node);
  std::uint64_t ordered(const Type& type);
  std::uint64_t& fresh(const Type& type) { return fresh_[type.name()]; }
  Taste taste(const Type& type) const;

  const Run& run_;
  const Interface& interface_;
  Random& random_;
  std::uint64_t habits_;
  std::vector<int> weights_;   ///< by event
  std::vector<int> chorus_;    ///< by event: the chance that many nodes make the request together
  std::vector<int> unison_;    ///< by event: the chance that a chorus has the same arguments everywhere
  std::vector<int> reflexes_;  ///< by indication: the request that answers it, or -1
  int opening_ = -1;
  int self_ = 0;                                ///< the chance that a node names itself
  int absent_ = 0;                              ///< the chance that a node stays out of a chorus
  int repeat_ = 0;                              ///< the chance of an earlier request again
  int whim_ = 0;                                ///< the chance of a value against its taste
  std::map<std::string, std::uint64_t> fresh_;  ///< by type parameter, and "" for Nat: above all values used so far
  std::vector<Request> history_;
  int seen_ = 0;
  bool orderly_ = false;
};

}  // namespace tlcv::sim
