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

/// A well-typed component with random claims, over basic links and the built-in library.
RandomComponent random_component(std::uint64_t seed);

}  // namespace tlcv::bench
