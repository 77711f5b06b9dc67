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
  std::size_t depth = 1;

  // From the checker.
  Term type = 0;
  EventRef event = {};
  ExprRef body = {};  ///< of a called definition
  bool implicit = false;

  std::string full_name() const { return qualifier.empty() ? name : qualifier + "." + name; }
};

struct StatementSyntax {
  enum class Kind { Assign, Let, If, For, Emit };
  Kind kind = Kind::Assign;
  /// The target and the value; the pattern and the value or set; the condition; or the event, as a `Call`.
  std::vector<Syntax> parts;
  std::vector<StatementSyntax> body;
  std::vector<StatementSyntax> otherwise;
  Span span;  ///< of its first line
};

}  // namespace tlcv::frontend
