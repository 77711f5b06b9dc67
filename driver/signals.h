#pragma once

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

}  // namespace tlcv
