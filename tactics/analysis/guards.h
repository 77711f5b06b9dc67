#pragma once

#include <vector>

#include "logic/component.h"

namespace tlcv {

/// The conditions under which a handler stores something and emits nothing, where they weigh a set, as a quorum does.
/// A decision is then known by that handler run as it would be by its output. Each is written over the variables of the
/// handler's patterns and the fields as the handler finds them.
std::vector<ExprRef> storing_guards(const Handler& handler);

}  // namespace tlcv
