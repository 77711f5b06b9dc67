#pragma once

#include "report/page.h"
#include "simulator/replay/view.h"

namespace tlcv {

/// How far a cascade had got when it was cut off.
std::string cut_sentence(const ExecutionView& view, const ShownCut& cut);

/// An execution as a numbered list of the component's events.
void write_execution(Page& page, const ExecutionView& view);

}  // namespace tlcv
