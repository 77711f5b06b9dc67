#pragma once

#include <memory>
#include <vector>

#include "simulator/monitor/monitor.h"
#include "simulator/semantics/program.h"

namespace tlcv::infer {

/// A finite run of a component alone. Time `t` is that of `steps[t]`, and of the state before it.
struct Sample {
  Universe universe;
  std::vector<Value> initial;   ///< by node
  std::vector<Position> steps;  ///< its handler runs
};

/// How an input may come about, as far as the interfaces tell.
struct Cause {
  EventRef input;
  /// The request that must come first, if one must. Then, for the node and each argument of the input, the place of the
  /// same value in the request (0 for its node), or -1 for any value.
  std::optional<EventRef> request = {};
  std::vector<int> sources = {};
  bool repeats = true;   ///< one request may lead to it more than once at a node
  bool reorders = true;  ///< it may overtake one that was requested earlier, between the same two nodes
  /// The argument that names the node of the request, if no request is needed where that node is Byzantine; else -1.
  int liar = -1;
};

/// The subcomponents of a component, played by their interfaces: they may do whatever their properties of safety allow.
class StandIns {
 public:
  explicit StandIns(std::shared_ptr<const Component> component);

  const Component& component() const { return *component_; }
  const std::shared_ptr<const Component>& shared_component() const { return component_; }
  const sim::Program& program() const { return program_; }
  const std::vector<Cause>& causes() const { return causes_; }

  /// The sample with each output run right after its issuer.
  Trace trace(const Sample& sample) const;
  /// Whether the sample keeps the properties of one subcomponent.
  bool allows(const Trace& trace, int port) const;

 private:
  void probe(Cause& cause) const;

  std::shared_ptr<const Component> component_;
  sim::Program program_;
  std::vector<Cause> causes_;
  std::vector<std::vector<Assertion>> promises_;  ///< by port
};

}  // namespace tlcv::infer
