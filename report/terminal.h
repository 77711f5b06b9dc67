#pragma once

#include <string>

#include "driver/result.h"
#include "driver/verify.h"

namespace tlcv {

/// A line for each claim, and then each failure. The component's diagnostics are not part of it.
std::string component_text(const ComponentResult& component, bool colour);

/// The counts of the verdicts, and the interfaces that were taken as given.
std::string summary_text(const RunResult& run, bool colour);

/// At most `width` bytes, with no line feed.
std::string progress_text(const Progress& progress, double seconds, std::size_t width);

}  // namespace tlcv
