#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// A claim with its numbered derivation and the lemmas that it rests on, or with all that is known of its failure.
std::string explanation(const ComponentResult& component, const ClaimResult& claim, bool colour);

}  // namespace tlcv
