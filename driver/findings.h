#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "driver/messages.h"
#include "simulator/fuzz/search.h"

namespace tlcv {

struct SimulationLimits {
  std::optional<driver::Seconds> timeout;
  std::size_t memory_megabytes = 4096;
  /// Called at least ten times a second with the runs made so far. It may be left empty.
  std::function<void(std::uint64_t runs)> progress;
};

namespace driver {

/// What a worker had found when it ended. Its executions are shrunk if there was time. A long cascade has become
/// `endless_cascade` if it is shown to be one, and is left out if cascades are shown to end.
struct WorkerFindings {
  Findings findings;
  std::string failure;  ///< why it did not finish, as `time-out`; empty if it did
};

/// Makes `runs` runs, or fewer if all claims are refuted or a cascade does not end.
WorkerFindings search_in_worker(const std::shared_ptr<const Component>& component, const std::vector<Claim>& claims,
                                const SearchOptions& options, std::uint64_t runs, const SimulationLimits& limits);

/// Settles the long cascade of findings that were made in this process.
WorkerFindings settle_in_worker(const std::shared_ptr<const Component>& component, const Findings& findings,
                                const SimulationLimits& limits);

}  // namespace driver
}  // namespace tlcv
