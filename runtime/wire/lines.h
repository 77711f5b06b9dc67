#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/wire/json.h"

namespace tlcv::runtime {

/// Cuts a stream of bytes into JSON Lines. It never holds much more than the longest line that it accepts.
class JsonLines {
 public:
  explicit JsonLines(std::size_t longest_megabytes) : longest_(longest_megabytes << 20U) {}

  void append(std::string_view bytes);
  /// The stream has ended, so a last line needs no line feed.
  void finish() { append("\n"); }

  /// The next whole line that is not blank. Throws `BadJson` for a bad one, after which it can go on.
  std::optional<Json> next();
  /// Of the line that `next` came to last, from 1.
  std::uint64_t number() const { return number_; }

 private:
  std::size_t longest_;
  std::string bytes_;
  std::size_t start_ = 0;
  std::size_t searched_ = 0;  ///< there is no line feed from `start_` up to here
  bool skipping_ = false;     ///< the rest of a line that was too long
  std::uint64_t number_ = 0;
};

}  // namespace tlcv::runtime
