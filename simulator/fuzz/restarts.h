#pragma once

#include <bit>
#include <cstdint>

namespace tlcv::sim {

/// Restarts after 1, 1, 2, 1, 1, 2, 4, 1, ... units of work (Luby, Sinclair and Zuckerman), which suits any
/// distribution of times to success.
class Restarts {
 public:
  explicit Restarts(std::uint64_t unit) : unit_(unit) {}

  /// Says so once for each restart, the first at no work.
  bool is_due(std::uint64_t work) {
    if (work < next_) return false;
    next_ = work + luby(++count_) * unit_;
    return true;
  }

 private:
  static std::uint64_t luby(std::uint64_t index) {
    const std::uint64_t half = std::bit_floor(index);
    return index == 2 * half - 1 ? half : luby(index - half + 1);
  }

  std::uint64_t unit_;
  std::uint64_t count_ = 0;
  std::uint64_t next_ = 0;
};

}  // namespace tlcv::sim
