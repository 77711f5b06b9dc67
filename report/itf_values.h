#pragma once

#include <string>
#include <vector>

#include "logic/type.h"
#include "report/itf.h"
#include "report/json_value.h"

namespace tlcv::json {

// Values and types in the Informal Trace Format, which is Apalache's ADR-015.

Json itf_value(const ShownValue& value, const Type& type, ItfStyle style);

/// The type of a `Typed` value, in the notation of Apalache's ADR-002.
std::string itf_type(const Type& type);

/// Apalache reads no variants. So a `Typed` value that takes one of several forms is a record with a key for each
/// form that has arguments: a sequence, which holds the arguments if that is the `chosen` form, and is else empty.
Json itf_alternatives(const std::vector<Constructor>& forms, const std::string& chosen,
                      const std::vector<ShownValue>& arguments);
/// The entries that those keys add to a record's type, each after a comma.
std::string itf_alternative_types(const std::vector<Constructor>& forms);

/// A name as a value of Apalache's type `Str`.
std::string itf_string(const std::string& name);

}  // namespace tlcv::json
