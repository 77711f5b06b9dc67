#include "simulator/semantics/schedule.h"

#include <algorithm>
#include <iterator>

namespace tlcv::sim {

int start_of_turn_before(const std::vector<Step>& steps, int loop_start) {
  auto rounds = std::ranges::count(steps.begin() + loop_start, steps.end(), StepKind::Round, &Step::kind);
  int start = loop_start;
  while (rounds > 0 && start > 0) rounds -= steps[--start].kind == StepKind::Round ? 1 : 0;
  return start;
}

std::vector<Step> last_requests(const std::vector<Step>& steps) {
  std::vector<Step> requests;
  std::copy_if(std::ranges::find(steps.rbegin(), steps.rend(), StepKind::Round, &Step::kind).base(), steps.end(),
               std::back_inserter(requests),
               [](const Step& step) { return step.kind == StepKind::Request && step.requests.size() == 1; });
  return requests;
}

}  // namespace tlcv::sim
