#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/expr.h"

namespace tlcv::frontend {

/// A type under inference: a handle from `Inference`.
using Term = std::size_t;

/// A type as written, or anything else of the form `Name<A, B>` or `name(A, B)`.
struct TypeSyntax {
  std::string name;  ///< empty for a tuple
  std::vector<TypeSyntax> arguments;
  Span span;
};

struct BinderSyntax {
  std::string name;
  std::optional<TypeSyntax> annotation;
  Span span;
  Term type = 0;
  int variable = -1;  ///< from the checker, which numbers the variables of a text
};

/// The `term` of `Entry(term = t)`.
struct LabelSyntax {
  std::string name;
  Span span;
};

/// What the typed tree has no operator for, and the checker writes out. A comment lists the operands.
enum class Form {
  Core,
  Default,        ///< `o ?? d`: option, default
  Several,        ///< `forall p, q in S. A`: set, body, patterns
  Applied,        ///< `p.f(x)`, as a `Before` or an `After`: node, arguments
  Function,       ///< a call, once checked: the node if it names one, arguments; `binders` are the parameters
  Part,           ///< `e.term`, once it is known not to be a field: record
  Comprehension,  ///< an `Image` or a `Sum`: pattern, set, value, and the condition if there is one
};

/// An `Expr` in the making. The parser goes by form alone: a small name is a `Var`, a capital one a `Construct`,
/// `f(x)` a `Call`, and `+` an `Add`. The checker then settles what each means, in place.
struct Syntax {
  Op op = Op::BoolLiteral;
  Span span = {};
  std::vector<Syntax> args = {};
  std::string name = {};
  std::string qualifier = {};  ///< the `sl` of `sl.send`
  std::uint64_t number = 0;
  std::vector<BinderSyntax> binders = {};
  std::vector<LabelSyntax> labels = {};  ///< one for each argument of a constructor, or none
  std::size_t depth = 1;
  Form form = Form::Core;
  bool indexed = false;  ///< as `c[k].decide(v)`: the index is the first argument

  // From the checker.
  Term type = 0;
  EventRef event = {};
  ExprRef body = {};                   ///< of a called definition
  std::vector<Syntax> expansion = {};  ///< this call's copy of a function's body
  int variable = -1;                   ///< of a `Var`, or the one that stands for `me` in `expansion`
  bool implicit = false;

  std::string full_name() const { return qualifier.empty() ? name : qualifier + "." + name; }
};

struct StatementSyntax {
  enum class Kind { Assign, Let, If, For, Choose, Emit, Call, Return };
  Kind kind = Kind::Assign;
  /// The target and the value; the pattern and the value or set; the condition; or the event or procedure, as a `Call`.
  std::vector<Syntax> parts;
  std::vector<StatementSyntax> body;  ///< the checker gives a call its copy of the procedure's
  std::vector<StatementSyntax> otherwise;
  Span span;             ///< of its first line
  bool assigns = false;  ///< from the checker: whether a called procedure may change a field
};

/// A function or a procedure as written. Each call checks a copy, so its types may differ from call to call.
struct RoutineSyntax {
  std::vector<BinderSyntax> parameters;
  Syntax expression = {};                        ///< of a function
  std::vector<StatementSyntax> statements = {};  ///< of a procedure
  std::size_t size = 0;                          ///< its expressions and statements
};

}  // namespace tlcv::frontend
