#pragma once

#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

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
