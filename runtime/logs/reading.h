#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <vector>

#include "runtime/logs/log.h"

namespace tlcv::runtime {

/// What errors call the log at this path, which may be `-`.
std::string log_name(const std::string& path);

/// Reads the logs to their ends, merged by `clock` if there are several. Throws `BadInput` with the line at fault.
///
/// While a single log is a stream, `look` is called soon after new lines come, but for no more than a fifth of the
/// time. If it returns false, the reading stops.
void read_logs(const std::vector<std::string>& paths, Log& log, const std::function<bool()>& look);

}  // namespace tlcv::runtime
