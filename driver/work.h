#pragma once

#include <algorithm>
#include <vector>

#include "driver/cache.h"
#include "driver/messages.h"
#include "driver/worker.h"

namespace tlcv::driver {

// What runs inside the workers.

/// The longest that an execution is shrunk for.
inline Seconds shrink_time(const VerifyOptions& options) { return std::min(Seconds(3), options.timeout); }

/// Answers tasks about the component's claims, all with one prover, which keeps what it has proved and inferred.
void serve_tasks(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel);

/// Looks for executions that violate the given claims, until each is refuted or dropped. The solver's models of their
/// failed obligations steer it.
void serve_search(const ComponentResult& subject, const std::vector<int>& claims, const VerifyOptions& options,
                  Channel& channel);

}  // namespace tlcv::driver
