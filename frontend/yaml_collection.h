#pragma once

#include "frontend/yaml.h"

namespace tlcv::frontend {

/// Gives a list its items, or a map its entries from alternating keys and values. Joins again what YAML split at
/// the comma in `[send(Node, M)]`, carries out `<<`, and reports repeated keys.
void fill_collection(YamlNode& node, const std::vector<YamlRef>& children, Problems& problems);

}  // namespace tlcv::frontend
