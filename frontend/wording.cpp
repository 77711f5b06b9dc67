#include "frontend/wording.h"

#include <algorithm>
#include <cctype>

#include "frontend/unicode.h"

namespace tlcv {
namespace {

constexpr std::size_t kLongestSuggested = 64;

/// Edits to turn one name into the other. Swapping two neighbours is one edit, and a change of case is none.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(from[i - 1])) == std::tolower(static_cast<unsigned char>(to[j - 1]));
  };
  std::vector<std::vector<std::size_t>> cost(from.size() + 1, std::vector<std::size_t>(to.size() + 1));
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      std::size_t& best = cost[i][j] = std::max(i, j);
      if (i == 0 || j == 0) continue;
      best = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i - 1, j) && same(i, j - 1)) best = std::min(best, cost[i - 2][j - 2] + 1);
    }
  }
  return cost.back().back();
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const frontend::CodePoint point = frontend::code_point_at(text, offset);
    const char32_t stand_in = frontend::is_space(point.value) ? U' ' : frontend::kReplacement;
    frontend::append_utf8(result, frontend::is_control(point.value) ? stand_in : point.value);
    offset += point.bytes;
  }
  return result;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  if (name.size() > kLongestSuggested) return "";
  std::size_t too_far = (name.size() + 1) / 3 + 1;
  const std::string* nearest = nullptr;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() >= name.size() + too_far) continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance >= too_far) continue;
    too_far = distance;
    nearest = &candidate;
  }
  return nearest ? "; did you mean `" + *nearest + "`?" : "";
}

std::string counted(std::size_t count, const std::string& singular, const std::string& plural) {
  return std::to_string(count) + " " + (count == 1 ? singular : plural.empty() ? singular + "s" : plural);
}

std::string cut_short(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && frontend::is_continuation(text[bytes])) --bytes;
  return std::string(text.substr(0, bytes));
}

}  // namespace tlcv
