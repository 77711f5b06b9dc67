#include "driver/signals.h"

#include <initializer_list>
#include <utility>

namespace tlcv {

DeferredInterrupts::DeferredInterrupts() {
  sigemptyset(&held_);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // A blocked signal becomes pending even if it is ignored, as SIGHUP is under `nohup`.
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&held_, signal);
  }
  sigprocmask(SIG_BLOCK, &held_, &previous_);
}

DeferredInterrupts::~DeferredInterrupts() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

bool DeferredInterrupts::pending() const {
  sigset_t waiting;
  sigpending(&waiting);
  sigandset(&waiting, &waiting, &held_);
  return sigisemptyset(&waiting) == 0;
}

// A blocked SIGCONT still continues the process, and then stays pending.
RunningTime::RunningTime() {
  sigemptyset(&resumption_);
  sigaddset(&resumption_, SIGCONT);
  sigprocmask(SIG_BLOCK, &resumption_, &previous_);
}

RunningTime::~RunningTime() { sigprocmask(SIG_SETMASK, &previous_, nullptr); }

std::chrono::duration<double> RunningTime::now() {
  auto reading = std::chrono::steady_clock::now();
  const timespec no_wait{};
  if (sigtimedwait(&resumption_, nullptr, &no_wait) == SIGCONT) {
    ++stops_;
    last_ = reading = std::chrono::steady_clock::now();
  }
  return elapsed_ += reading - std::exchange(last_, reading);
}

}  // namespace tlcv
