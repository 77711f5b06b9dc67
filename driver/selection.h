#pragma once

#include <memory>
#include <vector>

#include "driver/verify.h"

namespace tlcv::driver {

/// The components and claims that `only`, `deep` and `hints` ask for, as a result without verdicts.
/// Throws `BadInput` as `verify` does.
RunResult select_claims(const std::vector<std::shared_ptr<const Module>>& modules, const VerifyOptions& options);

/// The component's lemmas, if wanted, and then its properties.
std::vector<ClaimResult> claims_of(const Component& component, bool lemmas);

std::vector<Claim> plain_claims(const std::vector<ClaimResult>& results);

}  // namespace tlcv::driver
