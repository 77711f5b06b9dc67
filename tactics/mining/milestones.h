#pragma once

#include <string>
#include <vector>

#include "tactics/mining/conjectures.h"
#include "tactics/mining/waypoints.h"

namespace tlcv {

/// The milestones of one claim, in the making.
struct Itinerary {
  /// A waypoint that has been put into words.
  struct Stop {
    const Waypoint* point;
    std::vector<std::string> guards;
    std::string conclusion;
  };

  const Component& component;
  const std::vector<Trace>& traces;
  Survey survey;
  std::vector<Stop> stops = {};
  std::vector<std::size_t> bounds = {};    ///< the milestones that say how high a value gets
  std::vector<Milestone> milestones = {};  ///< starts with one for each stop

  bool is_borne_out(const std::string& text) const;
  /// Returns its index.
  std::size_t add(Milestone milestone);
};

/// Adds lemmas that split the way to a stop into shorter steps, and adds to `causes` those that it may lean on.
void add_aids(const Itinerary::Stop& stop, Itinerary& itinerary, std::vector<std::size_t>& causes);

}  // namespace tlcv
