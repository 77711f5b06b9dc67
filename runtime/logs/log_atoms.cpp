#include "runtime/logs/log_atoms.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "frontend/wording.h"
#include "runtime/wire/opaque.h"

namespace tlcv::runtime {
namespace {

const std::string& table_name(const Type& type) {
  static const std::string kOfNodes;
  return type.is(TypeKind::Node) ? kOfNodes : type.name();
}

}  // namespace

LogAtoms::LogAtoms(const std::vector<std::string>& type_parameters, NodeChoice nodes)
    : choice_(std::move(nodes)), boundless_(boundless_universe(std::numeric_limits<int>::max(), type_parameters)) {
  for (const std::string& name : type_parameters) tables_[name];
  for (const std::string& name : choice_.names) tables_[""].values.push_back(opaque_value({Json::Kind::String, name}));
  tables_[""];
}

Value LogAtoms::read(const Json& json, const Type& type) {
  const bool node = type.is(TypeKind::Node);
  if (node && nodes_are_listed()) return Value(node_among(choice_.names, json));
  if (node && !json.is(Json::Kind::String)) json.reject("a node's name");
  Table& table = tables_.at(table_name(type));
  const auto [entry, is_new] = table.numbers.try_emplace(opaque_value(json), static_cast<int>(table.values.size()));
  if (is_new) table.values.push_back(entry->first);
  if (node && choice_.count > 0 && entry->second >= choice_.count) {
    json.reject(fmt::format("no more than {}, as --nodes says", counted(choice_.count, "node")));
  }
  return Value(entry->second);
}

void LogAtoms::write(std::string& text, const Value& value, const Type& type) const {
  const std::vector<Value>& values = tables_.at(table_name(type)).values;
  if (value.number() < values.size()) return write_opaque(text, values[value.number()]);
  text += type.is(TypeKind::Node) ? fmt::format("<node {}>", value.number() + 1) : "<a value that is not in the log>";
}

std::string LogAtoms::node_name(int node) const {
  std::string text;
  write(text, Value(node), Type::node());
  return text.starts_with('"') ? parse_json(text).text : text;
}

Universe LogAtoms::seen() const {
  Universe universe;
  for (const auto& [name, table] : tables_) {
    const int size = static_cast<int>(table.values.size());
    if (name.empty()) {
      universe.nodes = std::max({size, choice_.count, 1});
    } else {
      universe.type_sizes[name] = size + 1;
    }
  }
  return universe;
}

std::vector<int> LogAtoms::sort(const Type& type) {
  Table& table = tables_.at(table_name(type));
  std::vector<int> order(table.values.size());
  std::iota(order.begin(), order.end(), 0);
  if (type.is(TypeKind::Node) && nodes_are_listed()) return order;
  std::sort(order.begin(), order.end(), [&](int a, int b) { return table.values[a] < table.values[b]; });
  std::vector<int> ranks(order.size());
  std::vector<Value> sorted;
  for (const int number : order) {
    ranks[number] = static_cast<int>(sorted.size());
    sorted.push_back(std::move(table.values[number]));
  }
  table.values = std::move(sorted);
  for (auto entry = table.numbers.begin(); entry != table.numbers.end(); ++entry) entry.value() = ranks[entry->second];
  return ranks;
}

}  // namespace tlcv::runtime
