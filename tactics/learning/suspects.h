#pragma once

#include <vector>

#include "tactics/learning/diagram.h"
#include "tactics/learning/pattern.h"

namespace tlcv::learning {

/// A few atoms that a scene has at one position, with every test that they pass there.
struct Suspect {
  Pattern pattern;
  int cost = 0;                                 ///< of the atoms alone
  std::vector<const Sighting*> sightings = {};  ///< sorted
};

/// The position to learn about.
struct Step {
  Term position = nullptr;  ///< null for the end of time
  bool is_alone = false;    ///< or else so are those near it where the scene has fields
};

/// The cheapest first.
std::vector<Suspect> suspects(const Diagram& diagram, const Language& language, Scene& scene, Bounds& bounds,
                              const Step& step);

}  // namespace tlcv::learning
