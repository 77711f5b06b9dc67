#include "rules/catalog.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "obligations/handler_rules.h"
#include "rules/catalog_parts.h"

namespace tlcv {

std::vector<RuleInfo> rule_catalog() {
  std::vector<RuleInfo> rules;
  for (const std::vector<RuleInfo>& part : {basic_rules(), derived_rules(), added_rules(), fault_rules()}) {
    rules.insert(rules.end(), part.begin(), part.end());
  }
  // The first nine promise later rounds or idle positions, and the others rest on those.
  constexpr std::array<std::string_view, 14> kNeedCascadesToEnd{
      "Idle", "APer",  "RSeq",   "Round",  "StableRound", "Recover", "Up",
      "GST",  "FLoss", "APerSe", "APerSA", "ExeFEOI",     "ExeFEOR", "Lowering"};
  for (RuleInfo& rule : rules) {
    rule.holds_in_endless_cascade = std::ranges::count(kNeedCascadesToEnd, rule.name) == 0;
    rule.may_follow_by = may_follow_by(rule.name);
    rule.validity = validity_of(rule.name);
  }
  return rules;
}

}  // namespace tlcv
