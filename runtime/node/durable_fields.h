#pragma once

#include <vector>

#include "simulator/semantics/machine.h"

namespace tlcv::runtime {

/// What one node of a machine keeps through a crash. Following the machine costs as much as what has changed.
class DurableFields {
 public:
  /// The machine must not have taken a step.
  DurableFields(sim::Machine& machine, int node);

  /// The states by unit, in which each field that is not durable has its initial value, and the members of families
  /// that have started, whose `recover` handlers must run even if they have stored nothing.
  Value value() const;
  /// Takes in the machine's steps since the last call. Says whether `value` has changed.
  bool update();
  /// Puts an earlier `value` into the machine.
  void restore(const Value& saved);

 private:
  Value kept_of_fields(int unit, const Value& fields) const;
  Value kept_of_members(int unit, const Value& members) const;

  sim::Machine& machine_;
  int node_;
  // By unit.
  std::vector<Value> initial_;
  std::vector<Value> seen_;
  std::vector<Value> kept_;
  std::vector<Value> members_;  ///< empty without families
};

}  // namespace tlcv::runtime
