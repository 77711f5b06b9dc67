#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/type.h"
#include "simulator/values/random.h"

namespace tlcv::bench {

/// A variable, a field or anything else that can stand in an expression, as text.
struct Operand {
  std::string text;
  Type type;
};
using Operands = std::vector<Operand>;

/// Writes random expressions of a given type in the input language.
class ExpressionWriter {
 public:
  /// If `extended`, also with sequences, ranges, images and sums.
  explicit ExpressionWriter(sim::Random& random, bool extended = false) : random_(random), extended_(extended) {}

  /// Empty if the operands give no way to make a value of the type.
  std::optional<std::string> value(const Type& type, const Operands& operands, int depth);
  std::string condition(const Operands& operands, int depth);
  /// A condition that may bind with `is`; what it binds is added to `operands`.
  std::string guard(Operands& operands, int depth);
  /// Adds the pattern's variables to `operands`.
  std::string pattern(const Type& type, bool must_match, Operands& operands);
  /// One of the operands, or a part of one, of the given kind.
  std::optional<Operand> operand(const Operands& operands, std::optional<TypeKind> kind = std::nullopt);

  std::string fresh_name() { return "x" + std::to_string(++names_); }

 private:
  std::optional<std::string> literal(const Type& type, const Operands& operands, int depth);
  std::optional<std::string> operation(const Type& type, const Operands& operands, int depth);
  std::optional<std::string> list(const std::vector<Type>& types, const Operands& operands, int depth);
  std::optional<std::string> set_condition(const Operands& operands, int depth);
  std::string comparison(const Operands& operands, int depth);
  std::optional<std::string> extended_operation(const Type& type, const Operands& operands, int depth);
  /// `VALUE for PATTERN in SET if CONDITION`
  std::optional<std::string> comprehension(const Type& type, const Operands& operands, int depth);
  Operands with_parts(const Operands& operands);
  std::optional<std::string> named(const Type& type, const Operands& operands);

  sim::Random& random_;
  bool extended_;
  int names_ = 0;
};

}  // namespace tlcv::bench
