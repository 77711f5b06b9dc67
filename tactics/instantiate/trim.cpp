#include <algorithm>
#include <set>

#include "tactics/instantiate/search.h"

namespace tlcv {

std::optional<Derivation> trim(Theory& theory, Encoder& encoder, Term goal, const Derivation& derivation,
                               const std::function<int(const Instance&)>& group, Deadline deadline) {
  Derivation kept = derivation;
  std::set<int, std::greater<>> tried;
  // A solver that holds only what is still kept is much faster, so start a new one whenever that has halved.
  for (bool again = true; again;) {
    again = false;
    Solver solver(encoder, true);
    solver.add(goal);
    std::vector<std::size_t> core;
    for (const Instance& instance : kept) core.push_back(solver.add_optional(theory.instantiate(instance)));
    if (solver.check(deadline, core) != Answer::Unsatisfiable) return std::nullopt;
    core = solver.core();
    std::set<int, std::greater<>> groups;
    for (const std::size_t number : core) groups.insert(group(kept[number]));
    for (const int dropped : groups) {
      again = 2 * core.size() + 20 < kept.size();
      if (again) break;
      if (dropped < 0 || !tried.insert(dropped).second) continue;
      std::vector<std::size_t> rest = core;
      std::erase_if(rest, [&](std::size_t number) { return group(kept[number]) == dropped; });
      if (rest.size() < core.size() && solver.check(deadline, rest) == Answer::Unsatisfiable) core = solver.core();
    }
    Derivation smaller;
    for (const std::size_t number : core) smaller.push_back(kept[number]);
    kept = std::move(smaller);
  }
  return kept;
}

}  // namespace tlcv
