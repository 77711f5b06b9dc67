#pragma once

#include <string>

#include "logic/component.h"
#include "simulator/replay/view.h"

namespace tlcv {

enum class ItfStyle {
  Plain,  ///< values as Quint writes them
  Typed,  ///< each variable has one type, which Apalache's reader of traces knows
};

/// An execution in the Informal Trace Format of Apalache and Quint: the initial state, then one after each event.
std::string itf_trace(const Component& component, const ExecutionView& view, ItfStyle style);

}  // namespace tlcv
