#pragma once

#include "frontend/checker.h"
#include "frontend/source.h"

/// From syntax to the typed tree, for each kind of text that holds expressions.
namespace tlcv::frontend {

/// A property or a lemma, or with parameters a definition. Its name and span are left to the caller.
Definition check_assertion(Syntax& syntax, std::vector<BinderSyntax> parameters, const Scope& scope,
                           const Component& component, Context context);

/// An initial value, or what a constant of a subcomponent is bound to.
ExprRef check_value(Syntax& syntax, const Type& type, const Scope& scope, const Component& component, Context context);

/// What a lemma `decreases`, which may use the variables of its claim and no others.
ExprRef check_rank(Syntax& syntax, const std::vector<Binder>& variables, const Scope& scope,
                   const Component& component);

/// Whether the key of a handler is `recover`, and no request has that name.
bool names_recovery(const Text& head, const Component& component);

/// `body` is null for an empty handler. The event of `recover` is left to the caller.
Handler check_handler(const Text& head, const Text* body, const Scope& scope, const Component& component);

/// Finds the errors that a function or a procedure has whatever its arguments are.
void check_routine(const Routine& routine, const Scope& scope, const Component& component);

}  // namespace tlcv::frontend
