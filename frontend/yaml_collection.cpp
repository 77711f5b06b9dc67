#include "frontend/yaml_collection.h"

#include <map>

#include "frontend/unicode.h"

namespace tlcv::frontend {
namespace {

/// Counts open parentheses, and open `<` of type arguments.
class BracketCounter {
 public:
  void read(std::string_view text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      const char32_t next = code_point_at(text, at + 1).value;
      if (text[at] == '(') ++round_;
      if (text[at] == ')') --round_;
      if (text[at] == '<' && at > 0 && text[at - 1] != ' ' && (is_upper(next) || next == '(')) ++angle_;
      if (text[at] == '>' && angle_ > 0) --angle_;
    }
  }
  bool open() const { return round_ > 0 || angle_ > 0; }

 private:
  int round_ = 0;
  int angle_ = 0;
};

void append_piece(YamlNode& node, const YamlNode& piece) {
  Text& text = node.text;
  text.value += "," + piece.text.value;
  text.positions.insert(text.positions.end(), piece.text.positions.begin(), piece.text.positions.end());
  node.span = text.span();
  node.expanded_bytes += piece.expanded_bytes;
}

/// In a map, YAML has made each later piece a key with no value.
std::vector<YamlRef> rejoin(const std::vector<YamlRef>& children, bool is_map) {
  const auto absent = [&](std::size_t index) {
    return is_map && index < children.size() && index % 2 == 1 && children[index]->kind == YamlNode::Kind::Empty;
  };
  std::vector<YamlRef> joined;
  for (std::size_t index = 0; index < children.size(); ++index) {
    BracketCounter brackets;
    if (children[index]->plain) brackets.read(children[index]->text.value);
    if (!brackets.open()) {
      joined.push_back(children[index]);
      continue;
    }
    YamlNode whole = *children[index];
    const bool is_value = is_map && index % 2 == 1;
    while (brackets.open()) {
      const bool at_key = is_map && index % 2 == 0;
      const std::size_t next = index + (at_key ? 2 : 1);
      if (next >= children.size() || !children[next]->plain || (at_key && !absent(index + 1)) ||
          (is_value && !absent(next + 1)))
        break;
      append_piece(whole, *children[next]);
      brackets.read(children[next]->text.value);
      index = next;
    }
    if (is_value && index % 2 == 0) ++index;
    joined.push_back(std::make_shared<const YamlNode>(std::move(whole)));
  }
  return joined;
}

bool is_merge_key(const YamlNode& key) { return key.plain && key.text.value == "<<"; }

/// A map's own keys win over merged ones, and an earlier merged map over a later one.
void merge_into(YamlNode& node, const YamlRef& value, std::map<std::string, int>& lines) {
  for (const YamlRef& source : value->kind == YamlNode::Kind::List ? value->items : std::vector{value}) {
    if (source->kind != YamlNode::Kind::Map)
      fail(source->span, "`<<` merges a map or a list of maps, as in `<<: *name`");
    for (const YamlEntry& entry : source->entries) {
      if (lines.emplace(entry.key->text.value, entry.key->span.line).second) node.entries.push_back(entry);
    }
  }
}

void fill_map(YamlNode& node, const std::vector<YamlRef>& children, Problems& problems) {
  std::map<std::string, int> lines;
  std::vector<YamlEntry> written;
  for (std::size_t index = 0; index + 1 < children.size(); index += 2) {
    const YamlNode& key = *children[index];
    if (key.kind != YamlNode::Kind::Scalar) {
      fail(key.span,
           "expected a key here; if this is a formula, write `|` after its key, and the text on the lines below it");
    }
    const auto [first, fresh] = lines.emplace(key.text.value, key.span.line);
    if (fresh) {
      written.push_back({children[index], children[index + 1]});
    } else {
      problems.error(key.span, "the key " + ticked(key.text.value) + " is repeated from line " +
                                   std::to_string(first->second) + "; rename or remove one of the two");
    }
  }
  for (const YamlEntry& entry : written) {
    if (is_merge_key(*entry.key)) {
      merge_into(node, entry.value, lines);
    } else {
      node.entries.push_back(entry);
    }
  }
}

}  // namespace

void fill_collection(YamlNode& node, const std::vector<YamlRef>& children, Problems& problems) {
  for (const YamlRef& child : children) node.expanded_bytes += child->expanded_bytes;
  const bool is_map = node.kind == YamlNode::Kind::Map;
  std::vector<YamlRef> whole = node.flow ? rejoin(children, is_map) : children;
  if (is_map) {
    fill_map(node, whole, problems);
  } else {
    node.items = std::move(whole);
  }
}

}  // namespace tlcv::frontend
