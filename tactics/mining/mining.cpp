#include <algorithm>

#include "logic/syntax.h"
#include "tactics/analysis/kinds.h"
#include "tactics/mining/conjectures.h"
#include "tactics/mining/sampling.h"
#include "tactics/mining/templates.h"

namespace tlcv {

Evidence::Evidence(const std::shared_ptr<const Component>& described, bool fair, unsigned seed)
    : component(with_kinds_of_numbers(*described)),
      traces(gather_traces(described, component, fair, seed)),
      relations(tabulate(component, traces, Detail::Fields)),
      ordered_{Type::nat()} {
  const std::function<void(const Type&)> add = [&](const Type& type) {
    if (type.is_collection() || is_ordered(type)) return;
    ordered_.push_back(type);
    if (type.is(TypeKind::Option) || type.is(TypeKind::Tuple)) add(type.argument(0));
    if (type.is_record()) add(type.parts()[0]);
  };
  contains(component, [&](const Expr& expr) {
    if (is_ordering(expr.op) || expr.op == Op::Max || expr.op == Op::Min) add(expr.args[0]->type);
    return false;
  });
}

bool Evidence::is_ordered(const Type& type) const { return std::ranges::count(ordered_, without_kinds(type)) > 0; }

std::string conjunction(const std::vector<std::string>& parts) {
  std::string text;
  for (auto part = parts.begin(); part != parts.end(); ++part) {
    if (!part->empty() && std::find(parts.begin(), part, *part) == part) text += (text.empty() ? "" : " and ") + *part;
  }
  return text;
}

std::vector<std::string> mine_conjectures(const Evidence& evidence, bool liveness) {
  std::vector<std::string> result;
  for (const auto shape : liveness ? std::vector{limits, effects} : std::vector{comparisons, causes, agreements}) {
    std::ranges::copy(shape(evidence), std::back_inserter(result));
  }
  return result;
}

}  // namespace tlcv
