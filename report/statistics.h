#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// What `--stats` prints for a component.
std::string statistics_text(const ComponentResult& component);

}  // namespace tlcv
