#pragma once

#include <string>
#include <vector>

namespace tlcv {

struct RuleInfo {
  std::string name;
  std::string standing;   ///< `primitive`, `derived` or `corrected`
  std::string statement;  ///< in the input language, with letters for assertions
  std::string argument;   ///< why it is sound, or how it differs from the paper
};

/// Every rule of the paper's appendix and every rule that tlcv adds.
std::vector<RuleInfo> rule_catalog();

}  // namespace tlcv
