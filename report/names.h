#pragma once

#include "driver/result.h"

namespace tlcv {

/// Whether another component of the run has this one's name, so that only its file tells it apart.
inline bool shares_name(const RunResult& run, const ComponentResult& result) {
  const auto name = [](const ComponentResult& each) -> const std::string& { return each.component->name; };
  return std::ranges::count(run.components, name(result), name) > 1;
}

}  // namespace tlcv
