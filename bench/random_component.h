#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "logic/component.h"

namespace tlcv::bench {

struct RandomComponent {
  std::string text;  ///< the YAML file
  std::shared_ptr<const Component> component;
};

/// A well-typed component with random claims, over basic links and the built-in library. The seeds that
/// are 0 or 1 modulo 4 also use sequences, constants, families and the other forms beyond the paper's.
/// Under other faults than `crash`, many of its claims are about those.
RandomComponent random_component(std::uint64_t seed, Faults faults = {});

}  // namespace tlcv::bench
