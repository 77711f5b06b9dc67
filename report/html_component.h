#pragma once

#include "driver/result.h"
#include "report/html_markup.h"

namespace tlcv::html {

/// All about one component: its diagnostics, each claim with its proof or failure, and its file.
/// `index` is its place in the run.
Markup component_section(const ComponentResult& result, std::size_t index);

}  // namespace tlcv::html
