#include "runtime/wire/constants.h"

#include <fmt/format.h>

#include <algorithm>

#include "frontend/wording.h"

namespace tlcv::runtime {
namespace {

std::string spelt_out(std::string_view text) {
  constexpr std::string_view kSigns = "{([})], ";
  constexpr std::string_view kMeanings = "[[[]]], ";
  std::string json;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(kSigns));
    if (word.empty()) {
      json += kMeanings[kSigns.find(text[0])];
    } else {
      const bool is_json =
          word == "true" || word == "false" || word.find_first_not_of("0123456789") == std::string_view::npos;
      json += is_json ? std::string(word) : json_string(word);
    }
    text.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return json;
}

Json parse_setting(const std::string& text) try { return parse_json(text); } catch (const BadJson&) {
  if (text.find('"') != std::string::npos) throw;
  return parse_json(spelt_out(text));
}

[[noreturn]] void fail_to_set(const std::string& name, const BadJson& error) {
  throw BadJson(fmt::format("--set {}: {}", name, error.what()));
}

}  // namespace

Json parse_settings(const std::map<std::string, std::string>& settings) {
  Json object{Json::Kind::Object};
  for (const auto& [name, text] : settings) {
    try {
      object.items.push_back(parse_setting(text));
    } catch (const BadJson& error) {
      fail_to_set(name, error);
    }
    object.items.back().key = name;
  }
  return object;
}

Value read_constants(const Json& settings, const Interface& interface, Atoms& atoms) {
  std::vector<std::string> names;
  for (const Constant& constant : interface.constants) names.push_back(constant.name);
  for (const Json& setting : settings.items) {
    if (std::ranges::count(names, setting.key) > 0) continue;
    throw BadJson(
        fmt::format("{} has no constant `{}`{}", interface.name, setting.key, suggestion(setting.key, names)));
  }
  return Value::build(0, names.size(), [&](std::size_t i) {
    const Type& type = interface.constants[i].type;
    const Json* setting = settings.find(names[i]);
    if (setting == nullptr)
      throw BadJson(
          fmt::format("the constant `{0}: {1}` needs a value; use --set {0}=VALUE", names[i], to_string(type)));
    try {
      // With no name, as the error gives that already.
      return read_value({setting->kind, setting->text, "", setting->items}, type, atoms);
    } catch (const BadJson& error) {
      fail_to_set(names[i], error);
    }
  });
}

}  // namespace tlcv::runtime
