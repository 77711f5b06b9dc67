#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "logic/type.h"
#include "simulator/values/universe.h"
#include "simulator/values/value.h"

namespace tlcv {

/// `n1` for node 0.
std::string node_name(int node);

/// In the user's names: `n1`, `m2` (the second value of `M`), `(1, m1)`, `{n1, n3}`, `[2, 0]`, `some(4)`, `Nack(2)`.
/// A map is `const(0)`, or `{n1: 2, _: 0}` where `_` stands for all other keys.
std::string to_string(const Value& value, const Type& type);

/// Reads what `to_string` writes. Empty unless the text is a value of that type in that universe.
std::optional<Value> parse_value(std::string_view text, const Type& type, const Universe& universe);

}  // namespace tlcv
