#pragma once

#include <string>

#include "driver/result.h"

namespace tlcv {

/// JUnit XML: a suite for each component and a case for each claim. An error of a component is a further case.
/// If `strict`, so is a warning, and a claim fails if it is vacuous or has a condition.
std::string junit_report(const RunResult& run, bool strict);

}  // namespace tlcv
