#pragma once

#include <functional>
#include <set>
#include <string>

#include "logic/component.h"

namespace tlcv {

/// An event of the component's own interface, or one kind of message through a subcomponent.
struct Topic {
  int port = EventRef::kOwn;
  std::string kind;  ///< the event's name or the message's constructor; empty for all of the port

  static Topic periodic() { return {EventRef::kOwn, "periodic"}; }
  friend auto operator<=>(const Topic&, const Topic&) = default;
};

Topic topic_of(const Component& component, const Emit& emit);

/// A slice of a component: the fields and topics that a search looks into.
class Sight {
 public:
  explicit Sight(const Component& component) : component_(&component) {}

  /// Adds what the assertion speaks of.
  void take_in(const Expr& assertion);
  /// Adds only the subcomponents in it that take no requests. What they do can follow from their properties alone.
  void take_in_oracles(const Expr& assertion);
  /// Notes that the events in the assertion's premises need no explaining, and that only whether the others happen
  /// does.
  void take_for_granted(const Expr& assertion, bool granted = false);
  /// Looks one step further back, at each handler that affects something in sight: adds what it handles, and each
  /// field that decides the effect if `wanted` says so.
  void widen(const std::function<bool()>& wanted = [] { return true; });

  bool has_field(int field) const { return fields_.contains(field); }
  /// Whether a field in sight holds sets.
  bool has_sets() const;
  bool has_port(int port) const;
  bool has(const Topic& topic) const;
  bool covers(const Expr& assertion) const;
  bool shares_field(const Expr& assertion) const;
  /// Whether the assertion speaks of something in sight, other than the client's requests.
  bool touches(const Expr& assertion) const;

  friend bool operator==(const Sight&, const Sight&) = default;

 private:
  /// Whether the block affects something in sight. Adds the fields that decide how.
  bool trace_back(const Block& block, std::set<int>& fields) const;

  const Component* component_;
  std::set<int> fields_;
  std::set<Topic> topics_;
  std::set<Topic> granted_;
};

}  // namespace tlcv
