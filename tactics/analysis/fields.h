#pragma once

#include <set>
#include <string>
#include <vector>

#include "logic/component.h"
#include "logic/term.h"

namespace tlcv {

/// A field at a position.
struct FieldAt {
  std::size_t field = 0;
  Term position = nullptr;
  std::set<SymbolRef> scalars = {};  ///< that matter of the state there, if that is known
  friend bool operator==(const FieldAt&, const FieldAt&) = default;
};

struct FieldConjecture {
  int field;
  bool rises;
  std::string text;
};

/// For each field that a handler assigns: that it only rises, or only falls.
std::vector<FieldConjecture> monotonicity_conjectures(const Component& component);

/// For each field that a handler counts up: that it has passed each number below its value.
std::vector<std::string> counter_conjectures(const Component& component);

}  // namespace tlcv
