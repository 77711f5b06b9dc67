#include "simulator/fuzz/breeder.h"

#include <algorithm>

namespace tlcv::sim {
namespace {

constexpr int kHerdSize = 12;
/// A milestone that has been reached only once or twice must not make all others look common.
constexpr std::uint64_t kHeadStart = 4;

}  // namespace

Breeder::Breeder(Random& random) {
  for (int i = 0; i < kHerdSize; ++i) herd_.push_back({random.next(), random.next()});
}

Temper Breeder::draw(Random& random) const {
  return {random.percent(55) ? random.pick(herd_).rates : random.next(),
          random.percent(70) ? random.pick(herd_).habits : random.next()};
}

void Breeder::rate(Temper temper, const Stage& stage, Random& random) {
  if (stage.empty()) return;
  std::uint64_t own = ~std::uint64_t{0};
  for (const std::uint64_t milestone : stage) own = std::min(own, ++reached_[milestone]);
  std::uint64_t rarest = own;
  for (const auto& [milestone, count] : reached_) rarest = std::min(rarest, count);
  const double merit = static_cast<double>(rarest + kHeadStart) / static_cast<double>(own + kHeadStart);
  if (random.fraction() < merit * merit) herd_[random.below(herd_.size())] = temper;
}

}  // namespace tlcv::sim
