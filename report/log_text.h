#pragma once

#include <string>
#include <vector>

#include "driver/result.h"
#include "runtime/logs/judge.h"

namespace tlcv {

/// `violated`, `owed`, `held` or `not judged`.
const char* standing_name(const runtime::LogVerdict& verdict);
/// The verdict whose colour it takes.
Verdict nearest_verdict(const runtime::LogVerdict& verdict);
/// As `1 property violated, 2 held in 7 events on 2 nodes`.
std::string log_summary(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts);

/// The property, the values and the lines of a violation, or of what is owed. Empty if there is neither.
std::string finding_text(const runtime::Log& log, const runtime::LogVerdict& verdict, bool colour);

/// A line for each property, then the findings and the summary.
std::string log_text(const runtime::Log& log, const std::vector<runtime::LogVerdict>& verdicts, bool colour);

}  // namespace tlcv
