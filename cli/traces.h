#pragma once

#include <memory>
#include <vector>

#include "cli/arguments.h"
#include "cli/outputs.h"

namespace tlcv::cli {

/// Does what `simulate --traces` adds. Returns the warnings that it has printed.
std::vector<Diagnostic> write_traces(const std::shared_ptr<const Component>& component, const Arguments& arguments,
                                     Outputs& outputs);

}  // namespace tlcv::cli
