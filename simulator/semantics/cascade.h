#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"
#include "simulator/values/value.h"

namespace tlcv {

/// A node in the middle of a cascade, between two events, where the simulator stopped following it.
struct CascadeCut {
  struct State {
    std::string path;  ///< of `uses` names, as `pl.sl`; empty for the top component
    std::shared_ptr<const Component> component;
    Type type;  ///< the tuple of its fields, in the type parameters of the top component
    Value fields;
  };
  /// A request to, or an indication from, the component or basic link at `path`.
  struct Event {
    std::string path;
    int index = 0;  ///< into the events of its interface
    std::string name;
    Type type;  ///< the tuple of its parameters, likewise
    Value arguments;
  };
  int node = 0;
  std::uint64_t events = 0;   ///< that the cascade has run
  bool repeats = false;       ///< it had these states and this queue before, so it never ends
  std::vector<State> states;  ///< of each component on the node, the top one first
  std::vector<Event> queue;   ///< the next to run first
};

}  // namespace tlcv
