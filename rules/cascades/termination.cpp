#include "rules/cascades/termination.h"

#include <algorithm>

#include "logic/syntax.h"

namespace tlcv::cascades {
namespace {

/// Whether the type is made of `Bool`, `Node`, and perhaps `Nat`, by tuples, options and enums.
bool is_made_of_scalars(const Type& type, bool with_numbers) {
  const auto all = [&](const std::vector<Type>& parts) {
    return std::ranges::all_of(parts, [&](const Type& part) { return is_made_of_scalars(part, with_numbers); });
  };
  switch (type.kind()) {
    case TypeKind::Bool:
    case TypeKind::Node: return true;
    case TypeKind::Nat: return with_numbers;
    case TypeKind::Tuple:
    case TypeKind::Option: return all(type.arguments());
    case TypeKind::Enum: return std::ranges::all_of(type.constructors(), all, &Constructor::arguments);
    default: return false;
  }
}

ExprRef no_higher(const ExprRef& low, const ExprRef& high) {
  if (!low->type.is(TypeKind::Bool)) {
    return connect(low->type.is(TypeKind::Set) ? Op::Subset : Op::LessEqual, {low, high});
  }
  return connect(Op::Or, {connect(Op::Not, {low}), high});
}

}  // namespace

bool is_finite_type(const Type& type) { return is_made_of_scalars(type, false); }

bool is_rank_type(const Type& type) { return type.is(TypeKind::Set) || is_made_of_scalars(type, true); }

Termination::Termination(const Graph& graph)
    : graph_(graph), status_(graph.edges().size(), Status::Live), constant_on_(graph.edges().size()) {
  update();
}

void Termination::update() {
  const auto vertices_where = [&](const auto& test) {
    std::vector<int> found;
    for (int vertex = 0; vertex < std::ssize(graph_.vertices()); ++vertex) {
      if (test(vertex)) found.push_back(vertex);
    }
    return found;
  };
  const std::vector<bool> happens =
      graph_.reached(vertices_where([&](int vertex) { return graph_.vertices()[vertex].is_root; }),
                     [&](int edge) { return status_[edge] != Status::Never; });
  cycles_ =
      graph_.cycles([&](int edge) { return status_[edge] == Status::Live && happens[graph_.edges()[edge].from]; });
  recurs_ = graph_.reached(vertices_where([&](int vertex) { return cycles_[vertex] != Graph::kNoCycle; }),
                           [&](int edge) { return is_open(edge); });
}

bool Termination::is_shown() const { return std::ranges::count(recurs_, true) == 0; }

bool Termination::is_on_cycle(int edge) const {
  const int cycle = cycles_[graph_.edges()[edge].from];
  return status_[edge] == Status::Live && cycle != Graph::kNoCycle && cycle == cycles_[graph_.edges()[edge].to];
}

std::vector<ExprRef> Termination::premises(int edge, const Steps& steps) const {
  std::vector<ExprRef> known{steps.emits(graph_.edges()[edge].to)};
  if (recurs_[graph_.edges()[edge].from]) known.insert(known.end(), constant_.begin(), constant_.end());
  if (is_on_cycle(edge)) known.insert(known.end(), constant_on_[edge].begin(), constant_on_[edge].end());
  return known;
}

bool Termination::add(const StateRank& rank, Steps& steps) {
  if (!is_rank_type(rank.value->type) || !std::ranges::all_of(rank.family, is_finite_type, &Binder::type)) return false;
  std::vector<Binder> family;
  for (const Binder& binder : rank.family) family.push_back(renamed(binder, Subject::Nobody));
  const ExprRef before = read_at(rank.value, Subject::Nobody, Moment::Before);
  const ExprRef after = read_at(rank.value, Subject::Nobody, Moment::After);
  for (int vertex = 0; vertex < std::ssize(recurs_); ++vertex) {
    if (!recurs_[vertex] || !steps.may_change(vertex, rank.value)) continue;
    if (!steps.holds({vertex, std::nullopt, constant_, no_higher(after, before), family})) return false;
  }
  const ExprRef stays = no_higher(before, after);
  constant_.push_back(family.empty() ? stays : make_expr({.op = Op::Forall, .args = {stays}, .binders = family}));
  return true;
}

bool Termination::add(const ChainRank& rank, Steps& steps) {
  if (rank.empty()) return false;
  const int cycle = cycles_.at(rank.begin()->first);
  const Type& type = rank.begin()->second->type;
  if (cycle == Graph::kNoCycle || !is_rank_type(type)) return false;
  for (int vertex = 0; vertex < std::ssize(cycles_); ++vertex) {
    if (cycles_[vertex] == cycle && !(rank.contains(vertex) && rank.at(vertex)->type == type)) return false;
  }
  std::map<int, ExprRef> stays;
  for (int edge = 0; edge < std::ssize(status_); ++edge) {
    const Edge& ends = graph_.edges()[edge];
    if (!is_on_cycle(edge) || cycles_[ends.from] != cycle) continue;
    const ExprRef before = read_at(rank.at(ends.from), Subject::Handled, Moment::Before);
    const ExprRef after = read_at(rank.at(ends.to), Subject::Other, Moment::After);
    if (!steps.holds({ends.from, ends.to, premises(edge, steps), no_higher(after, before)})) return false;
    stays[edge] = no_higher(before, after);
  }
  for (const auto& [waiting, value] : rank) {
    const ExprRef kept =
        no_higher(read_at(value, Subject::Other, Moment::After), read_at(value, Subject::Other, Moment::Before));
    for (int vertex = 0; vertex < std::ssize(recurs_); ++vertex) {
      if (!recurs_[vertex] || !steps.may_change(vertex, value)) continue;
      if (!steps.holds({vertex, waiting, constant_, kept})) return false;
    }
  }
  for (const auto& [edge, fact] : stays) constant_on_[edge].push_back(fact);
  return true;
}

bool Termination::remove(int edge, Steps& steps) {
  const Edge& ends = graph_.edges().at(edge);
  if (!steps.holds({ends.from, ends.to, premises(edge, steps), truth_expr(false)})) return false;
  const bool by_chain = is_on_cycle(edge) && !constant_on_[edge].empty();
  const bool by_state = recurs_[ends.from] && !constant_.empty();
  status_[edge] = std::max(status_[edge], by_chain ? Status::OffChain : by_state ? Status::Finite : Status::Never);
  update();
  return true;
}

}  // namespace tlcv::cascades
