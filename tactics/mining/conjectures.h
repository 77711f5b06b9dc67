#pragma once

#include <memory>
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

/// Lemmas, in the input language, that simulated traces bear out. None if the component cannot be simulated.
std::vector<std::string> mine_conjectures(const std::shared_ptr<const Component>& component, bool liveness,
                                          unsigned seed);

}  // namespace tlcv
