#include "runtime/wire/lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace tlcv::runtime {

void JsonLines::append(std::string_view bytes) {
  bytes_.erase(0, start_);
  searched_ -= std::exchange(start_, 0);
  bytes_ += bytes;
}

std::optional<Json> JsonLines::next() {
  while (true) {
    const std::size_t end = std::min(bytes_.find('\n', searched_), bytes_.size());
    const bool whole = end < bytes_.size();
    const std::string_view line = std::string_view(bytes_).substr(start_, end - start_);
    searched_ = end + (whole ? 1 : 0);
    if (!whole && !skipping_ && line.size() <= longest_) return std::nullopt;
    start_ = searched_;
    if (std::exchange(skipping_, !whole)) {
      if (!whole) return std::nullopt;
      continue;
    }
    ++number_;
    if (line.size() > longest_) throw BadJson(fmt::format("the line is longer than {} MiB", longest_ >> 20U));
    if (line.find_first_not_of(" \t\r") != std::string_view::npos) return parse_json(line);
  }
}

}  // namespace tlcv::runtime
