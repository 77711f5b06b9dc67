#pragma once

#include <functional>
#include <map>

#include "tactics/mining/relations.h"

namespace tlcv {

/// One case of a relation: where to read fields, and the values that the atom binds, the node first.
struct RowSource {
  const Trace* trace;
  int state_time;
  std::vector<Value> roots;
};

/// Nothing where the value has not the expected constructor.
using Reader = std::function<std::optional<Value>(const RowSource&)>;

/// The constructor to take at each enum in a type, in order.
using Shape = std::vector<std::size_t>;
std::vector<Shape> shapes_of(const Type& type);

/// Names the parts of a relation's values and knows how to read each.
class ColumnBuilder {
 public:
  explicit ColumnBuilder(const Component& component);

  static Reader root(std::size_t index);
  /// Adds a column for each part of a value of this shape, and returns the pattern that binds them.
  std::string pattern(const Type& type, const Reader& reader, const Shape& shape = {});
  /// Adds the fields of the relation's node, and with `remote` those of the other nodes that it names.
  void add_fields(bool primed, bool remote);
  /// Adds the pairs and options of columns that the component has a use for.
  void add_derived();
  /// Empty if the case has another shape.
  std::optional<std::vector<std::optional<Value>>> read(const RowSource& source) const;

  std::vector<Column> columns;

 private:
  std::string destructure(const Type& type, const Reader& reader, const Shape& shape, std::size_t& next,
                          const Column& like);
  void add(Column column, Reader reader);
  void add_field(const std::string& text, const Type& type, const Reader& reader, bool remote, std::size_t keys);
  void add_payload(const std::string& text, const Type& type, const Reader& reader, Column like);
  std::string new_variable(const Type& type);

  const Component* component_;
  std::vector<Reader> readers_;
  std::vector<Reader> required_;
  std::map<std::string, std::size_t> used_letters_;
};

/// The entry of a map, as the simulator keeps one.
Value entry_of(const Value& map, const Value& key);

}  // namespace tlcv
