#include "frontend/inference.h"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/limits.h"
#include "frontend/measure.h"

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
  return node.kind == TypeKind::Enum && instances_.are_alike(node.enumeration, enumeration);
}

Term Inference::part(Term term, std::size_t index, const Span& span) {
  const Node& node = nodes_[find(term)];
  if (node.type) return known(node.type->parts()[index]);
  const Type& part = node.enumeration.parts()[index];
  problems_.spend(node.environment.size() * part.size(), span);
  return instance(part, node.environment);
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
    case TypeKind::Seq: text += "Seq<"; break;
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
    const bool is_shared = &first.type->arguments() == &second.type->arguments();
    problems_.spend(is_shared ? 1 : first.type->size(), span);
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

void Inference::defer(Deferred deferred) {
  if (!deferred.step(false)) deferred_.push_back(std::move(deferred));
}

// A step may defer others.
void Inference::propagate() {
  for (bool progress = true; progress;) {
    progress = false;
    for (Deferred& deferred : std::exchange(deferred_, {})) {
      problems_.spend(10, deferred.span);
      if (deferred.step(false)) {
        progress = true;
      } else {
        deferred_.push_back(std::move(deferred));
      }
    }
  }
}

/// A step that can fall back on a default goes first, since it may tell the others what they need. A type is guessed
/// late if another step may yet find it: in `x in p.log and x.term > 0`, only `p` is taken for a node.
std::size_t Inference::next_to_force() {
  std::set<Term> awaited;
  const auto note = [&](Term unknown) {
    awaited.insert(unknown);
    return false;
  };
  // What nothing shows to be a sequence is a set or a map, and the other steps may need to know that.
  if (std::ranges::any_of(deferred_, [](const Deferred& one) { return one.collection.has_value(); })) {
    for (const Deferred& deferred : deferred_) {
      if (deferred.guessed || deferred.collection) any_unknown(deferred.result, note, deferred.span, 1);
    }
    const auto is_due = [&](const Deferred& one) { return one.collection && !awaited.contains(find(*one.collection)); };
    if (const auto found = std::ranges::find_if(deferred_, is_due); found != deferred_.end())
      return found - deferred_.begin();
  }
  if (std::ranges::any_of(deferred_, [](const Deferred& one) { return one.guessed.has_value(); })) {
    for (const Deferred& deferred : deferred_) any_unknown(deferred.result, note, deferred.span, 1);
  }
  const std::function<bool(const Deferred&)> choices[] = {
      [&](const Deferred& one) { return one.guessed && !awaited.contains(find(*one.guessed)); },
      [](const Deferred& one) { return one.has_default && one.has_default(); },
      [](const Deferred& one) { return one.guessed || one.has_default || one.collection; }};
  for (const auto& choice : choices) {
    if (const auto found = std::ranges::find_if(deferred_, choice); found != deferred_.end())
      return found - deferred_.begin();
  }
  return 0;
}

void Inference::settle() {
  for (propagate(); !deferred_.empty(); propagate()) {
    const auto stuck = deferred_.begin() + next_to_force();
    const Deferred deferred = std::move(*stuck);
    deferred_.erase(stuck);
    deferred.step(true);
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
    case TypeKind::Seq: type = Type::sequence(parts[0]); break;
    case TypeKind::Map: type = Type::map(parts[0], parts[1]); break;
    default: type = instances_.of(node.enumeration, substitution, span);
  }
  measure(type, span);
  node.type = type;
  return type;
}

}  // namespace tlcv::frontend
