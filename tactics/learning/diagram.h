#pragma once

#include <optional>
#include <vector>

#include "tactics/learning/bounds.h"
#include "tactics/learning/subjects.h"

namespace tlcv::learning {

/// A case of a subject in a scene.
struct Sighting {
  int subject = 0;
  Term position = nullptr;
  std::vector<std::optional<Quantity>> leaves = {};  ///< by slot, where the scene says; a tag is a number
};

/// A scene in the terms of the input language.
struct Diagram {
  std::vector<Sighting> events;  ///< `Happened` and `Emitted`
  std::vector<Sighting> states;
  std::vector<Sighting> wanted;  ///< the events that would satisfy the goal, at no position
  Sighting givens;
};

Diagram draw(Theory& theory, const Language& language, Scene& scene, Matcher& matcher, Bounds& bounds,
             const Conjunct& goal);

}  // namespace tlcv::learning
