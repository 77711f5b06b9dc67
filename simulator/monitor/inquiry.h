#pragma once

#include <cstdint>
#include <span>

#include "simulator/monitor/monitor.h"
#include "simulator/monitor/plan.h"

namespace tlcv::sim {

class Guide;

/// Searches the trace for the query's counterexample. `given` has a value for each of `Query::given`.
Judgement inquire(const Query& query, const Trace& trace, std::int64_t patience, std::span<const Value> given = {},
                  Guide* guide = nullptr);

/// As `Assertion::needs_lasso`.
bool needs_lasso(const Plan& plan);

}  // namespace tlcv::sim
