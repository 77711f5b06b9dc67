#pragma once

#include <memory>
#include <vector>

#include "logic/component.h"

namespace tlcv {

/// Sorts numbers into kinds by how they flow through the handlers and claims, so that no candidate compares a slot with
/// a ballot. In the types that it gives, each Nat has the name of its kind.
class Kinds {
 public:
  Kinds(const Component& component, const std::vector<ExprRef>& claims);
  Kinds(const Kinds&) = delete;
  Kinds& operator=(const Kinds&) = delete;
  ~Kinds();

  /// Of a part of the component's code or of the claims.
  Type of(const Expr& expr) const;
  Type of_field(std::size_t index) const;
  Type of_constant(std::size_t index) const;
  std::vector<Type> of_arguments(EventRef event) const;

 private:
  class Flows;
  const Component& component_;
  std::unique_ptr<Flows> flows_;
};

/// A copy whose fields and events have types with kinds.
Component with_kinds_of_numbers(const Component& component);
Type without_kinds(const Type& type);

}  // namespace tlcv
