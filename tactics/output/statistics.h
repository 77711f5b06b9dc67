#pragma once

#include <vector>

#include "tactics/engine/safety.h"

namespace tlcv {

/// Counts what an engine has done.
class Statistics {
 public:
  /// `has_samples` says that the report has made the engine's samples, if nothing had.
  void add_report(std::size_t work, bool has_samples);
  /// By how much each count has changed since the last call.
  std::vector<Statistic> changes(SafetyEngine& engine);

 private:
  std::size_t report_work_ = 0;
  bool has_samples_ = false;
  std::vector<Statistic> last_;
};

}  // namespace tlcv
