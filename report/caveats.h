#pragma once

#include <string>
#include <vector>

#include "driver/result.h"

namespace tlcv {

/// A sentence for each of the claim's `assumes`.
std::vector<std::string> assumption_sentences(const ClaimResult& claim);

/// Those, after the reason why the claim is vacuous, if it is: all that makes its verdict say less than it seems to.
std::vector<std::string> caveats(const ComponentResult& component, const ClaimResult& claim);

}  // namespace tlcv
