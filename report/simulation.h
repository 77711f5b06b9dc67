#pragma once

#include <string>

#include "report/json_value.h"
#include "report/page.h"

namespace tlcv {

/// `handler`, `branch` or `indication`
const char* gap_kind(Unreached::Kind kind);

/// For a claim that `simulate` did not refute: how many runs met its premise, and how many did not settle it.
std::string simulation_remark(const ComponentResult& component, const ClaimResult& claim);

/// What the runs of `simulate` did not get to. Nothing for another command.
void write_simulation_gaps(Page& page, const ComponentResult& component);

namespace json {

/// The keys that a report has of the same.
Json simulation_gaps(const ComponentResult& component);

/// Which part of its claim an execution violates, with what values, and where.
Json violation(const ExecutionView& view);

}  // namespace json
}  // namespace tlcv
