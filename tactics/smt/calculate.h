#pragma once

#include "encoder/model.h"

namespace tlcv {

/// The value of an arithmetic term or a comparison, from those of its operands.
Element calculate(const Model& model, Term term, Element left, Element right);

}  // namespace tlcv
