#pragma once

#include "driver/result.h"
#include "report/html_links.h"

namespace tlcv::html {

/// All about one component: its diagnostics, each claim with its proof or failure, and its file.
Markup component_section(Links& links, const ComponentResult& result);

}  // namespace tlcv::html
