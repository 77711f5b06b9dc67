#include "rules/catalog.h"
namespace tlcv {
std::vector<RuleInfo> rule_catalog() { return {}; }
}  // namespace tlcv
