#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tlcv::runtime {

/// Text that is not JSON, or JSON that is not what was asked for. The message does not say where it came from.
class BadJson : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A JSON value whose whole numbers keep all their digits. What can fail here throws `BadJson`.
struct Json {
  enum class Kind { Null, False, True, Number, String, Array, Object };

  Kind kind = Kind::Null;
  std::string text;  ///< of a string; of a number, one spelling for all that are equal
  std::string key;   ///< of a member of an object
  std::vector<Json> items;

  bool is(Kind wanted) const { return kind == wanted; }
  /// The member of an object, or null.
  const Json* find(std::string_view name) const;
  const Json& at(std::string_view name) const;

  const std::string& string() const;
  std::uint64_t whole_number() const;
  const std::vector<Json>& array() const;

  /// Says that `wanted` was expected in place of this.
  [[noreturn]] void reject(std::string_view wanted) const;
};

Json parse_json(std::string_view text);

/// As a JSON string. The text is UTF-8.
std::string json_string(std::string_view text);

bool is_utf8(std::string_view text);

}  // namespace tlcv::runtime
