#pragma once

#include <vector>

#include "driver/cache.h"
#include "driver/messages.h"
#include "driver/worker.h"

namespace tlcv::driver {

// What runs inside the workers.

/// The longest that an execution is shrunk for.
inline constexpr Seconds kShrinkTime{3};

/// Answers tasks about the component's claims, all with one prover, which keeps what it has proved and inferred.
void serve_tasks(const ComponentResult& subject, const VerifyOptions& options, const Cache& cache, Channel& channel);

/// Looks for executions that violate the given claims, until each is refuted or dropped.
void serve_search(const ComponentResult& subject, const std::vector<int>& claims, unsigned seed, Channel& channel);

}  // namespace tlcv::driver
