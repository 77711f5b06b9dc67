#pragma once

#include <tsl/robin_map.h>

#include <map>
#include <string>
#include <vector>

#include "runtime/wire/codec.h"

namespace tlcv::runtime {

/// What the user says of the nodes. With neither names nor a count, they are those that the log names.
struct NodeChoice {
  std::vector<std::string> names;  ///< all of them, in the order of their ranks
  int count = 0;                   ///< how many there are, named in the log or not
  std::vector<std::string> byzantine = {};
};

/// Numbers the nodes and the values of type parameters as a log brings them up.
class LogAtoms : public Atoms {
 public:
  LogAtoms(const std::vector<std::string>& type_parameters, NodeChoice nodes);

  Value read(const Json& json, const Type& type) override;
  void write(std::string& text, const Value& value, const Type& type) const override;
  const Universe& universe() const override { return boundless_; }

  /// All that has been read, and one more value of each type parameter.
  Universe seen() const;
  bool nodes_are_listed() const { return !choice_.names.empty(); }
  std::string node_name(int node) const;

  /// Numbers the values of an atom's type in ascending order. Returns each one's new number.
  std::vector<int> sort(const Type& type);

 private:
  struct Hash {
    std::size_t operator()(const Value& value) const { return mix_hash(0, value.hash()); }
  };
  struct Table {
    std::vector<Value> values;  ///< opaque
    tsl::robin_map<Value, int, Hash, std::equal_to<>, std::allocator<std::pair<Value, int>>, /*StoreHash=*/true>
        numbers;
  };

  NodeChoice choice_;
  Universe boundless_;
  std::map<std::string, Table> tables_;  ///< by the name of the type parameter; that of `Node` is empty
};

}  // namespace tlcv::runtime
