#include "tactics/route.h"

#include <algorithm>

namespace tlcv {

Route lay_route(Ledger& ledger, const Conjunct* goal, const std::vector<Milestone>& milestones) {
  Route route;
  for (const Milestone& milestone : milestones) {
    std::vector<const Conjunct*> grounds;
    for (const std::size_t cause : milestone.causes)
      std::ranges::copy(ledger.infer(milestones[cause].text), std::back_inserter(grounds));
    for (const Conjunct* conjunct : ledger.infer(milestone.text)) {
      route[conjunct] = grounds;
      if (!milestone.is_aid) route[goal].push_back(conjunct);
    }
  }
  return route;
}

}  // namespace tlcv
