#pragma once

#include <string>
#include <vector>

#include "report/page.h"
#include "tactics/outcome.h"

namespace tlcv {

/// `p = n1, m = m2`, without those that `unchanged` has too.
std::string equations(const std::vector<NamedValue>& values, const std::vector<NamedValue>& unchanged = {});

/// What had to be shown, and the solver's model against it.
void write_obligation(Page& page, const ObligationReport& obligation);

/// A table of the obligations, and then each one that does not hold.
void write_all_obligations(Page& page, const std::vector<ObligationReport>& obligations);

}  // namespace tlcv
