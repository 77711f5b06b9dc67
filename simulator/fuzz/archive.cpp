#include "simulator/fuzz/archive.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace tlcv::sim {
namespace {

// These bound the memory.
constexpr std::size_t kMaxCells = 200'000;
constexpr std::size_t kMaxCellsOfShelf = 1'500;

constexpr std::size_t kMaxShelves = 3'000;

/// Keeps a milestone that has only just been reached from taking all the runs.
constexpr std::uint64_t kSettlingVisits = 50;
constexpr int kRivals = 12;

}  // namespace

bool Archive::record(const Situation& situation, const std::vector<Feature>& features, std::size_t length,
                     const std::function<std::shared_ptr<const Checkpoint>()>& save) {
  if ((shelves_.size() == kMaxShelves || cells_ >= kMaxCells) && !shelves_.contains(situation)) return false;
  Shelf& shelf = shelves_[situation];
  if (shelf.visits++ == 0) {
    for (const std::uint64_t milestone : situation.stage)
      shelf.milestones.push_back(&milestones_[{situation.nodes, milestone}]);
  }
  for (std::uint64_t* visits : shelf.milestones) ++*visits;
  std::shared_ptr<const Checkpoint> saved;
  bool is_new = false;
  for (const Feature feature : features) {
    auto found = shelf.index.find(feature.hash);
    if (found == shelf.index.end()) {
      if (cells_ >= kMaxCells || (!feature.simple && shelf.cells.size() >= kMaxCellsOfShelf)) continue;
      if (feature.simple) shelf.simple_cells.push_back(static_cast<int>(shelf.cells.size()));
      ++cells_;
      is_new = is_new || feature.simple;
      found = shelf.index.emplace(feature.hash, shelf.cells.size()).first;
      shelf.cells.emplace_back();
    }
    Cell& cell = shelf.cells[found->second];
    ++cell.visits;
    if (cell.checkpoint && cell.checkpoint->length <= length) continue;
    if (!saved) saved = save();
    cell.checkpoint = saved;
  }
  return is_new;
}

/// Stages with a rare milestone are preferred, and situations with many claims open.
Archive::Shelf* Archive::choose_shelf(int nodes, ClaimSet wanted, Random& random) {
  const int keenness = random.pick({1, 3, 4, 6});
  Shelf* chosen = nullptr;
  double total = 0;
  for (auto entry = shelves_.lower_bound({nodes}); entry != shelves_.end() && entry->first.nodes == nodes; ++entry) {
    const auto& [situation, shelf] = *entry;
    if ((situation.open & wanted) == 0) continue;
    std::uint64_t rarest = std::uint64_t{1} << 40U;
    for (const std::uint64_t* visits : shelf.milestones) rarest = std::min(rarest, *visits);
    double weight = std::ldexp(1.0, 2 * std::popcount(situation.open));
    for (int i = 0; i < keenness; ++i) weight /= static_cast<double>(rarest + kSettlingVisits);
    total += weight;
    if (random.fraction() * total <= weight) chosen = &entry->second;
  }
  return chosen;
}

std::shared_ptr<const Checkpoint> Archive::choose(int nodes, ClaimSet wanted, Random& random) {
  Shelf* shelf = choose_shelf(nodes, wanted, random);
  if (shelf == nullptr || shelf->cells.empty()) return nullptr;
  const bool simple = !shelf->simple_cells.empty() && random.percent(80);
  // Rare cells are the frontier. Short runs are the ones with least in the way.
  const bool rare = random.percent(65);
  const auto draw = [&] {
    return &shelf->cells[simple ? random.pick(shelf->simple_cells) : random.below(shelf->cells.size())];
  };
  const auto cost = [&](const Cell* cell) {
    const auto length = static_cast<double>(cell->checkpoint->length);
    return (cell->picks + 1) * length * (rare ? cell->visits : length * length);
  };
  Cell* best = draw();
  for (int rival = 0; rival < kRivals; ++rival) {
    if (Cell* other = draw(); cost(other) < cost(best)) best = other;
  }
  ++best->picks;
  ++shelf->visits;
  return best->checkpoint;
}

}  // namespace tlcv::sim
