#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "logic/syntax.h"

namespace tlcv {

// Making and rewriting the expressions of candidates.

ExprRef typed(Op op, const Type& type, std::vector<ExprRef> operands = {}, std::uint64_t number = 0);
ExprRef variable_expr(const std::string& name, const Type& type);
/// The operands that are not null, joined by `and`; null if there are none.
ExprRef conjoined(const std::vector<ExprRef>& operands);
ExprRef negation_of(const ExprRef& formula);

/// From the top down, puts `replacement(part)` in the place of each part for which that is not null.
ExprRef rewritten(const ExprRef& expr, const std::function<ExprRef(const ExprRef&)>& replacement);
ExprRef with_variables(const ExprRef& expr, const std::map<std::string, ExprRef>& values);
/// One occurrence of each variable that no pattern or quantifier in the expression binds.
std::vector<ExprRef> free_variables(const ExprRef& expr);

}  // namespace tlcv
