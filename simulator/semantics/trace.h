#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "logic/component.h"
#include "simulator/values/universe.h"
#include "simulator/values/value.h"

namespace tlcv {

enum class PositionKind {
  Idle,
  Event,     ///< of the component's own interface, or of a subcomponent's
  Periodic,  ///< the component's own periodic handler
  Internal,  ///< inside the subcomponent `event.port`, or below it
};

struct Output {
  EventRef event;
  Value arguments;  ///< a tuple
};

/// A position as the top component sees it.
struct Position {
  PositionKind kind = PositionKind::Idle;
  EventRef event;
  int node = 0;
  int round = 0;
  /// The position that issued this event or, for a subcomponent's indication, the request that led to it; else -1.
  int cause = -1;
  bool self = false;  ///< a handler of the component runs here, if only the empty one
  Value arguments;    ///< a tuple; inside a family, just the member's index
  Value before;       ///< where `self`: the tuple of the node's fields
  Value after;
  std::vector<Output> outputs;
  std::uint64_t down = 0;  ///< a bit for each node that is not up
  /// Of a recovery: by subcomponent, for an infinite family `some` of the set of the indices that have started.
  /// It may be empty, and the recovery then belongs to all.
  Value started = {};
  bool is_recovery = false;  ///< `Trace::append` sets it
};

/// Whether the position belongs to a subcomponent: it is idle, a recovery, an event of its interface, or inside it.
inline bool is_under(const Position& position, int use) {
  if (position.is_recovery) {
    return position.started.size() == 0 || position.started[use].size() == 0 || position.started[use][0].size() > 0;
  }
  return position.kind == PositionKind::Idle || position.event.port == use;
}

/// Likewise, to one member of a family.
bool is_under(const Position& position, int use, const Value& index);

class Trace;

/// How the later turns of a loop differ from the first: in these values, and in that an `Internal` position may come
/// several times in a row.
struct Drift {
  std::set<std::pair<EventRef, std::size_t>> arguments;
  std::set<std::size_t> fields;
  std::set<std::string> growing;      ///< the fields of the whole stack that do not come back, as `pl.counter`
  std::shared_ptr<const Trace> turn;  ///< the loop's positions in any turn, in the symbolic values of `linear.h`
};

/// What is known of an execution after the last position of its trace.
struct Ending {
  /// The positions from here to the last repeat for ever, in ever later rounds.
  std::optional<int> loop_start;
  /// Without a loop: the client makes no more requests, which settles a premise about them.
  bool client_stops = false;
  /// With a loop: it does not repeat exactly.
  std::optional<Drift> drift;
};

/// The positions of an execution, indexed for `judge`. It is a lasso or a finite prefix.
class Trace {
 public:
  /// `initial` has the tuple of fields of each node.
  Trace(std::shared_ptr<const Component> component, Universe universe, std::vector<Value> initial);

  void append(Position position);

  const Component& component() const { return *component_; }
  const Universe& universe() const { return universe_; }
  int nodes() const { return universe_.nodes; }
  const std::vector<Position>& positions() const { return positions_; }
  int size() const { return static_cast<int>(positions_.size()); }

  /// The tuple of a node's fields before the event at `position`, which may be `size()`.
  const Value& state_before(int position, int node) const;
  const Value& state_after(int position, int node) const { return state_before(position + 1, node); }
  bool is_up(int position, int node) const {
    return positions_[position].down == 0 || (positions_[position].down >> node & 1U) == 0;
  }

  // Ascending positions.
  const std::vector<int>& occurrences(EventRef event) const { return lists_[list_of(event)]; }
  const std::vector<int>& emissions(EventRef event) const { return lists_[list_of(event) + 1]; }
  const std::vector<int>& periodic_runs() const { return periodic_runs_; }
  const std::vector<int>& handler_runs() const { return handler_runs_; }
  const std::vector<int>& recoveries() const { return recoveries_; }

  std::vector<bool> crashed;  ///< by node: whether it is not correct, being Byzantine or in the end down for good
  int gst = 0;
  /// It has an infinite family, whose members start only at a request. A lasso then lacks the positions of the others.
  bool lacks_members = false;
  Ending ending;

 private:
  int list_of(EventRef event) const { return first_list_[event.port + 1] + 2 * event.index; }

  std::shared_ptr<const Component> component_;
  Universe universe_;
  std::vector<Value> initial_;
  std::vector<Position> positions_;
  std::vector<int> first_list_;
  std::vector<std::vector<int>> lists_;
  std::vector<std::vector<int>> changes_;  ///< by node: the runs that changed its state
  std::vector<int> periodic_runs_;
  std::vector<int> handler_runs_;
  std::vector<int> recoveries_;
};

}  // namespace tlcv
