#include "frontend/foreign.h"

#include <algorithm>

#include "frontend/limits.h"
#include "frontend/section.h"
#include "frontend/unicode.h"
#include "frontend/wording.h"

namespace tlcv {
namespace {

/// The words that a colon follows. They are found without parsing, as the file may not be valid YAML.
struct KeyWords {
  std::set<std::string> outer;  ///< at the start of the least indented lines
  std::set<std::string> all;
};

KeyWords key_words(const std::string& text) {
  KeyWords words;
  std::size_t least_indent = std::string::npos;
  for (std::size_t colon = text.find(':'); colon != std::string::npos; colon = text.find(':', colon + 1)) {
    std::size_t end = colon;
    while (end > 0 && (text[end - 1] == '"' || text[end - 1] == '\'' || text[end - 1] == ' ')) --end;
    std::size_t start = end;
    while (start > 0 && (frontend::is_name_part(static_cast<unsigned char>(text[start - 1])) || text[start - 1] == '-'))
      --start;
    const std::string word = text.substr(start, end - start);
    words.all.insert(word);
    std::size_t margin = start;
    while (margin > 0 && text[margin - 1] == ' ') --margin;
    if ((margin > 0 && text[margin - 1] != '\n') || start - margin > least_indent) continue;
    if (start - margin < least_indent) words.outer.clear();
    least_indent = start - margin;
    words.outer.insert(word);
  }
  return words;
}

bool resembles(const std::string& word, std::string_view key) {
  return word == key || !suggestion(word, {std::string(key)}).empty();
}

bool looks_like_ours(const KeyWords& words) {
  const auto has = [&](std::string_view key) {
    return words.all.contains(std::string(key)) ||
           std::ranges::any_of(words.outer, [&](const std::string& word) { return resembles(word, key); });
  };
  const auto is_our_key = [](const std::string& word) {
    return std::ranges::any_of(frontend::kFileKeys, [&](std::string_view key) { return resembles(word, key); });
  };
  // Other tools' files hold nothing but `functions` too, and ours would then have nothing to prove.
  const auto is_telling = [](const std::string& word) { return !resembles(word, "functions"); };
  if (std::ranges::any_of(words.outer, is_telling) && std::ranges::all_of(words.outer, is_our_key)) return true;
  if (has("implements") && (has("component") || has("handlers") || has("uses"))) return true;
  return (has("component") && (has("handlers") || has("lemmas"))) || has("indications") ||
         (has("interface") && has("name") && (has("requests") || has("properties")));
}

}  // namespace

bool is_foreign_text(std::string bytes) {
  const bool too_long = bytes.size() > frontend::kMaxFileBytes;
  // Keys are ASCII, so this finds them in every encoding, and in a file that `decode` would refuse.
  std::erase_if(bytes, [](char byte) { return byte == 0 || static_cast<unsigned char>(byte) > 0x7F; });
  std::ranges::replace(bytes, '\r', '\n');
  const KeyWords words = key_words(bytes);
  return !looks_like_ours(words) && !(too_long && words.outer.empty());
}

bool is_foreign_yaml(const std::string& path) {
  try {
    return is_foreign_text(frontend::read_bytes(path));
  } catch (const frontend::InputError&) {
    return false;
  }
}

}  // namespace tlcv
