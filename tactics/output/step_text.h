#pragma once

#include <vector>

#include "rules/theory.h"
#include "tactics/outcome.h"

namespace tlcv {

/// What a rule's fact says, in the user's names. Nothing for one that only unfolds a definition.
std::vector<ProofStep> steps_of_fact(Theory& theory, const Fact& fact);

/// What must hold for a handler to reach one of its statements.
std::vector<std::string> conditions_of(const Handler& handler, const Statement* statement);

}  // namespace tlcv
