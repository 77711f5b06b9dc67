#pragma once

#include "logic/expr.h"
#include "simulator/values/value.h"

namespace tlcv::sim {

/// `op` is one of the six comparisons.
bool compare(Op op, const Value& left, const Value& right);
bool is_comparison(Op op);

}  // namespace tlcv::sim
