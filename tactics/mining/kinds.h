#pragma once

#include "logic/component.h"

namespace tlcv {

/// The component with a name on each number in its fields and events. Two numbers share a name only if handlers can
/// copy, add or compare one to the other, so no guess relates a slot to a ballot. Expressions keep their plain types.
Component with_kinds_of_numbers(const Component& component);

/// The type with plain numbers.
Type without_kinds(const Type& type);

}  // namespace tlcv
