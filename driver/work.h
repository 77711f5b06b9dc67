#pragma once

#include <algorithm>
#include <vector>

#include "driver/cache.h"
#include "driver/messages.h"
#include "driver/worker.h"
#include "tactics/cascades/cascades.h"

namespace tlcv::driver {

// What runs inside the workers.

/// The longest that an execution is shrunk for.
inline Seconds shrink_time(const VerifyOptions& options) { return std::min(Seconds(3), options.timeout); }

CascadeEffort cascade_effort(const VerifyOptions& options, Clock::time_point deadline);

/// Answers tasks about the component's claims, all with one prover, which keeps what it has proved and inferred.
void serve_tasks(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel);

struct SearchPlan {
  std::vector<int> claims;
  bool cascades_are_open = false;  ///< then one that is long may be endless
};

/// Looks for executions that violate the given claims, until each is refuted or dropped. The solver's models of their
/// failed obligations steer it.
void serve_search(const ComponentResult& subject, const SearchPlan& plan, const VerifyOptions& options,
                  Channel& channel);

}  // namespace tlcv::driver
