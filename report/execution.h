#pragma once

#include "report/page.h"
#include "simulator/replay/view.h"

namespace tlcv {

/// An execution as a numbered list of the component's events.
void write_execution(Page& page, const ExecutionView& view);

}  // namespace tlcv
