#pragma once

#include <set>

#include "logic/expr.h"

namespace tlcv {

/// The binders of quantifiers whose types a reader of the printed assertion may not be able to infer.
/// It errs on the side of too many.
std::set<const Binder*> binders_to_annotate(const Expr& assertion);

}  // namespace tlcv
