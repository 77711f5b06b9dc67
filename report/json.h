#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// The report of docs/cli.md.
std::string json_report(const RunResult& run);

}  // namespace tlcv
