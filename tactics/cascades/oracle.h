#pragma once

#include <chrono>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "rules/cascades/steps.h"
#include "tactics/prover.h"

namespace tlcv::cascades {

/// Answers the claims of `Steps` with a prover for each flattening, within a share of processor time.
class Oracle {
 public:
  using Seconds = std::chrono::duration<double>;

  Oracle(Prover::Deadline deadline, Seconds total, unsigned seed) : deadline_(deadline), total_(total), seed_(seed) {}

  std::optional<Theorem> prove(const std::shared_ptr<const Component>& component, const Claim& claim);

  /// Starts a share of the total time, which ends early if that runs out. A claim that needs invariants gets `effort`.
  void allow(double share, Effort effort = Effort::Quick);
  bool has_time() const;
  /// When such a share will have been used, if this process goes on getting as much of a core.
  Prover::Deadline when_used(double share) const;

  /// The solver's model against the last claim that was tried, with events named as in the stack.
  const std::optional<Scenario>& model() const { return model_; }

 private:
  static Seconds processor_time();
  Seconds time_of(double share) const;
  Prover& prover_of(const std::shared_ptr<const Component>& component);

  Prover::Deadline deadline_;
  Seconds total_;
  unsigned seed_;
  Prover::Deadline started_ = std::chrono::steady_clock::now();
  Seconds used_before_ = processor_time();
  Seconds share_end_{0};
  Effort effort_ = Effort::Quick;
  std::list<std::pair<const Component*, std::unique_ptr<Prover>>> provers_;  ///< the last one used comes first
  std::map<std::tuple<const Component*, Effort, std::string>, std::optional<Theorem>> answers_;
  std::optional<Scenario> model_;
};

}  // namespace tlcv::cascades
