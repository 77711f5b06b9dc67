#pragma once

#include "report/html_links.h"

namespace tlcv::html {

/// Each obligation of a rule, with the solver's model against those that fail.
Markup obligations(Links& links, const ComponentResult& component, const ClaimResult& claim);

/// Why a claim is unproved, and what to try, in the order of the terminal's report.
Markup diagnosis(Links& links, const ComponentResult& component, const ClaimResult& claim);

}  // namespace tlcv::html
