#pragma once

#include <functional>
#include <string>
#include <vector>

#include "driver/inputs.h"

namespace tlcv::cli {

/// `stale` tells whether a file has changed since the inputs were read, so that a long run can give way to the next.
using WatchAction = std::function<void(const Inputs& inputs, const std::function<bool()>& stale)>;

/// Runs the action now and after each change to the files, to their imports or to the list of files in the folders.
/// Bad input is reported and waited out.
[[noreturn]] void watch(const std::vector<std::string>& paths, const LoadOptions& options, const WatchAction& action);

}  // namespace tlcv::cli
