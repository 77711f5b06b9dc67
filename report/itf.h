#pragma once

#include <string>

#include "simulator/replay/view.h"

namespace tlcv {

/// An execution in the Informal Trace Format of Apalache and Quint: the initial state, then one after each event.
std::string itf_trace(const ExecutionView& view, const std::string& source);

}  // namespace tlcv
