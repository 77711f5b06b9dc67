#include "frontend/yaml.h"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/mark.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>

#include "frontend/limits.h"
#include "frontend/yaml_collection.h"
#include "frontend/yaml_error.h"
#include "frontend/yaml_scalar.h"

namespace tlcv::frontend {
namespace {

using Kind = YamlNode::Kind;

/// Builds the tree from yaml-cpp's events. Its own tree would hide tags, repeated keys and further documents.
class TreeBuilder final : public YAML::EventHandler {
 public:
  TreeBuilder(const Text& file, Problems& problems) : file_(file), problems_(problems) {}

  YamlRef root() const { return root_ ? root_ : std::make_shared<const YamlNode>(YamlNode{.span = span_at(0)}); }
  std::size_t offset_of(const YAML::Mark& mark) const {
    return std::min<std::size_t>(std::max(mark.pos, 0), file_.value.size());
  }
  const std::optional<Span>& open_bracket() const { return open_bracket_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // On a token that starts no node, yaml-cpp finds empty documents for ever.
    const std::size_t offset = offset_of(mark);
    if (document_ == offset)
      fail(span_at(offset), "YAML allows no " + ticked(file_.value.substr(offset, 1)) + " here; remove it");
    document_ = offset;
    anchors_.clear();
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    // `Null` is a fine name for a constructor. An absent value has the mark of what follows it, which may be a key.
    const std::size_t offset = skip_node_properties(file_, offset_of(mark), false);
    const bool is_value =
        !open_.empty() && open_.back().node.kind == Kind::Map && open_.back().children.size() % 2 == 1;
    if (is_value && !open_.back().node.flow) check_colon_after(file_, open_.back().children.back()->span);
    const std::string word = file_.value.substr(offset, 4);
    if (!is_value && !open_.empty() && (word == "Null" || word == "NULL" || word == "null"))
      return OnScalar(mark, "?", anchor, word);
    add(YamlNode{.span = is_value ? open_.back().children.back()->span : span_at(offset)}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    const Span span = span_at(offset_of(mark));
    if (found == anchors_.end()) fail(span, "this alias stands inside the node that it names, which would never end");
    count_bytes(found->second->expanded_bytes, span);
    attach(found->second);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    const std::size_t offset = skip_node_properties(file_, offset_of(mark), tag != "?");
    YamlNode node{
        .kind = Kind::Scalar, .text = locate_scalar(file_, offset, value), .expanded_bytes = value.size() + 1};
    node.plain = std::string_view("\"'|>").find(file_.value[offset]) == std::string_view::npos;
    node.span = node.text.span();
    add(std::move(node), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Kind::List, mark, tag, anchor, style);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Kind::Map, mark, tag, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Collection {
    YamlNode node;
    YAML::anchor_t anchor = 0;
    std::vector<YamlRef> children;
  };

  Span span_at(std::size_t offset) const { return file_.span(offset, offset); }

  void open(Kind kind, const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
            YAML::EmitterStyle::value style) {
    const Span span = span_at(skip_node_properties(file_, offset_of(mark), tag != "?"));
    if (open_.size() >= kMaxYamlDepth) fail_yaml_depth(span);
    open_.push_back({YamlNode{.kind = kind, .span = span, .flow = style == YAML::EmitterStyle::Flow}, anchor});
    if (open_.back().node.flow && !open_bracket_) open_bracket_ = span;
  }

  void close() {
    Collection collection = std::move(open_.back());
    open_.pop_back();
    if (open_.empty() || !open_.back().node.flow) open_bracket_.reset();
    count_bytes(1, collection.node.span);
    fill_collection(collection.node, collection.children, problems_);
    attach(remember(std::move(collection.node), collection.anchor));
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    count_bytes(node.expanded_bytes, node.span);
    attach(remember(std::move(node), anchor));
  }

  YamlRef remember(YamlNode node, YAML::anchor_t anchor) {
    auto shared = std::make_shared<const YamlNode>(std::move(node));
    if (anchor != YAML::NullAnchor) anchors_[anchor] = shared;
    return shared;
  }

  void attach(const YamlRef& node) {
    if (!open_.empty()) return open_.back().children.push_back(node);
    if (node->kind == Kind::Empty) return;
    if (root_)
      fail(node->span,
           "a second YAML document starts here; remove the `---` or `...` above it, or indent it like the first line");
    root_ = node;
  }

  void count_bytes(std::size_t bytes, const Span& span) {
    expanded_bytes_ += bytes;
    if (expanded_bytes_ > kMaxExpandedBytes) {
      fail(span, "with its aliases written out, this file is larger than the limit of " +
                     std::to_string(kMaxExpandedBytes >> 20U) + " MiB");
    }
  }

  const Text& file_;
  Problems& problems_;
  std::vector<Collection> open_;
  std::map<YAML::anchor_t, YamlRef> anchors_;
  std::optional<std::size_t> document_;  ///< the offset of the current one
  std::optional<Span> open_bracket_;     ///< the outermost
  std::size_t expanded_bytes_ = 0;
  YamlRef root_;
};

}  // namespace

YamlRef read_yaml(const Source& file, Problems& problems) {
  const Text text = whole_text(file);
  check_directives(text);
  TreeBuilder builder(text, problems);
  try {
    std::istringstream stream(text.value);
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    fail_yaml_syntax(text, builder.offset_of(error.mark), error.msg, builder.open_bracket());
  }
  return builder.root();
}

}  // namespace tlcv::frontend
