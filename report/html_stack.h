#pragma once

#include "driver/result.h"
#include "report/html_links.h"

namespace tlcv::html {

/// A box for each component with its verdicts, and an arrow down to each thing that it uses.
Markup stack_diagram(const Links& links, const RunResult& run);

}  // namespace tlcv::html
