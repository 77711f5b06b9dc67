#include "simulator/archive.h"

#include <bit>

namespace tlcv::sim {
namespace {

/// Bounds the memory, at some 100 MB.
constexpr std::size_t kMaxCells = 60'000;
constexpr int kRivals = 12;

}  // namespace

bool Archive::record(int nodes, ClaimSet open, const std::vector<Feature>& features, std::size_t length,
                     const std::function<std::shared_ptr<const Checkpoint>()>& save) {
  std::vector<Aspect>& aspects = shelves_[{nodes, open}];
  std::shared_ptr<const Checkpoint> saved;
  bool is_new = false;
  for (const Feature& feature : features) {
    if (std::cmp_greater_equal(feature.aspect, aspects.size())) aspects.resize(feature.aspect + 1);
    Aspect& aspect = aspects[feature.aspect];
    auto found = aspect.index.find(feature.value);
    if (found == aspect.index.end()) {
      if (cells_ == kMaxCells) continue;
      ++cells_;
      is_new = true;
      found = aspect.index.emplace(feature.value, aspect.cells.size()).first;
      aspect.cells.emplace_back();
    }
    Cell& cell = aspect.cells[found->second];
    ++cell.visits;
    if (cell.checkpoint && cell.checkpoint->length <= length) continue;
    if (!saved) saved = save();
    cell.checkpoint = saved;
  }
  return is_new;
}

std::shared_ptr<const Checkpoint> Archive::choose(int nodes, ClaimSet wanted, Random& random) {
  std::vector<std::vector<Aspect>*> shelves;
  std::vector<int> weights;
  for (auto& [key, aspects] : shelves_) {
    if (key.first != nodes || (key.second & wanted) == 0 || aspects.empty()) continue;
    shelves.push_back(&aspects);
    weights.push_back(1);
  }
  if (shelves.empty()) return nullptr;
  std::vector<Aspect>& aspects = *shelves[random.weighted(weights)];
  std::vector<Cell>& cells = aspects[random.below(aspects.size())].cells;
  if (cells.empty()) return nullptr;
  Cell* rarest = &cells[random.below(cells.size())];
  for (int rival = 0; rival < kRivals; ++rival) {
    Cell& other = cells[random.below(cells.size())];
    if (other.visits < rarest->visits) rarest = &other;
  }
  ++rarest->visits;
  return rarest->checkpoint;
}

}  // namespace tlcv::sim
