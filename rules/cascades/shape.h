#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "logic/expr.h"

namespace tlcv::cascades {

/// What is known of a value without running anything: a pattern with no variables. `Op::Wildcard` is any value.
struct Shape {
  Op op = Op::Wildcard;
  std::uint64_t number = 0;
  std::vector<Shape> parts = {};

  const Shape& part(std::size_t index) const;
};

/// A variable that is not listed may have any value, and so may every field.
using Shapes = std::map<std::string, Shape>;

Shape shape_of(const Expr& expr, const Shapes& variables);
/// That of the tuple of these, forgetting all but its first parts if it is large.
Shape shape_of_row(const std::vector<ExprRef>& exprs, const Shapes& variables);

// These are empty where the answer depends on the values. They bind the variables of patterns.
std::optional<bool> matches(const Expr& pattern, const Shape& shape, Shapes& variables);
std::optional<bool> matches_row(const std::vector<ExprRef>& patterns, const Shape& shape, Shapes& variables);
std::optional<bool> truth_of(const Expr& condition, Shapes& variables);

/// Equal exactly for equal shapes.
std::string key_of(const Shape& shape);
ExprRef pattern_of(const Shape& shape, const Type& type);

}  // namespace tlcv::cascades
