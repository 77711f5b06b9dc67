#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// The run as one page that needs no other file and no network.
std::string html_report(const RunResult& run);

}  // namespace tlcv
