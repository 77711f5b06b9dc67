#include "runtime/wire/opaque.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <limits>
#include <vector>

#include "frontend/wording.h"
#include "simulator/values/collections.h"

// A value's number is the `Json::Kind`. Its parts are:
//
//     a string   words, each of up to seven bytes and then their count
//     a number   the nearest double, then the length and the words of its digits, all flipped if it is negative
//     an array   the items
//     an object  (key, value), ascending

namespace tlcv::runtime {
namespace {

/// Low enough that any message which holds such a value can be read back.
constexpr int kDeepestOpaque = 256;
constexpr std::size_t kBytesOfWord = 7;
constexpr std::uint64_t kSignBit = std::uint64_t{1} << 63U;

std::size_t count_words(std::string_view text) { return (text.size() + kBytesOfWord - 1) / kBytesOfWord; }

std::uint64_t word_of(std::string_view text, std::size_t index) {
  text = text.substr(index * kBytesOfWord, kBytesOfWord);
  std::uint64_t word = text.size();
  for (std::size_t i = 0; i < text.size(); ++i)
    word |= std::uint64_t{static_cast<unsigned char>(text[i])} << (56 - 8 * i);
  return word;
}

std::string text_of(const Value& words, std::size_t first = 0, std::uint64_t flip = 0) {
  std::string text(kBytesOfWord * (words.size() - first), '\0');
  char* end = text.data();
  for (std::size_t index = first; index < words.size(); ++index) {
    const std::uint64_t word = words[index].number() ^ flip;
    for (std::size_t i = 0; i < (word & 0xffU); ++i) *end++ = static_cast<char>(word >> (56 - 8 * i));
  }
  text.resize(end - text.data());
  return text;
}

Value string_value(std::string_view text) {
  return Value::build(static_cast<std::uint64_t>(Json::Kind::String), count_words(text),
                      [&](std::size_t i) { return Value(word_of(text, i)); });
}

Value number_value(std::string_view text) {
  double nearest = std::numeric_limits<double>::infinity();
  std::from_chars(text.data(), text.data() + text.size(), nearest);
  const std::uint64_t flip = text.starts_with('-') ? ~std::uint64_t{0} : 0;
  return Value::build(static_cast<std::uint64_t>(Json::Kind::Number), count_words(text) + 2, [&](std::size_t i) {
    if (i == 0) return Value((std::bit_cast<std::uint64_t>(nearest) | kSignBit) ^ flip);
    return Value((i == 1 ? text.size() : word_of(text, i - 2)) ^ flip);
  });
}

Value opaque_at(const Json& json, int depth) {
  if (depth > kDeepestOpaque) throw BadJson(fmt::format("a value is nested deeper than {}", kDeepestOpaque));
  if (json.is(Json::Kind::Number)) return number_value(json.text);
  if (json.is(Json::Kind::String)) return string_value(json.text);
  const auto kind = static_cast<std::uint64_t>(json.kind);
  if (!json.is(Json::Kind::Object)) {
    return Value::build(kind, json.items.size(), [&](std::size_t i) { return opaque_at(json.items[i], depth + 1); });
  }
  std::vector<Value> members;
  for (const Json& member : json.items)
    members.push_back(sim::pair_of(string_value(member.key), opaque_at(member, depth + 1)));
  std::sort(members.begin(), members.end());
  const auto twice = std::ranges::adjacent_find(members, [](const Value& a, const Value& b) { return a[0] == b[0]; });
  if (twice != members.end()) {
    throw BadJson(fmt::format("the key `{}` is given twice", cut_short(text_of((*twice)[0]), 60)));
  }
  return {kind, members};
}

}  // namespace

Value opaque_value(const Json& json) { return opaque_at(json, 0); }

void write_opaque(std::string& text, const Value& value) {
  const auto kind = static_cast<Json::Kind>(value.number());
  switch (kind) {
    case Json::Kind::Null: text += "null"; return;
    case Json::Kind::False: text += "false"; return;
    case Json::Kind::True: text += "true"; return;
    case Json::Kind::String: text += json_string(text_of(value)); return;
    case Json::Kind::Number: text += text_of(value, 2, value[0].number() < kSignBit ? ~std::uint64_t{0} : 0); return;
    default: break;
  }
  const bool object = kind == Json::Kind::Object;
  text += object ? '{' : '[';
  for (std::size_t i = 0; i < value.size(); ++i) {
    if (i > 0) text += ", ";
    if (object) text += json_string(text_of(value[i][0])) + ": ";
    write_opaque(text, object ? value[i][1] : value[i]);
  }
  text += object ? '}' : ']';
}

std::string canonical_text(const Json& json) {
  std::string text;
  write_opaque(text, opaque_value(json));
  return text;
}

}  // namespace tlcv::runtime
