#pragma once

#include <string>
#include <vector>

#include "cli/arguments.h"
#include "cli/status.h"
#include "report/folders.h"

namespace tlcv::cli {

/// Sends a run's results where the arguments say: to standard output, and to report files.
class Outputs {
 public:
  /// Throws `BadInput`, before any work is lost, if a report would replace an input or has no folder to go to.
  Outputs(const Arguments& arguments, std::vector<std::string> inputs);

  void show(const ComponentResult& component) const;
  /// After `show` for each component.
  Status finish(const RunResult& run) const;

 private:
  void require_writable(const std::string& path) const;
  void write_folder(const std::string& path, const ReportFolder& folder) const;

  const Arguments& arguments_;
  std::vector<std::string> inputs_;
};

Status status_of(const RunResult& run);

}  // namespace tlcv::cli
