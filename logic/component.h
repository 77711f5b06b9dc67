#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "logic/expr.h"

namespace tlcv {

/// A fault model: what may befall a node besides a crash for good.
struct Faults {
  bool recovery = false;
  bool byzantine = false;

  /// Whether each execution under `other` is one under these.
  bool covers(Faults other) const { return (recovery || !other.recovery) && (byzantine || !other.byzantine); }
  friend bool operator==(Faults, Faults) = default;
};

enum class Direction { Request, Indication, Recovery };

struct EventSignature {
  std::string name;
  Direction direction = Direction::Request;
  std::vector<Type> parameters;
  Span span;
};

enum class ClaimKind { Property, Lemma, Possible };

/// A named, closed assertion.
struct Claim {
  std::string name;
  ClaimKind kind = ClaimKind::Property;
  ExprRef formula;
  Span span;                      ///< of the name
  std::optional<std::string> by;  ///< the rule that a lemma asks for; the front end knows no rules
  Span by_span;
  std::optional<std::vector<std::string>> using_only;  ///< as `origin` or `sl.no_forge`; each exists
  bool internal = false;  ///< a property from `component.properties`, which no user of the interface sees
  /// Of a `Possible` claim: what some execution is said to satisfy. Its `formula` is the negation, which the prover and
  /// the simulator treat as any other claim.
  ExprRef possibility = nullptr;
  /// The rank that a lemma of liveness gives, the most significant part first. Each part is a number, a node or a set,
  /// and its free variables are those of the outermost quantifiers of `formula`.
  std::vector<ExprRef> decreases = {};

  const ExprRef& as_written() const { return possibility ? possibility : formula; }
};

/// A named assertion. Each use of it is an `Op::Call` that carries the body.
struct Definition {
  std::string name;
  std::vector<Binder> parameters;
  ExprRef body;
  Span span;
};

/// A value that is the same at every node and time.
struct Constant {
  std::string name;
  Type type;
  Span span;
};

/// The events in an interface's properties all have the port `EventRef::kOwn`, also where it is used.
struct Interface {
  std::string name;
  std::vector<Type> type_arguments;
  std::vector<EventSignature> events;  ///< requests, then indications, then the `recovery_event`
  std::vector<Definition> definitions;
  std::vector<Claim> properties;
  bool basic_link = false;  ///< the built-in `Link<M>`: event 0 is `send`, event 1 `deliver`; no properties
  Span span;
  std::vector<Constant> constants = {};
  std::vector<Claim> conditions = {};  ///< under `requires`; they do not speak of time
  Faults faults = {};                  ///< under which the properties are promised
};

/// `recovers`, which an interface with `faults: recovery` has. A component that implements the interface has exactly
/// one handler for it, so whatever goes through all events or all handlers meets the recovery.
inline std::optional<EventRef> recovery_event(const Interface& interface) {
  if (interface.events.empty() || interface.events.back().direction != Direction::Recovery) return std::nullopt;
  return EventRef{EventRef::kOwn, static_cast<int>(interface.events.size()) - 1};
}

struct Component;

/// A subcomponent.
struct Use {
  std::string name;
  /// With its type arguments filled in throughout, and with `bindings` in the place of its constants. Its conditions
  /// are called `net.requires.NAME`, and are among the user's own properties too. It has no `recovery_event`,
  /// since a recovery is the user's event too.
  Interface interface;
  /// The component that the imports give for it, in its own type parameters. Null for a basic link, and where the
  /// imports give none or several. For simulation and `--deep` only: no proof may look here.
  std::shared_ptr<const Component> implementation;
  Span span;
  std::vector<ExprRef> bindings = {};  ///< a closed expression for each constant of the interface
  /// Of a family. In `interface`, each event and definition then has the index as its first parameter, and each
  /// property has this variable first in its outermost `forall`.
  std::optional<Binder> index = {};
};

struct Field {
  std::string name;
  Type type;
  ExprRef initial;
  Span span;
  bool durable = false;
};

struct Statement;
using Block = std::vector<Statement>;

/// `field[keys...] := value`
struct Assign {
  int field = 0;
  std::vector<ExprRef> keys;
  ExprRef value;
};
/// Binds for the rest of its block. The pattern always matches.
struct Let {
  ExprRef pattern;
  ExprRef value;
};
/// An `elif` is an `If` alone in `otherwise`, and a `choose` one that matches an `Op::Choice`.
struct If {
  ExprRef condition;
  Block then;
  Block otherwise;
};
/// The pattern always matches. The body assigns only as `loop_fault` allows, so its turns do not affect each other.
struct For {
  ExprRef pattern;
  ExprRef set;
  Block body;
};
struct Emit {
  EventRef event;
  std::vector<ExprRef> arguments;
};

struct Statement {
  std::variant<Assign, Let, If, For, Emit> action;
  Span span;
};

struct Handler {
  /// An own request, a subcomponent's indication or the `recovery_event`; empty for `periodic`. The body for a recovery
  /// starts by giving the fields that are not durable their initial values.
  std::optional<EventRef> event;
  std::vector<ExprRef> patterns;  ///< one for each argument
  Block body;
  Span span;  ///< of the pattern
};

struct Component {
  std::string name;
  std::vector<std::string> type_parameters;
  /// In terms of `type_parameters`. Its properties end with the `internal` ones, which may say all that a lemma may.
  Interface interface;
  std::vector<Use> uses;
  std::vector<Field> fields;
  std::vector<Handler> handlers;  ///< in the order written: the first match runs
  std::vector<Claim> lemmas;
  Span span;
  std::vector<Claim> possible = {};
};

inline const EventSignature& signature(const Component& component, EventRef event) {
  const Interface& owner = event.port == EventRef::kOwn ? component.interface : component.uses.at(event.port).interface;
  return owner.events.at(event.index);
}

inline bool is_of_family(const Component& component, EventRef event) {
  return event.port != EventRef::kOwn && component.uses.at(event.port).index.has_value();
}

/// `send` or `sl.send`.
inline std::string event_name(const Component& component, EventRef event) {
  const std::string prefix = event.port == EventRef::kOwn ? "" : component.uses.at(event.port).name + ".";
  return prefix + signature(component, event).name;
}

/// Whether the event runs a handler of this component. If not, its handlers can emit it.
inline bool is_input(const Component& component, EventRef event) {
  return (signature(component, event).direction != Direction::Indication) == (event.port == EventRef::kOwn);
}

}  // namespace tlcv
