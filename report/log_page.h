#pragma once

#include <string>
#include <vector>

#include "runtime/logs/judge.h"

namespace tlcv {

/// One page with the verdicts on a log, and a chart of each finding, or else of how the log starts.
std::string log_page(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts);

}  // namespace tlcv
