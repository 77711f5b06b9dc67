#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "driver/errors.h"
#include "driver/result.h"
#include "frontend/module.h"

namespace tlcv {

struct VerifyOptions {
  std::vector<std::string> only;              ///< claims, components or `Component.claim`; all if empty
  std::chrono::duration<double> timeout{60};  ///< for each claim
  int jobs = 1;
  std::size_t memory_megabytes = 4096;  ///< for each worker
  bool deep = false;
  bool hints = true;
  bool certificates = false;
  unsigned seed = 0;
  std::string cache_folder;  ///< no cache if empty; see `default_cache_folder`
};

/// `tlcv` under `XDG_CACHE_HOME` or `~/.cache`. Empty if the environment names neither.
std::string default_cache_folder();

struct Progress {
  std::uint64_t done = 0;  ///< claims, or the runs of a simulation
  std::uint64_t total = 0;
  std::vector<std::string> running;  ///< as `Component.claim`
};

/// Each may be left empty. They are called in the caller's process and thread.
struct VerifyObserver {
  /// Called at least ten times a second. Returning false ends the run.
  std::function<bool(const Progress&)> progress;
  /// Called for each component once it is final, in the order of `RunResult::components`.
  std::function<void(const ComponentResult&)> finished;
};

/// Verifies the modules' components in forked workers, none of which outlives the call. Empty if the observer ended
/// the run. Throws `BadInput` if the options select no claim, or `deep` meets an interface without a component.
std::optional<RunResult> verify(const std::vector<std::shared_ptr<const Module>>& modules, const VerifyOptions& options,
                                const VerifyObserver& observer = {});

}  // namespace tlcv
