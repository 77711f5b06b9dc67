#include "driver/signals.h"

#include <initializer_list>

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

}  // namespace tlcv
