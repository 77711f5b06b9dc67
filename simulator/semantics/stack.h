#pragma once

#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"
#include "simulator/semantics/program.h"

namespace tlcv::sim {

/// A component or a basic link at one place in a stack.
struct Unit {
  std::string path;  ///< `pl.sl.link`; empty for the top
  int parent = -1;
  int port = EventRef::kOwn;      ///< its index among the parent's uses
  int top_port = EventRef::kOwn;  ///< which of the top component's uses it is, or is below
  std::vector<int> children;      ///< by port
  bool is_link = false;
  Type message_type;                           ///< of a link
  Program program;                             ///< of a component
  Type state_type;                             ///< likewise: the tuple of its fields
  std::shared_ptr<const Component> component;  ///< likewise
  std::vector<Type> event_types;               ///< for each event of its interface, the tuple of its parameters

  // A unit in a family stands for all its members. A *member* is the tuple of the indices of the families on its path.
  // The state is then a map from members to tuples of fields, and a message is a member with its message.
  int family = -1;  ///< the innermost that the unit is, or lies in
  Type member_type = Type::tuple({});
  bool is_family = false;    ///< its events have the index first, as its user sees them
  bool is_infinite = false;  ///< it is an infinite family, or lies in one
};

/// A component with everything below it, down to the basic links.
struct Stack {
  std::shared_ptr<const Component> top;
  std::vector<Unit> units;              ///< the top is first, and a unit comes before those that it uses
  std::vector<int> components;          ///< the units that are not links
  std::size_t slots = 0;                ///< the most that a program needs
  std::vector<std::uint64_t> literals;  ///< the numbers in the handlers and claims, which are worth trying in requests
  /// The constants of the subcomponents, which follow those of the top. Each may read those before it.
  std::vector<Term> bindings;
  std::vector<int> families;  ///< units
  bool chooses = false;       ///< some handler has a `choose`
};

/// Throws `SimulationError` if there is a reason `why_not_simulable`.
std::shared_ptr<const Stack> build_stack(std::shared_ptr<const Component> top);

/// The tuple of the component's constants.
Type constants_type(const Component& component);

/// The component's properties, its lemmas, and then what it says is possible.
std::vector<Claim> claims_of(const Component& component);

/// The claim that an execution names. Throws `SimulationError` if there is none.
Claim claim_named(const Component& component, const std::string& name);

}  // namespace tlcv::sim
