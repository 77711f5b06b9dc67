#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "tactics/outcome.h"
#include "tactics/vacuity.h"

namespace tlcv::driver {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline Clock::time_point after(Seconds delay) {
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(delay);
}

/// What the parent asks of a worker.
struct Task {
  enum class Kind {
    Smoke,     ///< simulate briefly, for shallow faults and as a check on the proofs
    Cascades,  ///< show that they end, or that one does not
    Recheck,   ///< the claim's entry in the cache
    Quick,
    Full,
    Audit,    ///< look for contradictory interfaces and dead handlers
    Vacuity,  ///< of a claim that is proved
    Lemmas,   ///< look briefly for executions against the lemmas that `--only` leaves out
    Drop,     ///< of the search: stop looking at the claim
  };
  Kind kind = Kind::Smoke;
  int claim = -1;  ///< into `ComponentResult::claims`
  Clock::time_point deadline = {};
  std::vector<std::string> lemmas = {};  ///< for `Vacuity`: those that the proof rests on

  bool is_proof_attempt() const { return kind == Kind::Recheck || kind == Kind::Quick || kind == Kind::Full; }
};

/// What would make proofs empty.
struct Audit {
  std::vector<std::string> contradictory;  ///< lowered properties that together allow no execution
  std::vector<int> dead_handlers;
};

/// What a worker tells the parent.
struct Reply {
  enum class Kind {
    Found,   ///< `text` is an execution, which the worker is about to shrink; with no claim, its cascade is endless
    Shrunk,  ///< `text` is an execution that needs no more work
    Done,    ///< the task is over; of a recheck, `text` is the cached execution if it still refutes the claim
    Failed,  ///< `text` says what ran out, and the worker is ending
    Fault,   ///< `text` says what went wrong inside tlcv, and the worker is ending
  };
  Kind kind = Kind::Done;
  std::string text;
  Outcome outcome;
  Audit audit;
  bool cascades_end = false;
  int open_edge = -1;  ///< as in `CascadeFindings`
  Vacuity vacuity = Vacuity::None;
  bool out_of_time = false;  ///< the deadline had passed when the task ended
};

std::string encode(const Task& task);
std::string encode(const Reply& reply);
Task decode_task(const std::string& bytes);
Reply decode_reply(const std::string& bytes);

}  // namespace tlcv::driver
