#include "tactics/mining/columns.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace tlcv {
namespace {

constexpr std::size_t kMaxShapes = 8;
constexpr std::size_t kMaxColumns = 90;

Reader part(const Reader& whole, std::size_t index, std::optional<std::size_t> constructor = {}) {
  return [=](const RowSource& source) -> std::optional<Value> {
    const std::optional<Value> value = whole(source);
    if (!value || (constructor && value->number() != *constructor)) return std::nullopt;
    return index < value->size() ? (*value)[index] : Value();
  };
}

std::vector<Shape> shapes_of_row(const std::vector<Type>& types, const Shape& prefix) {
  std::vector<Shape> result{prefix};
  for (const Type& type : types) {
    std::vector<Shape> longer;
    for (const Shape& start : result) {
      for (const Shape& rest : shapes_of(type)) {
        if (longer.size() == kMaxShapes) break;
        longer.push_back(start);
        longer.back().insert(longer.back().end(), rest.begin(), rest.end());
      }
    }
    result = std::move(longer);
  }
  return result;
}

bool has_part(const Type& whole, const Type& type) {
  const auto any_has = [&](const std::vector<Type>& parts) {
    return std::ranges::any_of(parts, [&](const Type& part) { return has_part(part, type); });
  };
  return whole == type || any_has(whole.arguments()) ||
         std::ranges::any_of(whole.constructors(), any_has, &Constructor::arguments);
}

bool is_stored_or_sent(const Component& component, const Type& type) {
  std::vector<Type> types;
  for (const Field& field : component.fields) types.push_back(field.type);
  for (const Use& use : component.uses) {
    for (const EventSignature& event : use.interface.events)
      std::ranges::copy(event.parameters, std::back_inserter(types));
  }
  return has_part(Type::tuple(types), type);
}

}  // namespace

std::vector<Shape> shapes_of(const Type& type) {
  if (type.is(TypeKind::Tuple) || type.is_record()) return shapes_of_row(type.parts(), {});
  if (!type.is(TypeKind::Enum)) return {{}};
  std::vector<Shape> result;
  for (std::size_t i = 0; i < type.constructors().size(); ++i) {
    std::ranges::copy(shapes_of_row(type.constructors()[i].arguments, {i}), std::back_inserter(result));
  }
  return result;
}

Value entry_of(const Value& map, const Value& key) {
  for (std::size_t i = 1; i < map.size(); ++i) {
    if (map[i][0] == key) return map[i][1];
  }
  return map[0];
}

ColumnBuilder::ColumnBuilder(const Component& component) : component_(&component) { pattern(Type::node(), root(0)); }

Reader ColumnBuilder::root(std::size_t index) {
  return [index](const RowSource& source) { return std::optional(source.roots[index]); };
}

std::string ColumnBuilder::new_variable(const Type& type) {
  const std::string letters = type.is(TypeKind::Node) ? "pqrs" : (type.is(TypeKind::Nat) ? "nkji" : "xyzwvuabcd");
  const std::size_t count = used_letters_[letters]++;
  return std::string(count / letters.size() + 1, letters[count % letters.size()]) + "$";
}

void ColumnBuilder::add(Column column, Reader reader) {
  if (columns.size() >= kMaxColumns && (column.is_state || column.is_derived)) return;
  columns.push_back(std::move(column));
  readers_.push_back(std::move(reader));
}

std::string ColumnBuilder::pattern(const Type& type, const Reader& reader, const Shape& shape) {
  std::size_t next = 0;
  return destructure(type, reader, shape, next, {});
}

std::string ColumnBuilder::destructure(const Type& type, const Reader& reader, const Shape& shape, std::size_t& next,
                                       const Column& like) {
  Column column = like;
  column.type = type;
  const bool is_tuple = type.is(TypeKind::Tuple) || type.is_record();
  if (!is_tuple && !(type.is(TypeKind::Enum) && next < shape.size())) {
    column.text = new_variable(type);
    column.is_variable = true;
    add(column, reader);
    if (type.is(TypeKind::Option) && !like.is_state) add_payload(column.text, type, reader, like);
    return column.text;
  }
  const std::optional<std::size_t> constructor = is_tuple ? std::nullopt : std::optional(shape[next++]);
  if (constructor) required_.push_back(part(reader, 0, constructor));
  const std::vector<Type>& types = is_tuple ? type.parts() : type.constructors()[*constructor].arguments;
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < types.size(); ++i)
    parts.push_back(destructure(types[i], part(reader, i, constructor), shape, next, like));
  column.text = (type.is(TypeKind::Tuple) ? "" : type.constructors()[constructor.value_or(0)].name) +
                (parts.empty() ? "" : fmt::format("({})", fmt::join(parts, ", ")));
  column.is_derived = true;
  if (is_tuple && parts.size() > 1) add(column, reader);
  return column.text;
}

