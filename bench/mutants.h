#pragma once

#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv::bench {

/// A component with one line changed.
struct Mutant {
  std::shared_ptr<const Component> component;
  int line = 0;
  std::string change;  ///< "`if a > b:` becomes `if a >= b:`"
};

/// Every dropped statement, flipped or weakened guard, wrong variable, wrong operator and off-by-one in the handlers
/// and initial values. All are well typed.
std::vector<Mutant> mutants_of(const Component& component);

}  // namespace tlcv::bench
