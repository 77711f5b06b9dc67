#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace tlcv::json {

using Json = nlohmann::ordered_json;

/// A path need not be UTF-8.
inline std::string document(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace tlcv::json
