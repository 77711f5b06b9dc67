#pragma once

#include <cstdint>

#include "bench/random_component.h"

namespace tlcv::bench {

/// A component whose events cause each other in cycles, through two subcomponents that answer at once. Most of its
/// guards come with a step that makes them run out, and the rest with some other step. Some cycles are
/// reached only by a recovery or a forged message, if the faults allow those.
RandomComponent random_cascade(std::uint64_t seed, Faults faults = {});

}  // namespace tlcv::bench
