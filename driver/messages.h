#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "tactics/outcome.h"

namespace tlcv::driver {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline Clock::time_point after(Seconds delay) {
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(delay);
}

/// What the parent asks of a worker.
struct Task {
  enum class Kind {
    Smoke,    ///< simulate briefly, for endless cascades and as a check on the proofs
    Recheck,  ///< the claim's entry in the cache
    Quick,
    Full,
    Audit,  ///< look for contradictory interfaces and dead handlers
    Drop,   ///< of the search: stop looking at the claim
  };
  Kind kind = Kind::Smoke;
  int claim = -1;  ///< into `ComponentResult::claims`
  Clock::time_point deadline = {};
};

/// What would make proofs empty.
struct Audit {
  std::vector<std::string> contradictory;  ///< lowered properties that together allow no execution
  std::vector<int> dead_handlers;
};

/// What a worker tells the parent.
struct Reply {
  enum class Kind {
    Found,   ///< `text` is an execution, which the worker is about to shrink
    Shrunk,  ///< `text` is an execution that needs no more work
    Done,    ///< the task is over; of a recheck, `text` is the cached execution if it still refutes the claim
    Failed,  ///< `text` says what ran out, and the worker is ending
    Fault,   ///< `text` says what went wrong inside tlcv, and the worker is ending
  };
  Kind kind = Kind::Done;
  std::string text;
  Outcome outcome;
  Audit audit;
};

std::string encode(const Task& task);
std::string encode(const Reply& reply);
Task decode_task(const std::string& bytes);
Reply decode_reply(const std::string& bytes);

}  // namespace tlcv::driver
