#include "simulator/fuzz/seed_pool.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

constexpr int kPoolSize = 12;
/// A milestone that has been reached only once or twice must not make all others look common.
constexpr std::uint64_t kHeadStart = 4;

}  // namespace

SeedPool::SeedPool(Random& random) {
  for (int i = 0; i < kPoolSize; ++i) seeds_.push_back({random.next(), random.next()});
}

Seeds SeedPool::draw(Random& random) const {
  return {random.percent(55) ? random.pick(seeds_).rates : random.next(),
          random.percent(70) ? random.pick(seeds_).habits : random.next()};
}

void SeedPool::rate(Seeds seeds, const Milestones& milestones, Random& random) {
  if (milestones.empty()) return;
  std::uint64_t own = ~std::uint64_t{0};
  for (const std::uint64_t milestone : milestones) own = std::min(own, ++reached_[milestone]);
  std::uint64_t rarest = own;
  for (const auto& [milestone, count] : reached_) rarest = std::min(rarest, count);
  const double merit = static_cast<double>(rarest + kHeadStart) / static_cast<double>(own + kHeadStart);
  if (random.fraction() < merit * merit) seeds_[random.below(seeds_.size())] = seeds;
}

}  // namespace tlcv::sim
