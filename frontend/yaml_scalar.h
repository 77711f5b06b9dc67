#pragma once

#include <string>

#include "frontend/source.h"

/// yaml-cpp tells only where a node starts. These functions find out the rest from the file.
namespace tlcv::frontend {

/// Where the content of the node at `offset` starts, past its anchor and tag. Refuses a tag that may be a negation.
std::size_t skip_node_properties(const Text& file, std::size_t offset, bool tagged);

/// Finds each byte of a scalar's value in the file. `offset` is that of its quote, its `|` or `>`, or its first byte.
Text locate_scalar(const Text& file, std::size_t offset, const std::string& value);

}  // namespace tlcv::frontend
