#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "logic/span.h"
#include "logic/type.h"

namespace tlcv {

/// Names an event from inside a component.
struct EventRef {
  static constexpr int kOwn = -1;
  int port = kOwn;  ///< `kOwn` for the implemented interface, else an index into `Component::uses`
  int index = 0;    ///< into that interface's `events`
  friend auto operator<=>(const EventRef&, const EventRef&) = default;
};

/// One tree serves handler expressions, patterns and assertions. A comment lists the operands in `Expr::args`.
enum class Op {
  // Values. With `Var`, which then binds, and `Wildcard`, these also make up patterns.
  BoolLiteral,  ///< `number` is 0 or 1
  NatLiteral,   ///< `number`
  Var,          ///< `name`, lexically scoped
  Wildcard,     ///< in patterns only
  Tuple,        ///< parts
  None,
  Some,       ///< value
  Construct,  ///< arguments; `number` indexes the constructors of `type`

  // Expressions.
  Me,        ///< in handlers and initial values only
  Field,     ///< in handlers only: field `number`, called `name`, as last assigned
  Constant,  ///< constant `number` of the component's interface, called `name`
  Nodes,
  Not,
  And,      ///< two operands; what the left one binds with `is` is in scope in the right one
  Or,       ///< two operands
  Implies,  ///< two operands; what the left one binds with `is` is in scope in the right one
  Iff,
  If,  ///< condition, then, else; what the condition binds is in scope in `then`
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  In,     ///< element, set
  NotIn,  ///< element, set
  Is,     ///< value, pattern
  Add,    ///< this and the next four on Nat only
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Max,         ///< two values
  Min,         ///< two values
  SetLiteral,  ///< elements
  Union,
  Difference,
  Intersection,
  Filter,    ///< pattern, set, condition; an element that does not match is left out
  ForallIn,  ///< pattern, set, body; an element that does not match is passed over
  ExistsIn,  ///< pattern, set, body; likewise
  Image,     ///< pattern, set, option; the values in the options, for the elements that match
  Sum,       ///< pattern, set, number; over the elements that match
  Range,     ///< the first number, and the one past the last
  Choice,    ///< set; in handlers only: any one element as an option, `none` only if there is none
  Size,
  Subset,
  Majority,
  SetMax,
  SetMin,
  Select,    ///< tuple or record; `number` indexes its `Type::parts`
  Lookup,    ///< map, key
  ConstMap,  ///< value
  Store,     ///< map, key, value
  Rank,
  SeqLiteral,  ///< elements
  Concat,
  Length,
  Index,   ///< sequence, number; an option
  Slice,   ///< sequence, from, to
  Prefix,  ///< the first sequence begins the second

  // Assertions only.
  Forall,        ///< body; `binders`
  Exists,        ///< body; `binders`
  Call,          ///< arguments, then the body of definition `name`, whose only free variables are `binders`.
                 ///< The arguments are evaluated at the position of the call.
  Event,         ///< node, arguments; `event`, written `name` (as `send` or `sl.send`)
  Emits,         ///< as `Event`
  Periodic,      ///< node
  Recovers,      ///< node; where the interface at hand has no `recovery_event`: outside that model, and in a `Use`
  Self,          ///< node
  Before,        ///< node; field `number`, called `name`, before the current event
  After,         ///< node; likewise, after it
  IsCorrect,     ///< node
  CorrectSet,    ///< `Correct`
  IsHonest,      ///< node
  ByzantineSet,  ///< `Byzantine`
  Up,            ///< node
  Round,
  Gst,
  Under,  ///< `number` indexes `Component::uses`; `name` is that use. Of a family, the member's index or nothing
  Always,
  Eventually,
  Historically,
  Once,
  AlwaysLater,
  Later,
  AlwaysEarlier,
  Earlier,
  Ever,
  Next,
  OnSelf,
  Until,
  Since,
  Entails,     ///< `=>`
  LeadsTo,     ///< `~>`
  PrecededBy,  ///< `<~`
};

struct Binder {
  std::string name;
  Type type;
};

struct Expr;
using ExprRef = std::shared_ptr<const Expr>;

/// A typed expression, pattern or assertion.
struct Expr {
  Op op = Op::BoolLiteral;
  Type type = {};
  std::vector<ExprRef> args = {};
  std::string name = {};
  std::uint64_t number = 0;
  EventRef event = {};
  std::vector<Binder> binders = {};
  /// A quantifier that the user did not write: the `Forall` that closes a claim or a definition, or the `Exists`
  /// directly around an event, for its `_`s. The latter's variables have names that start with `_`.
  /// Also the `if o is some(v) then v else d` that stands for `o ?? d`.
  bool implicit = false;
  Span span = {};
  bool indexed = false;  ///< of an event or a `Call`: its first argument is the index of a family's member
};

inline ExprRef make_expr(Expr expr) { return std::make_shared<const Expr>(std::move(expr)); }

}  // namespace tlcv
