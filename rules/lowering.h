#pragma once

#include "logic/component.h"

namespace tlcv {

/// A property of the subcomponent `port`, as its parent may use it: `restrict(under i, push(i, A))`.
///
/// Pushing renames its events. Restricting makes every temporal operator, diamonds included, range over the
/// subcomponent's own positions. A guard is left out where an event atom implies it. For a family, those are the
/// positions of the member that the property's first variable names.
ExprRef lower(const Component& component, int port, const ExprRef& property);

}  // namespace tlcv
