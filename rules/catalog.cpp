#include "rules/catalog.h"

#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> rule_catalog() {
  std::vector<RuleInfo> rules;
  for (const std::vector<RuleInfo>& part : {basic_rules(), derived_rules(), added_rules()}) {
    rules.insert(rules.end(), part.begin(), part.end());
  }
  return rules;
}

}  // namespace tlcv
