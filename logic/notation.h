#pragma once

#include <span>
#include <string_view>

#include "logic/expr.h"

namespace tlcv {

/// How tightly an operator binds, from the loosest.
enum class Level { Arrow, Until, Or, And, Prefix, Comparison, Default, Range, Sum, Product, Atom };

inline Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

/// A `FreeFunction` gives way to a user's function or definition of its name.
enum class Fixity { Infix, Prefix, Function, FreeFunction, Constant };

/// How an operator is written. The parser and the printer share this table.
struct Notation {
  Op op;
  std::string_view text;
  Fixity fixity;
  Level level = Level::Atom;

  /// Arrows, `until` and `since` group to the right, comparisons and ranges not at all, and the rest to the left.
  bool groups_right() const { return level == Level::Arrow || level == Level::Until; }
  Level left_level() const {
    return groups_right() || level == Level::Comparison || level == Level::Range ? tighter(level) : level;
  }
  Level right_level() const { return groups_right() ? level : tighter(level); }
};

std::span<const Notation> notations();
/// Null for an operator with a form of its own, such as `If`.
const Notation* notation_of(Op op);
/// Of two that are written alike, the one on numbers. Null if there is none.
const Notation* find_notation(std::string_view text, Fixity fixity);

}  // namespace tlcv
