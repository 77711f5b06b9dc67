#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "frontend/problems.h"

namespace tlcv::frontend {

/// A type or a definition, which may mention others of its kind in any order, but not in a circle.
struct Declared {
  std::string name;
  Span span;
  std::set<std::string> mentions;  ///< may hold other names too
  std::function<void()> check;
};

/// Checks each item after those that it mentions. Reports repeated names and recursion.
void check_in_order(const std::vector<Declared>& items, const std::string& what, Problems& problems);

}  // namespace tlcv::frontend
