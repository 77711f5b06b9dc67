#pragma once

#include <memory>
#include <string>
#include <vector>

#include "logic/component.h"

namespace tlcv {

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
