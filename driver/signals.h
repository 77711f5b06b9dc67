#pragma once

#include <chrono>
#include <csignal>

namespace tlcv {

/// Holds back the signals that ask the process to end, such as Ctrl-C. One that came meanwhile takes effect when the
/// object is destroyed, so whatever was made after it has been cleaned up by then.
class DeferredInterrupts {
 public:
  DeferredInterrupts();
  DeferredInterrupts(const DeferredInterrupts&) = delete;
  DeferredInterrupts& operator=(const DeferredInterrupts&) = delete;
  ~DeferredInterrupts();

  bool pending() const;

 private:
  sigset_t held_{};
  sigset_t previous_{};
};

/// A clock that stands still while the process is stopped, as by Ctrl-Z. It tells by the signal that continues it, so
/// it loses the time since its last reading: read it often.
class RunningTime {
 public:
  RunningTime();
  RunningTime(const RunningTime&) = delete;
  RunningTime& operator=(const RunningTime&) = delete;
  ~RunningTime();

  std::chrono::duration<double> now();
  /// How often `now` has found that the process had been stopped.
  int stops() const { return stops_; }

 private:
  sigset_t resumption_{};
  sigset_t previous_{};
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
  std::chrono::duration<double> elapsed_{0};
  int stops_ = 0;
};

}  // namespace tlcv
