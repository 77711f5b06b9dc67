#pragma once

#include "frontend/naming.h"

namespace tlcv::frontend {

/// A statement of a handler or a procedure that may still return.
struct Step {
  enum class Kind { Plain, Return, Branch };
  Kind kind = Kind::Plain;
  Statement statement;  ///< of a `Branch`, an `If` with just its condition; of a `Return`, just the span
  std::vector<Step> then = {};
  std::vector<Step> otherwise = {};
};

/// Adds an `if`, which is a `Branch` only if it holds a `return`.
void add_branch(std::vector<Step>& steps, ExprRef condition, std::vector<Step> then, std::vector<Step> otherwise,
                const Span& span);

/// Statements with the same effect and no `return`. None is copied, so each `emit` stays one site.
Block without_returns(std::vector<Step> steps, Naming& naming);

}  // namespace tlcv::frontend
