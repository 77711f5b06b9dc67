#pragma once

#include <cstdint>
#include <initializer_list>
#include <utility>
#include <vector>

#include "simulator/values/value.h"

namespace tlcv::sim {

/// Seeded choices. The standard library's distributions differ between platforms, and a seed must not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix_hash(mix_hash(0, seed), 0)) {}

  std::uint64_t next() {
    state_ += 0x9e3779b97f4a7c15ULL;
    return mix_hash(mix_hash(state_ >> 32U, state_), 0);
  }

  /// From 0 to `bound - 1`.
  int below(std::size_t bound) { return static_cast<int>((next() >> 32U) * bound >> 32U); }
  int between(int least, int most) { return least + below(most - least + 1); }
  double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
  bool percent(int chance) { return chance > 0 && below(100) < chance; }

  template <typename T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }
  template <typename T>
  const T& pick(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

  /// An index, in proportion to its weight. Some weight must be above 0.
  int weighted(const std::vector<int>& weights) {
    int total = 0;
    for (const int weight : weights) total += weight;
    int index = 0;
    for (int left = below(total); left >= weights[index]; ++index) left -= weights[index];
    return index;
  }

  template <typename T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace tlcv::sim
