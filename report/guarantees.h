#pragma once

#include <string>
#include <vector>

#include "logic/component.h"
#include "runtime/cluster/node_file.h"

namespace tlcv {

/// What a node says when it starts: what it runs, what is proved of that, and what the proofs assume of the world.
std::string guarantees_text(const runtime::NodeFile& file, const Component& component);

/// Of what is unproved, and of what needs more than a real network promises.
std::vector<std::string> guarantee_warnings(const runtime::NodeFile& file);

}  // namespace tlcv
