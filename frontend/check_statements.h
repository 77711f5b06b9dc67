#pragma once

#include "frontend/checker.h"

namespace tlcv::frontend {

/// Shows the checker the body of a handler or a procedure.
void check_statements(std::vector<StatementSyntax>& block, Checker& checker, const Scope& scope,
                      const Component& component);

/// Once the checker has finished: that body, with its calls and its `return`s written out.
Block build_statements(const std::vector<StatementSyntax>& block, Checker& checker, Problems& problems);

}  // namespace tlcv::frontend
