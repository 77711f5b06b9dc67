#pragma once

#include <string_view>

#include "logic/component.h"

namespace tlcv {

/// Under which fault models a rule holds.
struct Validity {
  Faults faults;  ///< the widest, so the rule holds under each model that this one covers
  std::string_view reason;
};

/// Throws `std::logic_error` for a rule that has not declared its models.
Validity validity_of(std::string_view rule);

/// Throws `std::logic_error` unless the rule holds under these faults. No fact enters a theory without passing it.
void require_rule(std::string_view rule, Faults faults);

}  // namespace tlcv
