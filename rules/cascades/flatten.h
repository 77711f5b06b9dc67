#pragma once

#include <map>
#include <memory>
#include <set>

#include "rules/cascades/stack.h"

namespace tlcv::cascades {

/// A component whose executions have every handler run that a stack can make, even in a cascade that does not end.
///
/// It has the stack's fields and handlers. Each event is the indication `get` of a subcomponent of its own, whose
/// interface has the event's name, and is issued as that one's request `put`. Such a subcomponent promises at most that
/// it forges nothing, so it may answer at any later time, as a basic link does before GST. Take a finite part of an
/// execution of the stack, and make each handler run a cascade by itself: the result starts an execution of this
/// component, in which cascades end. So what is proved of all its handler runs is true of the stack's. It has the
/// stack's Byzantine nodes, of which the conditions may speak. The recovery of a unit is an event like any other.
class Flattening {
 public:
  /// With the handlers of all events that can happen.
  static Flattening whole(const Stack& stack, const std::set<Event>& events);
  /// With the handlers of one event, which may come with any arguments and in any state.
  static Flattening alone(const Stack& stack, Event event);

  const std::shared_ptr<const Component>& component() const { return component_; }
  /// An assertion that names events by unit and index, in this component's terms.
  ExprRef translated(const ExprRef& assertion) const;

 private:
  Flattening(const Stack& stack, const std::set<Event>& events, bool is_whole);
  int port(const Stack& stack, Event event, bool is_whole, Component& flat);

  std::shared_ptr<const Component> component_;
  std::map<Event, int> ports_;
};

ExprRef variable(const Binder& binder);

}  // namespace tlcv::cascades
