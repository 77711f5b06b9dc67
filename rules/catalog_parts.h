#pragma once

#include "rules/catalog.h"

namespace tlcv {

// The parts of `rule_catalog()`. Each rule needs an instance in tests/rules/.
std::vector<RuleInfo> basic_rules();
std::vector<RuleInfo> derived_rules();
std::vector<RuleInfo> added_rules();
std::vector<RuleInfo> fault_rules();

}  // namespace tlcv
