#pragma once

#include <string>
#include <utility>
#include <vector>

#include "runtime/wire/codec.h"
#include "runtime/wire/opaque.h"

namespace tlcv::runtime {

/// Atoms as every node of a cluster holds them alike: a node by its rank, and any other as the JSON that it is.
class ClusterAtoms : public Atoms {
 public:
  ClusterAtoms(std::vector<std::string> nodes, const std::vector<std::string>& type_parameters)
      : nodes_(std::move(nodes)), universe_(boundless_universe(static_cast<int>(nodes_.size()), type_parameters)) {}

  Value read(const Json& json, const Type& type) override {
    return type.is(TypeKind::Node) ? Value(node_among(nodes_, json)) : opaque_value(json);
  }

  void write(std::string& text, const Value& value, const Type& type) const override {
    if (!type.is(TypeKind::Node)) return write_opaque(text, value);
    text += json_string(nodes_[value.number()]);
  }

  const Universe& universe() const override { return universe_; }

 private:
  std::vector<std::string> nodes_;
  Universe universe_;
};

}  // namespace tlcv::runtime
