#pragma once

#include <string>
#include <vector>

#include "cli/arguments.h"

namespace tlcv::cli {

/// tlcv(1), in roff.
std::string man_page(const std::vector<CommandHelp>& commands);

std::string bash_completion(const std::vector<CommandHelp>& commands);

}  // namespace tlcv::cli
