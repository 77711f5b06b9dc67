#include "tactics/output/scene_values.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace tlcv {

SceneValues::SceneValues(Vocabulary& words, RelevantModel& scene) : words_(words), scene_(scene) {
  for (const RelevantModel::Member& member : scene.members(words.values.node_sort())) {
    if (!member.term->args.empty() || !member.term->symbol->name.starts_with("blank")) nodes_.push_back(member.term);
  }
  std::ranges::stable_sort(nodes_, {}, [&](Term node) { return scene.value(words.values.rank(node)); });
  for (const Term node : nodes_) name("n", node);
}

std::string SceneValues::name(const std::string& prefix, Term value) {
  std::vector<Element>& known = names_[value->sort];
  if (known.empty() && value->sort != words_.values.node_sort()) {
    for (const RelevantModel::Member& member : scene_.members(value->sort)) {
      if (!member.term->symbol->name.starts_with("blank")) known.push_back(member.value);
    }
    std::ranges::stable_sort(known, {}, [&](Element element) { return scene_.model().place(value->sort, element); });
  }
  const Element element = scene_.value(value);
  if (std::ranges::find(known, element) == known.end()) {
    known.push_back(element);
    if (value->sort == words_.values.node_sort() && known.size() > nodes_.size()) nodes_.push_back(value);
  }
  return prefix + std::to_string(std::ranges::find(known, element) - known.begin() + 1);
}

bool SceneValues::same(const TermList& left, const TermList& right) {
  return std::ranges::equal(left, right, [&](Term a, Term b) { return scene_.value(a) == scene_.value(b); });
}

/// The relevant applications of an operation that are equal to the collection.
TermList SceneValues::operations(const std::string& operation, Term collection) {
  TermList result;
  const SymbolRef symbol = words_.terms.find_symbol(operation + " " + collection->sort->name);
  if (symbol == nullptr) return result;
  for (const RelevantModel::Point& point : scene_.points(symbol)) {
    if (point.value == scene_.value(collection)) result.push_back(point.term);
  }
  return result;
}

std::vector<TermList> SceneValues::known_elements(const Type& set_type) {
  std::vector<TermList> result;
  if (set_type == Vocabulary::node_set()) {
    for (const Term node : nodes_) result.push_back({node});
    return result;
  }
  const Term membership = words_.holds(words_.empty(set_type), words_.values.variables(set_type.argument(0)));
  for (const RelevantModel::Point& point : scene_.points(membership->symbol)) {
    const TermList element(point.term->args.begin() + 1, point.term->args.end());
    if (std::ranges::none_of(result, [&](const TermList& known) { return same(known, element); }))
      result.push_back(element);
  }
  return result;
}

/// What the scene says, or failing that, what follows from how the set was made. Anything else is left out.
bool SceneValues::has_element(Term set, const TermList& element, int depth) {
  std::vector<Element> arguments{scene_.value(set)};
  for (const Term scalar : element) arguments.push_back(scene_.value(scalar));
  if (const RelevantModel::Point* point = scene_.find(words_.holds(set, element)->symbol, arguments))
    return point->value != 0;
  if (depth == 0) return false;
  const auto within = [&](Term made, std::size_t operand) {
    return has_element(made->args[operand], element, depth - 1);
  };
  const auto is_operand = [&](Term made) { return same(TermList(made->args.begin() + 1, made->args.end()), element); };
  if (const TermList made = operations("insert", set); !made.empty()) return is_operand(made[0]) || within(made[0], 0);
  if (const TermList made = operations("remove", set); !made.empty()) return !is_operand(made[0]) && within(made[0], 0);
  if (const TermList made = operations("union", set); !made.empty()) return within(made[0], 0) || within(made[0], 1);
  return set->sort == words_.nodes()->sort && scene_.is_relevant(words_.nodes()) && same({set}, {words_.nodes()});
}

std::string SceneValues::set_text(const Type& type, Term set) {
  constexpr int kDepth = 4;
  std::set<std::string> parts;
  for (const TermList& element : known_elements(type)) {
    if (has_element(set, element, kDepth)) parts.insert(text(type.argument(0), element));
  }
  return fmt::format("{{{}}}", fmt::join(parts, ", "));
}

std::string SceneValues::map_text(const Type& type, Term map) {
  if (const TermList made = operations("const", map); !made.empty())
    return "const(" + text(type.argument(1), made[0]->args) + ")";
  std::set<std::string> parts;
  for (const Term scalar : words_.entry(type, map, words_.values.variables(type.argument(0)))) {
    for (const RelevantModel::Point& point : scene_.points(scalar->symbol)) {
      if (!same({point.term->args[0]}, {map})) continue;
      const TermList key(point.term->args.begin() + 1, point.term->args.end());
      parts.insert(text(type.argument(0), key) + ": " + text(type.argument(1), words_.entry(type, map, key)) + ", ");
    }
  }
  return fmt::format("{{{}...}}", fmt::join(parts, ""));
}

std::string SceneValues::text(const Type& type, const TermList& value) {
  Values& values = words_.values;
  switch (type.kind()) {
    case TypeKind::Bool: return scene_.value(value[0]) != 0 ? "true" : "false";
    case TypeKind::Nat: return std::to_string(scene_.value(value[0]));
    case TypeKind::Node: return name("n", value[0]);
    case TypeKind::Set: return set_text(type, value[0]);
    case TypeKind::Map: return map_text(type, value[0]);
    case TypeKind::Seq: {
      const Term length = words_.sequences.length_symbol(value[0]);
      return scene_.value(length) == 0 ? "[]" : fmt::format("[... {} in all]", scene_.value(length));
    }
    case TypeKind::Parameter: {
      std::string prefix = type.name();
      prefix[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(prefix[0])));
      return name(prefix == "n" ? "n_" : prefix, value[0]);
    }
    case TypeKind::Tuple: {
      const std::vector<TermList> scalars = values.split(type.arguments(), value);
      std::vector<std::string> parts;
      for (std::size_t i = 0; i < scalars.size(); ++i) parts.push_back(text(type.argument(i), scalars[i]));
      return parts.empty() ? "" : fmt::format("({})", fmt::join(parts, ", "));
    }
    default: break;
  }
  const std::vector<Constructor> constructors = alternatives(type);
  std::size_t index = 0;
  TermList flags = value;
  for (Term& scalar : flags) {
    if (scalar->sort->kind == SortKind::Bool) scalar = words_.terms.truth(scene_.value(scalar) != 0);
  }
  while (index + 1 < constructors.size() && !is_true(values.is(type, flags, index))) ++index;
  return constructors[index].name +
         text(Type::tuple(constructors[index].arguments), values.arguments(type, value, index));
}

}  // namespace tlcv
