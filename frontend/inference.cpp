#include "frontend/inference.h"

#include <algorithm>
#include <utility>

#include "frontend/instantiate.h"
#include "frontend/limits.h"

namespace tlcv::frontend {
namespace {

constexpr std::size_t kLongestDescription = 200;

[[noreturn]] void fail_namesakes(const std::string& type, const Span& span) {
  fail(span, "this mixes two different types that are both called " + type + "; rename one of them");
}

}  // namespace

Term Inference::add(Node node) {
  nodes_.push_back(std::move(node));
  return nodes_.size() - 1;
}

Term Inference::unknown() { return add({}); }

Term Inference::compound(TypeKind kind, std::vector<Term> arguments) {
  return add({.kind = kind, .arguments = std::move(arguments)});
}

Term Inference::instance(const Type& type, const Environment& environment) {
  if (type.is(TypeKind::Parameter) && environment.contains(type.name())) return environment.at(type.name());
  if (environment.empty() || type.arguments().empty())
    return add({.kind = type.kind(), .type = type, .enumeration = type});
  Node node{.kind = type.kind(), .enumeration = type};
  for (const Type& argument : type.arguments()) node.arguments.push_back(instance(argument, environment));
  if (type.is(TypeKind::Enum)) node.environment = environment;
  return add(std::move(node));
}

Term Inference::find(Term term) {
  Term root = term;
  while (const std::optional<Term> next = nodes_[root].bound_to) root = *next;
  while (term != root) term = std::exchange(nodes_[term].bound_to, root).value_or(root);
  return root;
}

std::optional<TypeKind> Inference::kind(Term term) { return nodes_[find(term)].kind; }

std::vector<Term> Inference::arguments(Term term) {
  Node& node = nodes_[find(term)];
  if (node.type && node.arguments.empty()) {
    for (const Type& argument : node.type->arguments()) node.arguments.push_back(known(argument));
  }
  return node.arguments;
}

bool Inference::is_enum(Term term, const Type& enumeration) {
  const Node& node = nodes_[find(term)];
  const auto same_name = [](const Constructor& left, const Constructor& right) { return left.name == right.name; };
  return node.kind == TypeKind::Enum && node.enumeration.name() == enumeration.name() &&
         std::ranges::equal(node.enumeration.constructors(), enumeration.constructors(), same_name);
}

void Inference::write(Term term, std::string& text) {
  const Node& node = nodes_[find(term)];
  if (!node.kind || node.type) {
    text += node.type ? to_string(*node.type) : "_";
    return;
  }
  switch (*node.kind) {
    case TypeKind::Tuple: text += "("; break;
    case TypeKind::Option: text += "Option<"; break;
    case TypeKind::Set: text += "Set<"; break;
    case TypeKind::Map: text += "Map<"; break;
    default: text += node.enumeration.name() + "<";
  }
  for (std::size_t i = 0; i < node.arguments.size() && text.size() < kLongestDescription; ++i) {
    if (i > 0) text += ", ";
    write(node.arguments[i], text);
  }
  text += node.kind == TypeKind::Tuple ? ")" : ">";
}

std::string Inference::describe(Term term) {
  std::string text;
  write(term, text);
  return ticked(text);
}

void Inference::step(const Span& span, std::size_t depth) {
  problems_.spend(4, span);
  if (depth > kMaxTypeDepth)
    fail(span, "this type is nested deeper than the limit of " + std::to_string(kMaxTypeDepth));
}

bool Inference::any_unknown(Term term, const std::function<bool(Term)>& test, const Span& span, std::size_t depth) {
  step(span, depth);
  term = find(term);
  const Node& node = nodes_[term];
  if (!node.kind) return test(term);
  return !node.type &&
         std::ranges::any_of(node.arguments, [&](Term part) { return any_unknown(part, test, span, depth + 1); });
}

bool Inference::is_determined(Term term, const Span& span) {
  return !any_unknown(
      term, [](Term) { return true; }, span, 1);
}

bool Inference::match(Term left, Term right, const Span& span, std::size_t depth) {
  step(span, depth);
  left = find(left);
  right = find(right);
  if (left == right) return true;
  if (nodes_[left].kind) std::swap(left, right);
  Node& first = nodes_[left];
  const Node& second = nodes_[right];
  if (!first.kind) {
    if (any_unknown(
            right, [&](Term part) { return part == left; }, span, 1))
      fail(span, "the type of this would have to contain itself");
    first.bound_to = right;
    return true;
  }
  if (first.type && second.type) {
    measure(*first.type, span, problems_);
    return *first.type == *second.type;
  }
  if (first.kind != second.kind) return false;
  if (first.kind == TypeKind::Enum) {
    if (!is_enum(left, second.enumeration)) return false;
    matched_enums_.emplace_back(left, right, span);
  }
  const std::vector<Term> left_parts = arguments(left);
  problems_.spend(kWorkPerAllocation * left_parts.size(), span);
  return std::ranges::equal(left_parts, arguments(right), [&](Term a, Term b) { return match(a, b, span, depth + 1); });
}

void Inference::unify(Term expected, Term found, const Span& span) {
  if (match(expected, found, span, 1)) return;
  if (describe(expected) == describe(found) && !describe(found).ends_with("...`"))
    fail_namesakes(describe(found), span);
  fail(span, "expected type " + describe(expected) + ", found " + describe(found));
}

void Inference::defer(const Span& span, Step step, bool has_default) {
  if (!step(false)) deferred_.push_back({span, std::move(step), has_default});
}

void Inference::settle() {
  while (!deferred_.empty()) {
    const std::size_t done = std::erase_if(deferred_, [&](const Deferred& deferred) {
      problems_.spend(10, deferred.span);
      return deferred.step(false);
    });
    if (done > 0) continue;
    // A step that can fall back on a default goes first, since it may tell the others what they need.
    auto stuck = std::ranges::find_if(deferred_, &Deferred::has_default);
    if (stuck == deferred_.end()) stuck = deferred_.begin();
    stuck->step(true);
    deferred_.erase(stuck);
  }
}

void Inference::check_enums() {
  for (const auto& [left, right, span] : matched_enums_) {
    if (resolve(left, span) != resolve(right, span)) fail_namesakes(describe(left), span);
  }
}

Type Inference::resolve(Term term, const Span& span, std::size_t depth) {
  step(span, depth);
  Node& node = nodes_[find(term)];
  if (node.type) return *node.type;
  if (!node.kind) return Type::nat();
  std::vector<Type> parts;
  for (const Term argument : node.arguments) parts.push_back(resolve(argument, span, depth + 1));
  TypeSubstitution substitution;
  for (const auto& [name, value] : node.environment) substitution[name] = resolve(value, span, depth + 1);
  Type type;
  switch (*node.kind) {
    case TypeKind::Tuple: type = Type::tuple(parts); break;
    case TypeKind::Option: type = Type::option(parts[0]); break;
    case TypeKind::Set: type = Type::set(parts[0]); break;
    case TypeKind::Map: type = Type::map(parts[0], parts[1]); break;
    default: type = instantiate(node.enumeration, substitution, span, problems_);
  }
  measure(type, span, problems_);
  node.type = type;
  return type;
}

}  // namespace tlcv::frontend
