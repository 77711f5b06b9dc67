#pragma once

#include <functional>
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

  // An output that cannot be written is reported, and does not keep the others from being tried.
  void show(const ComponentResult& component);
  /// Says whether it could.
  bool write_traces(const Component& component, const std::vector<ExecutionView>& views);
  /// After `show` for each component. `status` is the run's.
  Status finish(const RunResult& run, Status status);
  /// Of a command that has only a text and a page.
  Status finish(const std::string& text, const std::function<std::string()>& page, Status status);

 private:
  bool attempt(const std::function<void()>& write);
  ItfStyle itf_style() const { return arguments_.outputs.itf_typed ? ItfStyle::Typed : ItfStyle::Plain; }
  void print(const std::string& text);
  void require_writable(const std::string& path) const;
  void write_folder(const std::string& path, const ReportFolder& folder) const;

  const Arguments& arguments_;
  std::vector<std::string> inputs_;
  bool failed_ = false;
  bool can_print_ = true;
};

/// With `strict`, a warning fails the run, whether it is the run's or among those of reading its files.
Status status_of(const RunResult& run, const std::vector<Diagnostic>& of_reading, bool strict);

}  // namespace tlcv::cli
