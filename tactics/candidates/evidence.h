#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "encoder/solver.h"
#include "tactics/candidates/consequences.h"
#include "tactics/candidates/query.h"
#include "tactics/samples/sampler.h"

namespace tlcv::infer {

/// What is known to be possible: samples of a component against stand-ins, to falsify candidates with.
class Evidence {
 public:
  Evidence(std::shared_ptr<const Component> component, const std::vector<ExprRef>& claims, unsigned seed);

  Relations& relations() { return relations_; }
  Tables& tables() { return tables_; }
  Consequences& consequences() { return consequences_; }
  const StandIns& stand_ins() const { return stand_ins_; }

  /// Makes more samples, half as many again as there are.
  void grow();
  bool is_full() const;
  /// Looks only in the samples that have proved telling.
  std::optional<Example> find(const Cube& cube);
  /// Looks in all samples from `first` on. If few have the cube, it makes more like the one that it finds, since
  /// the next candidate is likely to be much the same and as false.
  std::optional<Example> falsify(const Cube& cube, std::size_t first = 0);
  /// Those of the assertions of safety that one of the latest samples violates. They need not be clauses.
  std::set<ExprRef> violated(const std::vector<ExprRef>& assertions, Deadline deadline);

  /// In the units of `Saturation::work`.
  std::size_t sampling_work() const;
  std::size_t query_work() const;

 private:
  Relations relations_;
  StandIns stand_ins_;
  Sampler sampler_;
  Tables tables_;
  Consequences consequences_;
  std::vector<std::size_t> telling_;  ///< the last to have told comes first
  int rollouts_ = 0;
  int branchings_ = 0;  ///< rollouts from telling samples
  std::size_t query_work_ = 0;
};

}  // namespace tlcv::infer
