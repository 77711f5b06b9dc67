#include "tactics/learning/bounds.h"

#include <algorithm>

namespace tlcv::learning {

Bounds::Bounds(Vocabulary& words, Scene& scene, Matcher& matcher) : words_(words), scene_(scene), matcher_(matcher) {
  for (const Term comparison : scene.comparisons()) add(comparison);
  for (const auto& [middle, onward] : gaps_) {
    for (auto& [from, gaps] : gaps_) {
      const auto first = gaps.find(middle);
      if (from == middle || first == gaps.end()) continue;
      const std::int64_t start = first->second;
      for (const auto& [to, rest] : onward) {
        const auto [known, is_new] = gaps.emplace(to, start + rest);
        if (!is_new) known->second = std::min(known->second, start + rest);
      }
    }
  }
}

void Bounds::add(Term comparison) {
  const std::optional<Quantity> left = locate(comparison->args[0]);
  const std::optional<Quantity> right = locate(comparison->args[1]);
  if (!left || !right) return;
  const auto bound = [&](const Quantity& low, const Quantity& high, std::int64_t most) {
    most += high.offset - low.offset;
    const auto [known, is_new] = gaps_[vertex(low.base)].emplace(vertex(high.base), most);
    if (!is_new) known->second = std::min(known->second, most);
  };
  const bool holds = scene_.value(comparison) != 0;
  if (comparison->op == TermOp::Less) return holds ? bound(*left, *right, -1) : bound(*right, *left, 0);
  if (holds) {
    bound(*left, *right, 0);
    bound(*right, *left, 0);
  } else if (left->offset == right->offset) {
    apart_.emplace(vertex(left->base), vertex(right->base));
    apart_.emplace(vertex(right->base), vertex(left->base));
  }
}

std::optional<Quantity> Bounds::locate(Term term) {
  constexpr std::uint64_t kMaxOffset = std::uint64_t{1} << 30U;
  if (!term->free.empty() || (term->op == TermOp::Literal && term->number > kMaxOffset)) return std::nullopt;
  if (term->op == TermOp::Literal) return Quantity{nullptr, static_cast<std::int64_t>(term->number)};
  if (term->op == TermOp::Ite) {
    const std::optional<Element> condition = matcher_.value_of(term->args[0]);
    return condition ? locate(term->args[*condition != 0 ? 1 : 2]) : std::nullopt;
  }
  if (term->op == TermOp::Apply) {
    std::vector<Element> arguments;
    for (const Term arg : term->args) arguments.push_back(matcher_.value_of(arg).value_or(-1));
    const Scene::Point* point = scene_.find(term->symbol, arguments);
    return point == nullptr ? std::nullopt : std::optional(Quantity{point->term});
  }
  if (term->op == TermOp::Add || term->op == TermOp::Monus) {
    std::optional<Quantity> left = locate(term->args[0]);
    std::optional<Quantity> right = locate(term->args[1]);
    if (!left || !right) return std::nullopt;
    if (term->op == TermOp::Add && (left->base == nullptr || right->base == nullptr))
      return Quantity{left->base == nullptr ? right->base : left->base, left->offset + right->offset};
    if (term->op == TermOp::Monus && right->base == nullptr && value(*left) >= right->offset)
      return Quantity{left->base, left->offset - right->offset};
  }
  return scene_.is_relevant(term) ? std::optional(Quantity{term}) : std::nullopt;
}

Element Bounds::value(const Quantity& quantity) {
  return (quantity.base == nullptr ? 0 : scene_.value(quantity.base)) + quantity.offset;
}

std::int64_t Bounds::place(const Quantity& quantity) {
  return quantity.base == nullptr ? quantity.offset : scene_.model().place(quantity.base->sort, value(quantity));
}

std::optional<std::int64_t> Bounds::gap(Vertex low, Vertex high) const {
  const auto from = gaps_.find(low);
  return from != gaps_.end() && from->second.contains(high) ? std::optional(from->second.at(high)) : std::nullopt;
}

bool Bounds::is_at_most(const Quantity& left, const Quantity& right, std::int64_t margin) {
  if (left.base != nullptr && left.base->sort == words_.values.node_sort()) {
    const std::optional<Quantity> low = locate(words_.values.rank(left.base));
    const std::optional<Quantity> high = locate(words_.values.rank(right.base));
    if (low && high && is_at_most(*low, *high, margin)) return true;
  }
  margin += right.offset - left.offset;
  const Vertex low = vertex(left.base);
  const Vertex high = vertex(right.base);
  if (margin >= 0 && (low == high || left.base == nullptr)) return true;
  const std::optional<std::int64_t> most = gap(low, high);
  return most && (*most <= margin || (*most == 0 && margin == -1 && apart_.contains({low, high})));
}

bool Bounds::is_same(Vertex left, Vertex right) const {
  return left == right || (gap(left, right) == 0 && gap(right, left) == 0);
}

bool Bounds::is_apart(const Quantity& left, const Quantity& right) {
  const auto parts_them = [&](const std::pair<Vertex, Vertex>& pair) {
    return is_same(vertex(left.base), pair.first) && is_same(vertex(right.base), pair.second);
  };
  return (left.offset == right.offset && std::ranges::any_of(apart_, parts_them)) || is_at_most(left, right, -1) ||
         is_at_most(right, left, -1);
}

}  // namespace tlcv::learning