/// Columns for what is inside an option, which exist only where it is not `none`.
void ColumnBuilder::add_payload(const std::string& text, const Type& type, const Reader& reader, Column like) {
  const std::size_t first = columns.size();
  std::size_t next = 0;
  like.direct.clear();
  like.guard.clear();
  const std::string guard =
      text + " == some(" + destructure(type.argument(0), part(reader, 0, 1), {}, next, like) + ")";
  for (std::size_t i = first; i < columns.size(); ++i) {
    columns[i].guard = columns[i].guard.empty() ? guard : guard + " and " + columns[i].guard;
  }
}

void ColumnBuilder::add_field(const std::string& text, const Type& type, const Reader& reader, bool remote,
                              std::size_t keys) {
  if (type.is(TypeKind::Map)) {
    for (std::size_t i = 0; i < keys; ++i) {
      if (columns[i].type != type.argument(0) || !columns[i].guard.empty()) continue;
      const Reader entry = [reader, key = readers_[i]](const RowSource& source) -> std::optional<Value> {
        const std::optional<Value> map = reader(source);
        const std::optional<Value> at = key(source);
        return map && at ? std::optional(entry_of(*map, *at)) : std::nullopt;
      };
      add_field(text + "[" + columns[i].text + "]", type.argument(1), entry, remote, keys);
    }
    return;
  }
  const std::string name = new_variable(type);
  const Column column{name, type, text + " == " + name, text, true, true, remote};
  add(column, reader);
  if (!type.is(TypeKind::Option) || remote) return;
  const std::size_t before = columns.size();
  add_payload(text, type, reader, column);
  if (columns.size() > before) columns.back().is_payload = true;
}

void ColumnBuilder::add_fields(bool primed, bool remote) {
  const std::size_t own = columns.size();
  for (std::size_t node = 0; node < (remote ? own : 1); ++node) {
    if (!columns[node].type.is(TypeKind::Node) || !columns[node].guard.empty()) continue;
    for (std::size_t i = 0; i < component_->fields.size(); ++i) {
      const Field& field = component_->fields[i];
      const Reader reader = [i, at = readers_[node]](const RowSource& source) -> std::optional<Value> {
        const std::optional<Value> owner = at(source);
        if (!owner) return std::nullopt;
        return source.trace->state_before(source.state_time, static_cast<int>(owner->number()))[i];
      };
      add_field(columns[node].text + "." + field.name + (primed ? "'" : ""), field.type, reader, node > 0, own);
    }
  }
}

void ColumnBuilder::add_derived() {
  const auto is_used = [&](const Type& type) {
    return std::ranges::none_of(columns,
                                [&](const Column& column) { return column.type == type && !column.is_state; }) &&
           is_stored_or_sent(*component_, type);
  };
  const auto is_plain = [&](std::size_t i) { return !columns[i].is_state && columns[i].guard.empty(); };
  const std::size_t own = columns.size();
  std::vector<std::pair<Column, Reader>> pairs;
  for (std::size_t i = 0; i < own; ++i) {
    for (std::size_t j = 0; j < own && is_plain(i) && !columns[i].type.is(TypeKind::Node); ++j) {
      const Type type = Type::tuple({columns[i].type, columns[j].type});
      if (!is_plain(j) || !columns[j].type.is(TypeKind::Node) || !is_used(type)) continue;
      const Reader reader = [first = readers_[i],
                             second = readers_[j]](const RowSource& source) -> std::optional<Value> {
        const std::optional<Value> a = first(source);
        const std::optional<Value> b = second(source);
        return a && b ? std::optional(Value(0, std::array{*a, *b})) : std::nullopt;
      };
      pairs.push_back({{.text = "(" + columns[i].text + ", " + columns[j].text + ")",
                        .type = type,
                        .is_derived = true,
                        .is_input = columns[i].is_input},
                       reader});
    }
  }
  for (const auto& [column, reader] : pairs) add(column, reader);
}

std::optional<std::vector<std::optional<Value>>> ColumnBuilder::read(const RowSource& source) const {
  if (!std::ranges::all_of(required_, [&](const Reader& reader) { return reader(source).has_value(); }))
    return std::nullopt;
  std::vector<std::optional<Value>> cells;
  cells.reserve(readers_.size());
  for (const Reader& reader : readers_) cells.push_back(reader(source));
  return cells;
}

}  // namespace tlcv
