#pragma once

#include "driver/result.h"
#include "report/html_links.h"

namespace tlcv::html {

/// The grounds for a claim's verdict: its derivation, its counterexample or the obligations that failed.
Markup evidence(Links& links, const ComponentResult& component, const ClaimResult& claim);

}  // namespace tlcv::html
