#include "tactics/candidates/hitting_set.h"

#include <algorithm>
#include <bit>

namespace tlcv::infer {
namespace {

/// Branches on the set that has the fewest items left.
struct HittingSearch {
  void extend(ItemSet chosen, ItemSet allowed, int cost) {
    if (steps > last_step || std::ranges::any_of(barred, [&](ItemSet set) { return (set & ~chosen) == 0; })) return;
    ItemSet narrowest = 0;
    ItemSet apart = 0;  // of sets with no item in common, each of which will cost something
    int floor = cost;
    steps += sets.size() / 4 + 1;
    for (const ItemSet set : sets) {
      if ((set & chosen) != 0) continue;
      const ItemSet left = set & allowed;
      if (left == 0) return;
      if (narrowest == 0 || std::popcount(left) < std::popcount(narrowest)) narrowest = left;
      if ((left & apart) != 0) continue;
      apart |= left;
      if ((floor += costs[std::countr_zero(left)]) >= limit) return;
    }
    if (narrowest == 0) {
      best = chosen;
      limit = cost;
    }
    for (; narrowest != 0; narrowest &= narrowest - 1) {
      const int item = std::countr_zero(narrowest);
      allowed &= ~(ItemSet{1} << item);
      if (cost + costs[item] < limit) extend(chosen | ItemSet{1} << item, allowed, cost + costs[item]);
    }
  }

  const std::vector<ItemSet>& sets;
  const std::vector<ItemSet>& barred;
  const std::vector<int>& costs;
  int limit;
  std::size_t last_step;
  std::size_t& steps;
  std::optional<ItemSet> best = {};
};

}  // namespace

std::optional<ItemSet> cheapest_hitting_set(const std::vector<ItemSet>& sets, const std::vector<ItemSet>& barred,
                                            const std::vector<int>& costs, int limit, std::size_t patience,
                                            std::size_t& steps) {
  HittingSearch search{sets, barred, costs, limit, steps + patience, steps};
  if (limit > 0) search.extend(0, ~ItemSet{0}, 0);
  return search.best;
}

}  // namespace tlcv::infer
