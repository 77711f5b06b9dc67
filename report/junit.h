#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// JUnit XML: a suite for each component and a case for each claim. An error of a component is a further case.
std::string junit_report(const RunResult& run);

}  // namespace tlcv
