#include "tactics/candidates/bounds.h"

#include <algorithm>

namespace tlcv::infer {
namespace {

constexpr Element kNoGap = std::numeric_limits<Element>::min() / 4;
/// Larger numbers are not counted with, so that sums of gaps cannot overflow.
constexpr std::uint64_t kLargestGap = std::uint64_t{1} << 40U;

bool is_modest_literal(Term term) { return term->op == TermOp::Literal && term->number < kLargestGap; }

}  // namespace

int Bounds::group_of(Term term) {
  const int root = solver_.class_of(term);
  return root < 0 ? -1 : groups_.try_emplace(root, groups_.size()).first->second;
}

Bounds::Bounds(Saturation& saturation)
    : saturation_(saturation),
      solver_(saturation.plans().theory().terms(), saturation.encoder()),
      model_(saturation.model().depths(), &saturation.plans().theory().words().values) {
  Terms& terms = saturation.plans().theory().terms();
  const TermList literals = saturation.implicant();
  for (const Term literal : literals) solver_.add(literal, -1);
  if (solver_.check(Deadline::max()) != Answer::Satisfiable) return;
  model_.reset(solver_.model());
  for (const Term literal : literals) model_.justify(literal);
  group_of(terms.number(0));
  std::vector<std::tuple<int, int, Element>> edges;
  const auto fix = [&](int low, int high, Element gap) {
    edges.emplace_back(low, high, gap);
    edges.emplace_back(high, low, -gap);
  };
  for (const Term term : model_.constraints()) {
    if (term->op == TermOp::Ite) continue;
    const Term first = term->args[0];
    const Term second = term->args.back();
    const int left = group_of(first);
    const int right = group_of(second);
    for (const Term operand : term->args) {
      if (is_modest_literal(operand)) fix(0, group_of(operand), static_cast<Element>(operand->number));
      if (operand->sort == terms.nat_sort()) edges.emplace_back(0, group_of(operand), 0);
    }
    const bool holds = model_.value(term) != 0;
    if (term->op == TermOp::Equal && !holds) distinct_.insert(std::minmax(left, right));
    if (term->op == TermOp::Less) edges.emplace_back(holds ? left : right, holds ? right : left, holds ? 1 : 0);
    if (term->op == TermOp::Add) {
      edges.emplace_back(left, group_of(term), 0);
      edges.emplace_back(right, group_of(term), 0);
      if (is_modest_literal(second)) fix(left, group_of(term), static_cast<Element>(second->number));
      if (is_modest_literal(first)) fix(right, group_of(term), static_cast<Element>(first->number));
    }
    if (term->op == TermOp::Monus) edges.emplace_back(group_of(term), left, 0);
    if (term->op == TermOp::Monus && is_modest_literal(second) &&
        saturation.model().value(first) >= saturation.model().value(second))
      fix(group_of(term), left, static_cast<Element>(second->number));
  }
  for (const RelevantModel::Point& next : model_.points(terms.successor(terms.start())->symbol))
    fix(group_of(next.term->args[0]), group_of(next.term), 1);
  close(edges);
}

void Bounds::close(const std::vector<std::tuple<int, int, Element>>& edges) {
  const std::size_t count = closed_ = groups_.size();
  gaps_.assign(count * count, kNoGap);
  const auto raise = [&](std::size_t low, std::size_t high, Element gap) {
    gaps_[low * count + high] = std::max(gaps_[low * count + high], gap);
  };
  for (std::size_t i = 0; i < count; ++i) raise(i, i, 0);
  for (const auto& [low, high, gap] : edges) {
    if (low >= 0 && high >= 0) raise(low, high, gap);
  }
  for (bool again = true; std::exchange(again, false);) {
    for (std::size_t via = 0; via < count; ++via) {
      for (std::size_t low = 0; low < count; ++low) {
        const Element first = gaps_[low * count + via];
        for (std::size_t high = 0; first != kNoGap && high < count; ++high) {
          if (gaps_[via * count + high] != kNoGap) raise(low, high, first + gaps_[via * count + high]);
        }
      }
    }
    for (const auto& [left, right] : distinct_) {
      for (const auto& [low, high] : {std::pair(left, right), std::pair(right, left)}) {
        if (low < 0 || high < 0 || low == high || gaps_[low * count + high] != 0 || gaps_[high * count + low] == 0)
          continue;
        raise(low, high, 1);
        again = true;
      }
    }
  }
}

std::optional<Element> Bounds::gap(const Scalar& low, const Scalar& high) const {
  if (low.group < 0 || high.group < 0) return std::nullopt;
  if (low.group == high.group) return high.offset - low.offset;
  if (std::cmp_greater_equal(std::max(low.group, high.group), closed_)) return std::nullopt;
  const Element known = gaps_[low.group * closed_ + high.group];
  return known == kNoGap ? std::nullopt : std::optional(known + high.offset - low.offset);
}

bool Bounds::differ(const Scalar& left, const Scalar& right) const {
  return (left.offset == right.offset && distinct_.contains(std::minmax(left.group, right.group))) ||
         gap(left, right).value_or(0) > 0 || gap(right, left).value_or(0) > 0;
}

Scalar Bounds::of(Term relevant) {
  return {model_.value(relevant), saturation_.model().value(relevant), group_of(relevant)};
}

Scalar Bounds::apply(SymbolRef symbol, std::span<const Element> arguments) {
  const RelevantModel::Point* point = model_.find(symbol, arguments);
  return point == nullptr ? Scalar{} : of(point->term);
}

Scalar Bounds::read(Term term, const std::vector<Scalar>& variables) {
  if (!term->free.empty() || term->args.empty()) return work_out(term, variables);
  if (const auto known = ground_.find(term); known != ground_.end()) return known->second;
  const Scalar value = work_out(term, variables);
  return ground_[term] = value;
}

Scalar Bounds::work_out(Term term, const std::vector<Scalar>& variables) {
  switch (term->op) {
    case TermOp::Literal: return is_modest_literal(term) ? number(static_cast<Element>(term->number)) : Scalar{};
    case TermOp::Variable: return variables[term->number];
    case TermOp::And:
    case TermOp::Or: {
      const Element decisive = term->op == TermOp::Or ? 1 : 0;
      Scalar result{1 - decisive};
      for (const Term arg : term->args) {
        const Element value = read(arg, variables).value;
        if (value == decisive) return {decisive};
        if (value == kOpen) result = {};
      }
      return result;
    }
    case TermOp::Ite: {
      const Element condition = read(term->args[0], variables).value;
      return condition == kOpen ? Scalar{} : read(term->args[condition != 0 ? 1 : 2], variables);
    }
    default: break;
  }
  std::vector<Element> arguments;
  Scalar first;
  Scalar last;
  for (const Term arg : term->args) {
    const Scalar operand = last = read(arg, variables);
    if (operand.value == kOpen) return {};
    if (arguments.empty()) first = operand;
    arguments.push_back(operand.value);
  }
  if (term->op == TermOp::Apply) {
    Scalar result = apply(term->symbol, arguments);
    if (result.value == kOpen && arguments.empty()) result.unread = term;
    return result;
  }
  const Element value = calculate(model_.model(), term, arguments[0], arguments.back());
  const Element actual = calculate(saturation_.model().model(), term, first.actual, last.actual);
  if (term->sort->kind == SortKind::Bool) return {actual};
  for (const Term other : model_.constraints()) {
    const auto is_same = [&](Term operand, const Scalar& wanted) {
      return model_.value(operand) == wanted.value && saturation_.model().value(operand) == wanted.actual;
    };
    if (other->op == term->op && other->number == term->number && is_same(other->args[0], first) &&
        is_same(other->args.back(), last))
      return of(other);
  }
  const bool is_shift = (term->op == TermOp::Add || term->op == TermOp::Monus) && is_modest_literal(term->args[1]);
  return is_shift && first.group >= 0 ? Scalar{value, actual, first.group, first.offset + actual - first.actual}
                                      : Scalar{};
}

}  // namespace tlcv::infer
