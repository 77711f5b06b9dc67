#include "simulator/fuzz/profile.h"

#include <algorithm>
#include <utility>

namespace tlcv::sim {
namespace {

using NodeShares = std::vector<std::pair<int, std::uint64_t>>;

constexpr int kRoomyValues = 16;
constexpr std::uint64_t kDelayOfWideRuns = 20'000;
constexpr std::uint64_t kDelayOfDeepRuns = 300'000;
constexpr std::uint64_t kShareOfSoaks = 60;

void add_swarm_profiles(const NodeShares& shares, std::uint64_t delay, std::vector<Profile>& profiles) {
  for (const auto& [nodes, share] : shares) {
    profiles.push_back({Profile::Style::Tiny, nodes, share, delay});
    profiles.push_back({Profile::Style::Fresh, nodes, 2 * share, delay});
    profiles.push_back({Profile::Style::Guided, nodes, 7 * share, delay});
  }
}

}  // namespace

std::vector<Profile> typical_profiles(std::optional<int> nodes) {
  std::vector<Profile> profiles;
  // Three is the fewest of which two majorities can differ.
  add_swarm_profiles(nodes ? NodeShares{{*nodes, 100}} : NodeShares{{3, 60}, {2, 20}, {1, 2}, {4, 13}, {5, 5}}, 0,
                     profiles);
  return profiles;
}

std::vector<Profile> searching_profiles(const Component& component, std::optional<int> nodes, bool has_leads) {
  std::vector<Profile> profiles = typical_profiles(nodes);
  if (!nodes) add_swarm_profiles({{6, 4}, {7, 3}, {kMostRandomNodes, 2}}, kDelayOfWideRuns, profiles);
  if (has_leads) profiles.push_back({Profile::Style::Soak, 1, kShareOfSoaks, kDelayOfWideRuns});
  if (count_requests(component) == 0) return profiles;
  const NodeShares deep{{3, 900}, {2, 150}, {1, 30}, {4, 250}, {5, 30}, {6, 20}, {7, 20}};
  for (const auto& [count, share] : nodes ? NodeShares{{*nodes, 1400}} : deep) {
    profiles.push_back({Profile::Style::Deep, count, share, kDelayOfDeepRuns});
  }
  return profiles;
}

int count_requests(const Component& component) {
  return static_cast<int>(
      std::ranges::count(component.interface.events, Direction::Request, &EventSignature::direction));
}

Setting roomy_setting(const Component& component, int nodes, Dispatch dispatch) {
  Setting setting{.universe = {.nodes = nodes}, .dispatch = dispatch};
  for (const std::string& name : component.type_parameters) setting.universe.type_sizes[name] = kRoomyValues;
  return setting;
}

}  // namespace tlcv::sim
