#pragma once

#include <vector>

#include "tactics/candidates/cube.h"

namespace tlcv::infer {

/// Whether its denial can be stated, and each of its atoms has a part to play.
bool is_well_formed(const Cube& cube);
/// Tests that follow from this one, the weakest first.
std::vector<Test> weakenings(const Test& test, const Cube& cube);
/// Without the atom and the tests that read it.
Cube without_atom(Cube cube, int atom);

}  // namespace tlcv::infer
