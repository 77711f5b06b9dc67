#include "cli/progress.h"

#include "cli/console.h"
#include "driver/signals.h"

namespace tlcv::cli {

std::optional<RunResult> verify_with_progress(const std::vector<std::shared_ptr<const Module>>& modules,
                                              const VerifyOptions& options,
                                              const std::function<void(const ComponentResult&)>& show,
                                              const std::function<bool()>& stale) {
  const DeferredInterrupts interrupts;
  ProgressLine line;
  const auto progress = [&](const Progress& now) {
    line.show(now);
    return !interrupts.pending() && !(stale && stale());
  };
  const auto finished = [&](const ComponentResult& component) {
    line.clear();
    show(component);
  };
  return verify(modules, options, {progress, finished});
}

}  // namespace tlcv::cli
