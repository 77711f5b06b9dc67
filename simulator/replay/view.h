#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "simulator/replay/execution.h"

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
    Seq,      ///< `parts`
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
    Recovery,  ///< runs a handler
    Forgery,   ///< a forged message of which the component hears nothing at once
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
  std::vector<ShownBinding> lost =
      {};              ///< of a `Recovery`: the fields that it resets, as `pl.counter`, with what they held
  int forged_by = -1;  ///< the Byzantine node whose message this is, or first leads to
};

/// Events that a short view folds into one line: round after round the same happens, but for the numbers.
struct ShownStretch {
  int first = 0;  ///< into `ExecutionView::events`
  int last = 0;
  int repeats = 0;
  std::string text;  ///< `periodic at n1, n2, 29 times; n1.timer goes from 30 to 1`
};

/// Where the simulator stopped following a cascade.
struct ShownCut {
  int node = 0;
  std::uint64_t events = 0;          ///< that the cascade has run
  std::vector<ShownBinding> fields;  ///< of all components on the node, as `n` and `pl.counter`
  std::vector<std::string> queue;    ///< the first few events that wait, as `e.ping`
  std::uint64_t waiting = 0;         ///< how many do
};

/// An execution at the level of the component's own events, in the user's names.
struct ExecutionView {
  std::string component;
  std::string claim;
  std::vector<std::string> nodes;
  std::vector<std::string> crashed;  ///< for good
  std::vector<std::string> byzantine;
  std::vector<std::string> types;  ///< as `M = {m1, m2}`
  std::vector<ShownBinding> constants;
  int gst = 0;
  std::vector<std::vector<ShownBinding>> initial;  ///< the fields of each node
  std::vector<ShownEvent> events;
  /// The events from here on repeat for ever; it is `events.size()` if nothing more happens. Empty for a prefix.
  std::optional<int> loop_start;
  bool drifts = false;               ///< they repeat with ever higher numbers
  std::vector<std::string> growing;  ///< the fields that then rise or grow, as `pl.counter`

  bool violated = false;    ///< the claim is false of this execution
  bool is_witness = false;  ///< the claim is the negation of a `possible` one, which the execution thus shows
  std::vector<ShownBinding> variables;
  std::optional<int> violating_event;  ///< it makes the claim false, or else it is `unanswered`
  bool unanswered = false;          ///< the claim is about liveness, and what `violating_event` calls for never comes
  bool violated_initially = false;  ///< the initial state makes the claim false, so no event is marked
  std::string conjunct;  ///< the smallest part of the claim that is to blame, as `p.x < 1`; empty if that is all of it
  std::vector<ShownBinding> values;     ///< what that part reads where it fails, as `p.x`
  std::vector<ShownStretch> stretches;  ///< ascending and apart; none holds `violating_event` or spans `loop_start`
  /// The events end with the start of a cascade that was cut off. Unless `endless_cascade`, it may yet end.
  std::optional<ShownCut> cut;
  bool endless_cascade = false;                ///< the events end with the start of a cascade that does not end
  std::vector<std::string> broken_properties;  ///< of subcomponents, as `sl.no_forge`: the fault is then theirs
};

/// Replays the execution and judges its claim. Throws `SimulationError` as `replay` does, or if there is no such claim.
ExecutionView view_execution(const std::shared_ptr<const Component>& component, const Execution& execution);

}  // namespace tlcv
