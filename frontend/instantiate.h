#pragma once

#include <map>
#include <unordered_map>

#include "frontend/problems.h"
#include "logic/component.h"

/// Fills in generic types and interfaces. Errors are reported at `span`.
namespace tlcv::frontend {

/// The instances of generic types in one file. Each is made once, so that a use of a large enum costs no more than a
/// use of a small one.
class Instances {
 public:
  explicit Instances(Problems& problems) : problems_(problems) {}

  Type of(const Type& generic, const TypeSubstitution& substitution, const Span& span);
  /// Whether two enums have one name and the same names of constructors, as the instances of one enum have.
  bool are_alike(const Type& left, const Type& right);

 private:
  struct Instance {
    Type generic;
    TypeSubstitution substitution;
    Type type;
  };
  struct Comparison {
    Type left;
    Type right;
    bool alike = false;
  };

  Problems& problems_;
  std::unordered_multimap<std::size_t, Instance> instances_;               ///< by a hash of what they are made of
  std::map<std::pair<std::size_t, std::size_t>, Comparison> comparisons_;  ///< by the two hashes
};

Interface instantiate(const Interface& generic, const std::vector<Type>& arguments, const Span& span,
                      Instances& instances, Problems& problems);

/// Puts a closed expression in the place of each of the interface's constants.
void bind_constants(Interface& interface, const std::vector<ExprRef>& values, const Span& span, Problems& problems);

/// For the interface of a subcomponent: puts `Op::Recovers` in the place of its `recovery_event`.
void share_recovery(Interface& interface, const Span& span, Problems& problems);

/// Makes the interface that of a family, as `Use::index` describes it. Returns the variable for the index.
Binder add_index(Interface& interface, const Type& type, const Span& span, Problems& problems);

/// The body of a used interface's definition, as its user sees it: with the events at that use's port.
ExprRef push_to_port(const ExprRef& body, int port, const std::string& use, const Span& span, Problems& problems);

}  // namespace tlcv::frontend
