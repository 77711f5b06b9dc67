#pragma once

#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

struct FieldConjecture {
  int field;
  bool rises;
  std::string text;
};

/// For each field that a handler assigns: that it only rises, or only falls.
std::vector<FieldConjecture> monotonicity_conjectures(const Component& component);

/// For each field that a handler counts up: that it has passed each number below its value.
std::vector<std::string> counter_conjectures(const Component& component);

struct Evidence;

/// Lemmas, in the input language, that the evidence bears out.
std::vector<std::string> mine_conjectures(const Evidence& evidence, bool liveness);

struct Milestone {
  std::string text;
  std::vector<std::size_t> causes = {};  ///< the milestones that its proof may lean on, by index
  bool is_aid = false;                   ///< it serves another milestone, and nothing else
};

/// What comes about under the premises of a claim about liveness, earliest first. None if the component cannot be
/// simulated, or if too few lassos meet those premises.
std::vector<Milestone> mine_milestones(const std::shared_ptr<const Component>& component, const ExprRef& claim,
                                       unsigned seed);

}  // namespace tlcv
