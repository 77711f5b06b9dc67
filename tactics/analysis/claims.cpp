#include "tactics/analysis/claims.h"

#include <algorithm>

#include "logic/syntax.h"
#include "obligations/handler_rules.h"

namespace tlcv {

bool may_chain(const Claim& claim) { return !claim.by || names_temporal_rule(*claim.by); }

bool may_cite(const Claim& claim, const std::string& name) {
  return !claim.using_only || std::ranges::find(*claim.using_only, name) != claim.using_only->end();
}

}  // namespace tlcv
