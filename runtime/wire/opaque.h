#pragma once

#include <string>

#include "runtime/wire/json.h"
#include "simulator/values/value.h"

namespace tlcv::runtime {

/// Any JSON as a value of a type parameter, which handlers can only compare. The order is null, false, true, numbers,
/// strings by their bytes, arrays, objects; the order of an object's keys does not count. Throws `BadJson`.
Value opaque_value(const Json& json);

/// Appends its JSON.
void write_opaque(std::string& text, const Value& value);

/// The same for all that are equal. Throws `BadJson`.
std::string canonical_text(const Json& json);

}  // namespace tlcv::runtime
