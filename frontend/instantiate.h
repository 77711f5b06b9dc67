#pragma once

#include "frontend/problems.h"
#include "logic/component.h"

/// Generics, aliases and definitions can make a short text stand for a huge tree. What writes them out is here, with
/// the limits on it. Errors are reported at `span`.
namespace tlcv::frontend {

/// The number of nodes. Fails past the limits on types.
std::size_t measure(const Type& type, const Span& span, Problems& problems);
/// The number of nodes, with definitions written out. Fails past the limits on assertions.
std::size_t measure(const Expr& assertion, const Span& span, Problems& problems);

Type instantiate(const Type& type, const TypeSubstitution& substitution, const Span& span, Problems& problems);
Interface instantiate(const Interface& generic, const std::vector<Type>& arguments, const Span& span,
                      Problems& problems);

/// The body of a used interface's definition, as its user sees it: with the events at that use's port.
ExprRef push_to_port(const ExprRef& body, int port, const std::string& use, const Span& span, Problems& problems);

}  // namespace tlcv::frontend
