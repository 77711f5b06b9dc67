#pragma once

#include <string>
#include <vector>

#include "logic/component.h"
#include "rules/catalog.h"

namespace tlcv {

// What a proof may use: the rules of the logic, and the lowered properties of subcomponents.

std::string rules_text(const std::vector<RuleInfo>& rules, bool with_arguments, bool colour);
std::string rules_markdown(const std::vector<RuleInfo>& rules);

std::string lowered_text(const Component& component, bool colour);

}  // namespace tlcv
