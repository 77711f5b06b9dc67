#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "simulator/semantics/schedule.h"

namespace tlcv::sim {

/// Without a lead, no run has more.
inline constexpr int kMostRandomNodes = 8;

/// A sort of run. Profiles share out the work, not the runs, so that dear ones do not crowd out cheap ones.
struct Profile {
  enum class Style {
    Tiny,      ///< a request or two, from the start
    Fresh,     ///< any troubles, from the start
    Guided,    ///< any troubles, from a run of the corpus
    Deep,      ///< a few bursts, from a run with a rare order type. It varies far less, and so gets further.
    DeepLoop,  ///< likewise, and then a loop, for liveness
    Soak,      ///< any troubles, from where a lead points
  };
  Style style = Style::Fresh;
  int nodes = 1;  ///< a soak has its own
  std::uint64_t share = 1;
  std::uint64_t delay = 0;  ///< the work that others do first, since most faults are shallow
  std::uint64_t work = 0;

  bool is_deep() const { return style == Style::Deep || style == Style::DeepLoop; }
};

/// The profiles for typical runs on few nodes, or on `nodes`.
std::vector<Profile> typical_profiles(const Component& component, std::optional<int> nodes);
/// Those, and the profiles that only a search for faults needs.
std::vector<Profile> searching_profiles(const Component& component, std::optional<int> nodes, bool has_leads);

/// Code that runs only on many nodes, as where a third of them may lie, has its faults on that many. `fewest` has, for
/// each branch, the fewest nodes on which it has run.
void favour_node_counts(const Component& component, std::vector<Profile>& profiles, const std::vector<int>& fewest);

int count_requests(const Component& component);
/// With enough values of each type parameter that requests need not repeat them.
Setting roomy_setting(const Component& component, int nodes, Dispatch dispatch);

}  // namespace tlcv::sim
