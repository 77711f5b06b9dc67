#pragma once

#include "logic/expr.h"

namespace tlcv::sim {

/// A closed assertion that a trace violates just if it meets the formula's premise: the left sides of its outermost
/// arrows all come true, for the same values. Of several conjuncts, one is enough. Null if it has no premise.
ExprRef premise_denied(const ExprRef& formula);

}  // namespace tlcv::sim
