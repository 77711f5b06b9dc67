#pragma once

#include <string>
#include <vector>

#include "driver/result.h"
#include "report/itf.h"

namespace tlcv {

// The reports that are folders of files.

inline constexpr const char* kFailedFolder = "failed";

struct ReportFile {
  std::string path;  ///< within the folder; no two are the same
  std::string text;
};

struct ReportFolder {
  std::vector<ReportFile> files;
  /// How the name of every file about a claim of this run starts, whether or not this run has such a file.
  std::vector<std::string> stems;
  /// Every such file has this near its start. With the stem, it tells a stale file from one of the user's.
  std::string mark;
};

/// `Component.claim.name.smt2` for each query of a proof, and `failed/Component.claim.rule.query` for each
/// obligation that does not hold.
ReportFolder certificate_folder(const RunResult& run);

/// `Component.claim.itf.json` for each execution.
ReportFolder itf_folder(const RunResult& run, ItfStyle style);

/// `Component.trace-1.itf.json` and so on, for executions that are about no claim.
ReportFolder trace_folder(const Component& component, const std::vector<ExecutionView>& views, ItfStyle style);

}  // namespace tlcv
