#pragma once

#include <vector>

#include "tactics/engine/safety.h"

namespace tlcv {

/// Tries to derive a written claim from written lemmas and theorems alone, however long the chain.
///
/// The claim may follow from them outright, or by a step to one of its states, and its text does not say which. So each
/// `Split` gets the same budget in turn, up to `budget` for an obligation. If one is derived in full, it becomes the
/// node's obligations. Nothing that has failed is tried again with the same lemmas. The result is the work done.
std::size_t follow_hints(SafetyEngine& engine, ProofNode& node, const std::vector<ProofNode*>& needed,
                         std::size_t budget, Deadline deadline);

}  // namespace tlcv
