#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "simulator/semantics/model.h"
#include "simulator/semantics/network.h"
#include "simulator/semantics/stack.h"

namespace tlcv::sim {

struct Request {
  int event = 0;    ///< of the top component's interface
  Value arguments;  ///< a tuple
  int after = 0;
};

/// As `Execution::Step`, with values and indices in place of text.
struct Step {
  StepKind kind = StepKind::Round;
  int node = 0;
  bool bottom_up = false;
  int link = 0;
  int from = 0;
  Value message;
  std::vector<Request> requests;
  std::vector<int> choices = {};

  Envelope envelope() const { return {link, from, node, message}; }
};

inline Step delivery_of(const Envelope& envelope) {
  return {StepKind::Deliver, envelope.to, false, envelope.link, envelope.from, envelope.message};
}

/// What is fixed before the first step.
struct Setting {
  static constexpr int kUndecided = std::numeric_limits<int>::max();

  Universe universe;
  Dispatch dispatch = Dispatch::Fifo;
  int gst = kUndecided;  ///< a run may leave it open for as long as it has not come
};

struct Schedule {
  Setting setting;
  std::vector<Step> steps;
  std::optional<int> loop_start;
  bool drifts = false;
};

/// The index of the step that lies as many rounds before `loop_start` as the loop has, or 0.
int start_of_turn_before(const std::vector<Step>& steps, int loop_start);

/// The steps since the last `Round` that are one request each.
std::vector<Step> last_requests(const std::vector<Step>& steps);

}  // namespace tlcv::sim
