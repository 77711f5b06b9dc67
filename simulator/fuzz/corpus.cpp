#include "simulator/fuzz/corpus.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace tlcv::sim {
namespace {

// These bound the memory.
constexpr std::size_t kMaxCells = 200'000;
constexpr std::size_t kMaxCellsOfBucket = 1'500;
constexpr std::size_t kMaxBuckets = 3'000;

/// Keeps a milestone that has only just been reached from taking all the runs.
constexpr std::uint64_t kSettlingVisits = 50;
constexpr int kRivals = 12;
constexpr double kVisitsOfPick = 20;

}  // namespace

bool Corpus::record(const Situation& situation, const std::vector<Feature>& features, std::size_t length,
                    const std::function<std::shared_ptr<const Checkpoint>()>& save) {
  if ((buckets_.size() == kMaxBuckets || cells_ >= kMaxCells) && !buckets_.contains(situation)) return false;
  Bucket& bucket = buckets_[situation];
  if (bucket.visits++ == 0) {
    for (const std::uint64_t milestone : situation.milestones)
      bucket.milestones.push_back(&milestones_[{situation.nodes, milestone}]);
  }
  for (std::uint64_t* visits : bucket.milestones) ++*visits;
  std::shared_ptr<const Checkpoint> saved;
  bool is_new = false;
  for (const Feature feature : features) {
    auto found = bucket.index.find(feature.hash);
    if (found == bucket.index.end()) {
      if (cells_ >= kMaxCells ||
          (!feature.simple && policy_ == Policy::Varied && bucket.cells.size() >= kMaxCellsOfBucket))
        continue;
      if (feature.simple) bucket.simple_cells.push_back(static_cast<int>(bucket.cells.size()));
      ++cells_;
      is_new = is_new || feature.simple || policy_ == Policy::Rarest;
      found = bucket.index.emplace(feature.hash, bucket.cells.size()).first;
      bucket.cells.emplace_back();
    }
    Cell& cell = bucket.cells[found->second];
    ++cell.visits;
    // Runs with one feature differ in much that no feature shows, so those of one length take turns.
    const bool takes_turn = policy_ == Policy::Rarest && cell.visits % 4 == 0;
    if (cell.checkpoint && cell.checkpoint->length < length + (takes_turn ? 0 : 1)) continue;
    if (!saved) saved = save();
    cell.checkpoint = saved;
  }
  return is_new;
}

/// Situations with a rare milestone are preferred, and those with many claims open.
Corpus::Bucket* Corpus::choose_bucket(int nodes, ClaimSet wanted, Random& random) {
  const int keenness = random.pick({1, 3, 4, 6});
  Bucket* chosen = nullptr;
  double total = 0;
  for (auto entry = buckets_.lower_bound({nodes}); entry != buckets_.end() && entry->first.nodes == nodes; ++entry) {
    const auto& [situation, bucket] = *entry;
    if ((situation.open & wanted) == 0) continue;
    std::uint64_t rarest = std::uint64_t{1} << 40U;
    for (const std::uint64_t* visits : bucket.milestones) rarest = std::min(rarest, *visits);
    double weight = std::ldexp(1.0, 2 * std::popcount(situation.open));
    for (int i = 0; i < keenness; ++i) weight /= static_cast<double>(rarest + kSettlingVisits);
    total += weight;
    if (random.fraction() * total <= weight) chosen = &entry->second;
  }
  return chosen;
}

std::shared_ptr<const Checkpoint> Corpus::choose(int nodes, ClaimSet wanted, Random& random) {
  Bucket* bucket = choose_bucket(nodes, wanted, random);
  if (bucket == nullptr || bucket->cells.empty()) return nullptr;
  const bool simple = !bucket->simple_cells.empty() && random.percent(policy_ == Policy::Varied ? 80 : 20);
  // Rare cells are the frontier. Short runs are the ones with least in the way.
  const bool rare = random.percent(65);
  const auto draw = [&] {
    return &bucket->cells[simple ? random.pick(bucket->simple_cells) : random.below(bucket->cells.size())];
  };
  const auto cost = [&](const Cell* cell) {
    const auto length = static_cast<double>(cell->checkpoint->length);
    if (policy_ == Policy::Rarest) return (cell->visits + kVisitsOfPick * cell->picks) * length;
    return (cell->picks + 1) * length * (rare ? cell->visits : length * length);
  };
  Cell* best = draw();
  for (int rival = 0; rival < kRivals; ++rival) {
    if (Cell* other = draw(); cost(other) < cost(best)) best = other;
  }
  ++best->picks;
  ++bucket->visits;
  const bool steps_back = policy_ == Policy::Rarest && best->checkpoint->parent && random.percent(25);
  return steps_back ? best->checkpoint->parent : best->checkpoint;
}

}  // namespace tlcv::sim
