#pragma once

#include "frontend/module.h"
#include "frontend/problems.h"
#include "frontend/syntax.h"

namespace tlcv::frontend {

struct ConstructorRef {
  const TypeDeclaration* declaration = nullptr;
  const Constructor* constructor = nullptr;
  bool own = false;  ///< declared in this file
};

/// The types, constructors and interfaces that a file can name: its own, else those of its imports.
class Scope {
 public:
  /// The module's imports must be complete. Its own declarations are seen as they are added.
  Scope(const Module& module, Problems& problems);

  Problems& problems() const { return problems_; }

  /// `parameters` are the type parameters in scope.
  Type resolve(const TypeSyntax& syntax, const std::vector<std::string>& parameters) const;
  std::vector<Type> resolve_each(const std::vector<TypeSyntax>& types,
                                 const std::vector<std::string>& parameters) const;
  /// The `T, V` of `Name<T, V>`, which must be distinct new names. Unless `may_hide`, new to the imports too.
  std::vector<std::string> declare_parameters(const TypeSyntax& head, bool may_hide) const;

  /// Never empty.
  std::vector<ConstructorRef> constructors(const std::string& name, const Span& span) const;
  /// In terms of its own type parameters.
  const Interface& interface(const std::string& name, const Span& span) const;
  /// The nearest imported component that implements it. Null if there is none, or no single nearest one.
  std::shared_ptr<const Component> implementation(const Interface& interface) const;

 private:
  using Declares = std::function<bool(const Module&)>;
  const Module* declaring(const Declares& declares, const std::string& name, const Span& span) const;
  Type resolve_declared(const TypeSyntax& syntax, const std::vector<Type>& arguments,
                        const std::vector<std::string>& parameters) const;

  const Module& module_;
  Problems& problems_;
  std::vector<const Module*> modules_;  ///< this one, then its imports
  Interface link_;
};

bool is_built_in_type(const std::string& name);

/// Fails unless `syntax` has that many type arguments.
void check_type_arity(const TypeSyntax& syntax, std::size_t expected);

}  // namespace tlcv::frontend
