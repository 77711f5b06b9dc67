#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "driver/result.h"

namespace tlcv::driver {

/// The rules, lemmas and properties that a proof cites, itself or through its lemmas.
std::set<std::string> citations(const Outcome& outcome);

/// Those of them that are properties of subcomponents, as `sl.no_forge`.
std::vector<std::string> cited_properties(const Component& component, const Outcome& outcome);

/// The counterexample, or where it is finite and breaks no property of a subcomponent, a continuation that does. No
/// finite execution breaks a property about liveness.
Counterexample with_broken_properties(const std::shared_ptr<const Component>& component, Counterexample counterexample);

}  // namespace tlcv::driver
