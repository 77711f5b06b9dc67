#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace tlcv::infer {

/// One bit for each of up to 64 items.
using ItemSet = std::uint64_t;

/// The cheapest set of items that meets each of `sets` and includes none of `barred`, if one costs less than `limit`.
/// `costs` ascend. It gives up, with the best so far, when `steps` has grown by `patience`.
std::optional<ItemSet> cheapest_hitting_set(const std::vector<ItemSet>& sets, const std::vector<ItemSet>& barred,
                                            const std::vector<int>& costs, int limit, std::size_t patience,
                                            std::size_t& steps);

}  // namespace tlcv::infer
