#pragma once

#include "simulator/semantics/network.h"

namespace tlcv::sim {

/// What surrounds a node that runs for real. It is told of things in the order in which they happen.
class World {
 public:
  virtual ~World() = default;

  /// A basic link is asked to send.
  virtual void send(const Envelope& envelope) = 0;
  /// An event of the top component's interface happens.
  virtual void witness(int event, const Value& arguments) = 0;
};

}  // namespace tlcv::sim
