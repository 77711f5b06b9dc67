#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "driver/verify.h"

namespace tlcv::cli {

/// Empty if `stale` said so before the end. Ctrl-C takes effect once the workers and the progress line are gone.
std::optional<RunResult> verify_with_progress(const std::vector<std::shared_ptr<const Module>>& modules,
                                              const VerifyOptions& options,
                                              const std::function<void(const ComponentResult&)>& show,
                                              const std::function<bool()>& stale = {});

}  // namespace tlcv::cli
