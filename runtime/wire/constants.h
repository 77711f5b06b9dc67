#pragma once

#include <map>
#include <string>

#include "runtime/wire/codec.h"

namespace tlcv::runtime {

// These throw `BadJson`.

/// The texts of `--set`, by name, as an object. Each is JSON, or short for it: a word for a string, and `{a, b}` or
/// `(a, b)` for an array.
Json parse_settings(const std::map<std::string, std::string>& settings);

/// The tuple of the interface's constants, from an object with just their names.
Value read_constants(const Json& settings, const Interface& interface, Atoms& atoms);

}  // namespace tlcv::runtime
