#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "simulator/fuzz/search.h"

namespace tlcv {

/// Executions for model-based tests.
struct Tour {
  std::vector<Execution> executions;  ///< prefixes, all different
  std::vector<Unreached> missed;      ///< what none of them comes to
};

/// At most `count` short executions. The first few take every branch of the component that the runs within the limit
/// took, if so few can, and are shrunk. The others are the beginnings of random runs.
Tour make_tour(const std::shared_ptr<const Component>& component, const SearchOptions& options, std::size_t count,
               SearchLimit limit);

}  // namespace tlcv
