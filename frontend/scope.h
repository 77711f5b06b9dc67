#pragma once

#include <map>
#include <memory>

#include "frontend/instantiate.h"
#include "frontend/module.h"
#include "frontend/problems.h"
#include "frontend/syntax.h"

namespace tlcv::frontend {

struct ConstructorRef {
  const TypeDeclaration* declaration = nullptr;
  const Constructor* constructor = nullptr;
  bool own = false;  ///< declared in this file
};

class Scope;

struct Callee {
  const Routine* routine = nullptr;
  const Scope* scope = nullptr;  ///< of the file that declares it
};

/// The types, constructors, functions and interfaces that a file can name: its own, else those of its imports.
class Scope {
 public:
  /// The module's imports must be complete. Its own declarations are seen as they are added.
  Scope(const Module& module, Problems& problems);

  /// Whether `c.decide(k, v)` may stand for `c[k].decide(v)`, as in the lemmas that tlcv makes up.
  bool takes_index_as_argument = false;

  Problems& problems() const { return problems_; }
  Instances& instances() const { return *instances_; }

  /// `parameters` are the type parameters in scope.
  Type resolve(const TypeSyntax& syntax, const std::vector<std::string>& parameters) const;
  std::vector<Type> resolve_each(const std::vector<TypeSyntax>& types,
                                 const std::vector<std::string>& parameters) const;
  /// The `T, V` of `Name<T, V>`, which must be distinct new names. Unless `may_hide`, new to the imports too.
  std::vector<std::string> declare_parameters(const TypeSyntax& head, bool may_hide) const;

  bool has_constructor(const std::string& name, const Span& span) const;
  /// Never empty.
  std::vector<ConstructorRef> constructors(const std::string& name, const Span& span) const;
  /// A record that has a part of this name, or null.
  const TypeDeclaration* record_with(const std::string& part, const Span& span) const;

  /// The file's own function or procedure, else an imported function. Those of the component count only `in_component`.
  std::optional<Callee> routine(const std::string& name, bool in_component, const Span& span) const;
  /// Whether `routine` has a function to give, or several.
  bool has_function(const std::string& name, bool in_component, const Span& span) const;
  /// Null unless this file declares it.
  const Routine* own_routine(const std::string& name) const { return declared_in(module_, name); }
  std::vector<std::string> routine_names(bool procedures) const;

  /// In terms of its own type parameters.
  const Interface& interface(const std::string& name, const Span& span) const;
  /// The nearest imported component that implements it. Null if there is none, or no single nearest one.
  std::shared_ptr<const Component> implementation(const Interface& interface) const;

 private:
  using Declares = std::function<bool(const Module&)>;
  const Module* declaring(const Declares& declares, const std::string& name, const Span& span) const;
  std::vector<ConstructorRef> find_constructors(const std::string& name, const Span& span) const;
  const Routine* declared_in(const Module& module, const std::string& name) const;
  const Routine* visible_in(const Module& module, const std::string& name, bool in_component) const;
  Type resolve_declared(const TypeSyntax& syntax, const std::vector<Type>& arguments,
                        const std::vector<std::string>& parameters) const;

  const Module& module_;
  Problems& problems_;
  std::vector<const Module*> modules_;  ///< this one, then its imports
  Interface link_;
  std::shared_ptr<Instances> instances_;
  mutable std::map<const Module*, std::unique_ptr<Scope>> imported_;  ///< of those whose functions were called
  mutable std::map<const Module*, std::map<std::string, std::size_t>> routine_indices_;
};

bool is_built_in_type(const std::string& name);

/// Fails unless `syntax` has that many type arguments.
void check_type_arity(const TypeSyntax& syntax, std::size_t expected);

}  // namespace tlcv::frontend
