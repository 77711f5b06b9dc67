#pragma once

#include <string>
#include <vector>

#include "rules/models.h"

namespace tlcv {

struct RuleInfo {
  std::string name;
  std::string standing;   ///< `primitive`, `derived` or `corrected`
  std::string statement;  ///< in the input language, with letters for assertions
  std::string argument;   ///< why it is sound, or how it differs from the paper
  /// It is true also of a trace that stays in one cascade for ever, so a proof that cascades end may cite it.
  bool holds_in_endless_cascade = true;
  bool may_follow_by = false;  ///< a lemma can ask for it
  Validity validity = {};
};

/// Every rule of the paper's appendix and every rule that tlcv adds.
std::vector<RuleInfo> rule_catalog();

}  // namespace tlcv
