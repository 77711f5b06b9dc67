#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulator/execution.h"

namespace tlcv {

/// A value with its structure, for export.
struct ShownValue {
  enum class Kind {
    Bool,     ///< `text` is `true` or `false`
    Nat,      ///< `text` is decimal
    Atom,     ///< a node or a value of a type parameter
    Tuple,    ///< `parts`
    Variant,  ///< `tag` (`some`, `none` or a constructor) with `parts` as its arguments
    Set,      ///< `parts`, ascending
    Map,      ///< `parts[0]` is the value of every key not listed; the others are (key, value) tuples
  };
  Kind kind = Kind::Atom;
  std::string text;  ///< the whole value, as `(1, m1)`
  std::string tag;
  std::vector<ShownValue> parts;
};

struct ShownBinding {
  std::string name;
  ShownValue value;
};

struct ShownEvent {
  enum class Kind {
    Request,        ///< from the client; runs a handler
    Indication,     ///< to the client
    SubRequest,     ///< to a subcomponent
    SubIndication,  ///< from a subcomponent; runs a handler
    Periodic,       ///< runs a handler
    Crash,
  };
  Kind kind = Kind::Request;
  int node = 0;  ///< into `ExecutionView::nodes`
  int round = 0;
  std::string name;  ///< `sl.send`, `periodic` or `crash`
  std::string text;  ///< `sl.send(n2, (1, m1))`
  std::vector<ShownValue> arguments;
  std::vector<ShownBinding> before;  ///< all fields of the node, for every kind of event
  std::vector<ShownBinding> after;
  std::vector<std::string> emits;
  int cause = -1;            ///< the earlier event that issued or sent this one; on another node, draw an arrow
  std::vector<int> lost_to;  ///< of a `SubRequest`: nodes that it was sent towards and did not reach
  bool quiet = false;        ///< a periodic run that changes and emits nothing, which a short view leaves out
};

/// An execution at the level of the component's own events, in the user's names.
struct ExecutionView {
  std::string component;
  std::string claim;
  std::vector<std::string> nodes;
  std::vector<std::string> crashed;
  std::vector<std::string> types;  ///< as `M = {m1, m2}`
  int gst = 0;
  std::vector<std::vector<ShownBinding>> initial;  ///< the fields of each node
  std::vector<ShownEvent> events;
  /// The events from here on repeat for ever; it is `events.size()` if nothing more happens. Empty for a prefix.
  std::optional<int> loop_start;
  bool drifts = false;               ///< they repeat with ever higher numbers
  std::vector<std::string> growing;  ///< the fields that then rise or grow, as `pl.counter`

  bool violated = false;  ///< the claim is false of this execution
  std::vector<ShownBinding> variables;
  std::optional<int> violating_event;
  bool endless_cascade = false;                ///< the events end with the start of a cascade that does not end
  std::vector<std::string> broken_properties;  ///< of subcomponents, as `sl.no_forge`: the fault is then theirs
};

/// Replays the execution and judges its claim. Throws `SimulationError` as `replay` does, or if there is no such claim.
ExecutionView view_execution(const std::shared_ptr<const Component>& component, const Execution& execution);

}  // namespace tlcv
