#include "simulator/fuzz/profile.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <utility>

namespace tlcv::sim {
namespace {

using NodeShares = std::vector<std::pair<int, std::uint64_t>>;

/// The fewest of which two majorities can differ.
constexpr int kUsualNodes = 3;
constexpr int kRoomyValues = 16;
constexpr std::uint64_t kDelayOfWideRuns = 20'000;
constexpr std::uint64_t kDelayOfDeepRuns = 300'000;
constexpr std::uint64_t kLargestShare = 1600;
/// Of deep runs, by the number of nodes from 1.
constexpr std::array<std::uint64_t, kMostRandomNodes> kDeepShares{30, 200, kLargestShare, 100, 20, 15, 15, 5};
/// A loop is dear, and most faults of liveness need no majority.
constexpr std::array<std::uint64_t, 4> kDeepLoopShares{300, 250, 200, 30};
constexpr std::uint64_t kShareOfSoaks = 60;

/// The number of nodes whose share this number gets. Four are the fewest of which under a third can lie, and five the
/// fewest on which two sets of `2f + 1` need not share an honest node. So 3 and 4 trade places, and so do 2 and 5.
int counterpart(const Component& component, int nodes) {
  return component.interface.faults.byzantine && nodes >= 2 && nodes <= 5 ? 7 - nodes : nodes;
}

void add_swarm_profiles(const NodeShares& shares, std::uint64_t delay, std::vector<Profile>& profiles) {
  for (const auto& [nodes, share] : shares) {
    profiles.push_back({Profile::Style::Tiny, nodes, share, delay});
    profiles.push_back({Profile::Style::Fresh, nodes, 2 * share, delay});
    profiles.push_back({Profile::Style::Guided, nodes, 7 * share, delay});
  }
}

}  // namespace

std::vector<Profile> typical_profiles(const Component& component, std::optional<int> nodes) {
  std::vector<Profile> profiles;
  NodeShares shares{{kUsualNodes, 60}, {2, 20}, {1, 2}, {4, 13}, {5, 5}};
  for (auto& share : shares) share.first = counterpart(component, share.first);
  add_swarm_profiles(nodes ? NodeShares{{*nodes, 100}} : shares, 0, profiles);
  return profiles;
}

std::vector<Profile> searching_profiles(const Component& component, std::optional<int> nodes, bool has_leads) {
  std::vector<Profile> profiles = typical_profiles(component, nodes);
  if (!nodes) add_swarm_profiles({{6, 4}, {7, 3}, {kMostRandomNodes, 2}}, kDelayOfWideRuns, profiles);
  if (has_leads) profiles.push_back({Profile::Style::Soak, 1, kShareOfSoaks, kDelayOfWideRuns});
  if (count_requests(component) == 0) return profiles;
  const auto add_deep = [&](Profile::Style style, std::span<const std::uint64_t> shares) {
    if (nodes) return profiles.push_back({style, *nodes, std::reduce(shares.begin(), shares.end()), kDelayOfDeepRuns});
    for (std::size_t i = 0; i < shares.size(); ++i)
      profiles.push_back({style, counterpart(component, static_cast<int>(i) + 1), shares[i], kDelayOfDeepRuns});
  };
  add_deep(Profile::Style::Deep, kDeepShares);
  add_deep(Profile::Style::DeepLoop, kDeepLoopShares);
  return profiles;
}

void favour_node_counts(const Component& component, std::vector<Profile>& profiles, const std::vector<int>& fewest) {
  const int needed = std::ranges::max(fewest);
  if (std::ranges::count(profiles, Profile::Style::Deep, &Profile::style) < kMostRandomNodes) return;
  for (Profile& profile : profiles) {
    if (profile.style != Profile::Style::Deep) continue;
    profile.share = kDeepShares[counterpart(component, profile.nodes) - 1];
    if (needed <= counterpart(component, kUsualNodes)) continue;
    profile.share = profile.nodes == needed ? 2 * kLargestShare : profile.share / (profile.nodes < needed ? 2 : 1);
  }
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
