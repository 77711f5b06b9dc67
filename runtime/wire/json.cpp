#include "runtime/wire/json.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "frontend/wording.h"

namespace tlcv::runtime {
namespace {

/// Whatever reads the value may recurse.
constexpr std::size_t kDeepestJson = 1000;
constexpr std::size_t kLongestQuotation = 60;
constexpr std::size_t kUsualMembers = 4;

/// The library refuses a number beyond its type of fractions, and this one reaches as far as a Nat does.
using WideJson =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, std::int64_t, std::uint64_t, long double>;

/// The handler of nlohmann's events.
class JsonBuilder {
 public:
  bool null() { return add(Json::Kind::Null); }
  bool boolean(bool value) { return add(value ? Json::Kind::True : Json::Kind::False); }
  bool number_integer(std::int64_t value) { return add(Json::Kind::Number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Json::Kind::Number, std::to_string(value)); }
  bool number_float(long double wide, const std::string& text) {
    if (text.find_first_of(".eE") == std::string::npos) return add(Json::Kind::Number, text);
    double value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc() && std::abs(wide) > 1)
      throw BadJson(fmt::format("{} is too large, unless it is written out", cut_short(text, kLongestQuotation)));
    if (value == 0) return number_unsigned(0);
    return add(Json::Kind::Number,
               value == std::floor(value) ? fmt::format("{:.0f}", value) : fmt::format("{}", value));
  }
  bool string(const std::string& text) { return add(Json::Kind::String, text); }
  static bool binary(const WideJson::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Json::Kind::Object); }
  bool start_array(std::size_t /*size*/) { return open(Json::Kind::Array); }
  bool key(const std::string& name) {
    key_ = name;
    return true;
  }
  bool end_object() { return end_array(); }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  /// The library's message starts with its own name for the error and place, and may end with much of the text.
  static bool parse_error(std::size_t byte, const std::string& /*token*/, const std::exception& error) {
    std::string_view reason = error.what();
    reason = reason.substr(0, std::min(reason.find("; last read"), reason.find(" parsing '")));
    const std::size_t dash = reason.find(" - ");
    reason.remove_prefix(dash != std::string_view::npos ? dash + 3 : reason.find("] ") + 2);
    throw BadJson(fmt::format("this is not JSON, at byte {}: {}", byte, reason));
  }

  Json root;

 private:
  bool add(Json::Kind kind, std::string text = {}) {
    last_ = open_.empty() ? &root : &open_.back()->items.emplace_back();
    last_->kind = kind;
    last_->text = std::move(text);
    last_->key.swap(key_);
    return true;
  }

  bool open(Json::Kind kind) {
    if (open_.size() == kDeepestJson) throw BadJson(fmt::format("the JSON is nested deeper than {}", kDeepestJson));
    add(kind);
    if (open_.size() < 2) last_->items.reserve(kUsualMembers);
    open_.push_back(last_);
    return true;
  }

  std::vector<Json*> open_;
  Json* last_ = nullptr;
  std::string key_;
};

std::string description(const Json& json) {
  switch (json.kind) {
    case Json::Kind::Null: return "null";
    case Json::Kind::False: return "false";
    case Json::Kind::True: return "true";
    case Json::Kind::Number: return cut_short(json.text, kLongestQuotation);
    case Json::Kind::String: return json_string(cut_short(json.text, kLongestQuotation));
    case Json::Kind::Array: return fmt::format("an array of {}", json.items.size());
    case Json::Kind::Object: break;
  }
  return "an object with " + counted(json.items.size(), "key");
}

}  // namespace

const Json* Json::find(std::string_view name) const {
  if (!is(Kind::Object)) reject("an object");
  const Json* found = nullptr;
  for (const Json& member : items) {
    if (member.key != name) continue;
    if (found != nullptr) throw BadJson(fmt::format("the key `{}` is given twice", name));
    found = &member;
  }
  return found;
}

const Json& Json::at(std::string_view name) const {
  const Json* member = find(name);
  if (member == nullptr) throw BadJson(fmt::format("the key `{}` is missing", name));
  return *member;
}

const std::string& Json::string() const {
  if (!is(Kind::String)) reject("a string");
  return text;
}

std::uint64_t Json::whole_number() const {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (!is(Kind::Number) || error != std::errc() || end != text.data() + text.size()) reject("a whole number from 0");
  return number;
}

const std::vector<Json>& Json::array() const {
  if (!is(Kind::Array)) reject("an array");
  return items;
}

void Json::reject(std::string_view wanted) const {
  const std::string place = key.empty() ? "" : fmt::format(" for `{}`", cut_short(key, kLongestQuotation));
  throw BadJson(fmt::format("expected {}{}, not {}", wanted, place, description(*this)));
}

Json parse_json(std::string_view text) {
  // The library would take it for the end of the text.
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw BadJson(fmt::format("this is not JSON, at byte {}: a zero byte", zero + 1));
  }
  JsonBuilder builder;
  WideJson::sax_parse(text.begin(), text.end(), &builder);
  return std::move(builder.root);
}

std::string json_string(std::string_view text) {
  const auto is_plain = [](unsigned char letter) { return letter >= ' ' && letter != '"' && letter != '\\'; };
  std::string quoted = "\"";
  quoted.reserve(text.size() + 2);
  while (true) {
    const std::size_t plain = std::find_if_not(text.begin(), text.end(), is_plain) - text.begin();
    quoted += text.substr(0, plain);
    if (plain == text.size()) break;
    const char letter = text[plain];
    if (letter == '"' || letter == '\\' || letter == '\n') {
      quoted += {'\\', letter == '\n' ? 'n' : letter};
    } else {
      quoted += fmt::format("\\u{:04x}", static_cast<int>(letter));
    }
    text.remove_prefix(plain + 1);
  }
  quoted += '"';
  return quoted;
}

bool is_utf8(std::string_view text) try {
  parse_json(json_string(text));
  return true;
} catch (const BadJson&) {
  return false;
}

}  // namespace tlcv::runtime
