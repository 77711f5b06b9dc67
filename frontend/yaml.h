#pragma once

#include <memory>
#include <vector>

#include "frontend/problems.h"
#include "frontend/source.h"

namespace tlcv::frontend {

struct YamlNode;
using YamlRef = std::shared_ptr<const YamlNode>;

struct YamlEntry {
  YamlRef key;  ///< a scalar
  YamlRef value;
};

struct YamlNode {
  enum class Kind { Empty, Scalar, List, Map };
  Kind kind = Kind::Empty;
  Span span;
  Text text;                       ///< of a scalar
  std::vector<YamlRef> items;      ///< of a list
  std::vector<YamlEntry> entries;  ///< of a map: merged, and no key twice
  bool plain = false;              ///< a scalar without quotes, `|` or `>`
  bool flow = false;               ///< a list or map in brackets
  std::size_t expanded_bytes = 1;  ///< about its length with every alias written out
};

/// The one document of a file, as its author meant it. Throws where the rest cannot be read.
YamlRef read_yaml(const Source& file, Problems& problems);

}  // namespace tlcv::frontend
